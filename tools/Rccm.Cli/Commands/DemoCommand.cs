using System.CommandLine;
using Rccm.Cli.Commands.Simulation;
using Rccm.Cli.Shell;
using Rccm.Companion.Logging;
using Rccm.Flight;
using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Planning.Scenes;
using Rccm.Records.Traces;
using Rccm.Trials;
using Rccm.Trials.RealTime;

namespace Rccm.Cli.Commands;

internal sealed class DemoCommand : CliCommand
{
    private static readonly TimeSpan ProgressPeriod = TimeSpan.FromMilliseconds(200);

    private readonly Option<string> folder =
        CommonOptions.OutputFolder(
            "Where to write the trace and the report. By default, a new temporary folder.", required: false);

    public override string Name => "demo";

    public override string Summary => "Plan through obstacles, and fly that in wind on a simulated PX4, in real time over UDP.";

    public override IEnumerable<string> Examples => ["rccm demo", "rccm demo --out demo"];

    public override IEnumerable<Symbol> Parameters => [folder];

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        string output = arguments.GetValue(folder) ?? Directory.CreateTempSubdirectory("rccm-demo-").FullName;
        AtomicFile.EnsureWritable(Path.Combine(output, RunFolder.TraceName));
        Scenario scenario = DemoFlight.Scenario().WithNoisyEstimate();
        terminal.Note($"Arm, take off, track a plan of {scenario.Plan.Duration:0.0} s among "
            + $"{scenario.Scene.Solids.Count} obstacles in wind, land.");

        using var telemetry = new MemoryStream();
        Run run = terminal.WithProgress("Flying", report => Fly(scenario, telemetry, report, cancel));
        cancel.ThrowIfCancellationRequested();
        AtomicFile.Write(Path.Combine(output, RunFolder.TelemetryName), log => log.Write(telemetry.ToArray()));
        PlanFile.Save(scenario.Plan, Path.Combine(output, "plan.csv"));
        AtomicFile.WriteAllText(Path.Combine(output, "scene.toml"), SceneFile.Demo);
        return RunOutput.Present(run, output, terminal);
    }

    private static Run Fly(Scenario scenario, Stream telemetry, Action<double, string> report, CancellationToken cancel)
    {
        using var recorder = new FlightRecorder(telemetry, Stream.Null);
        var trial = new RealTimeTrial(scenario) { Recorder = recorder };
        Task<Run> flight = Task.Factory.StartNew(
            () => trial.FlyOverLoopback(cancel), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (Task.WaitAny([flight], ProgressPeriod) < 0)
        {
            (FlightPhase phase, double planTime) = trial.Progress;
            report(planTime / scenario.Plan.Duration, Wording.Of(phase));
        }

        return flight.GetAwaiter().GetResult();
    }
}
