using System.CommandLine;
using Rccm.Cli.Commands.Simulation;
using Rccm.Cli.Shell;
using Rccm.Formats.Text;
using Rccm.Records.Traces;
using Rccm.Trials;
using Rccm.Trials.Baselines;
using Rccm.Trials.Campaigns;

namespace Rccm.Cli.Commands;

internal sealed class SimCommand : CliCommand
{
    /// <summary>Beyond this, campaign.json outgrows what a report can read. Split the seeds instead.</summary>
    private const int MostRuns = 20_000;

    private readonly ScenarioOptions scenario = new();
    private readonly Option<int> runs =
        CommonOptions.Integer("--runs", "Fly a campaign of this many runs, on consecutive seeds.", 1, 1, MostRuns);

    private readonly Option<double?> spread = CommonOptions.Number(
        "--spread", "How far the true vehicle may differ from its file, in tolerances: 1 with --runs or --seed, otherwise 0.",
        0, 3);

    private readonly Option<bool> baselines = new("--baselines") { Description = "Also fly each seed with the three baselines." };
    private readonly Option<string> folder = CommonOptions.OutputFolder("Where to write the trace and the report.");

    public override string Name => "sim";

    public override string Summary => "Fly a plan with the real flight code against the simulator, faster than real time.";

    public override IEnumerable<string> Examples =>
    [
        "rccm sim plan.csv --out run",
        "rccm sim plan.csv --autopilot ardupilot --wind worst --fault link-loss@3 --out run",
        "rccm sim plan.csv --vehicle mine.toml --replay flight.ulg --out run",
        "rccm sim scene.toml --goals goals.csv --out run",
        "rccm sim plan.csv --scene scene.toml --runs 1000 --seed 1 --out campaign",
    ];

    public override IEnumerable<Symbol> Parameters => [.. scenario.All, runs, spread, baselines, folder];

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        Campaign campaign = CampaignOf(scenario.Read(arguments, terminal, cancel), arguments);
        string output = arguments.GetRequiredValue(folder);
        AtomicFile.EnsureWritable(Path.Combine(output, RunFolder.TraceName));
        if (campaign.Runs * campaign.Controllers.Count == 1)
        {
            return RunOutput.Present(FlyOne(campaign.ScenarioOf(campaign.FirstSeed), output, cancel), output, terminal);
        }

        TimeSpan before = Environment.CpuUsage.TotalTime;
        CampaignRecord record = terminal.WithProgress(
            "Flying", report => campaign.Fly((done, all) => report((double)done / all, $"{done} of {all} runs"), cancel));
        double simulated =
            record.Runs.Sum(run => run.Verdict.Seconds), spent = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        terminal.Note(
            $"Simulated {simulated:0} s in {spent:0.0} s of processor time: {simulated / spent:0} times real time on a core.");
        return CampaignOutput.Present(record, output, terminal);
    }

    private static Run FlyOne(Scenario scenario, string folder, CancellationToken cancel)
    {
        if (scenario.NineState)
        {
            return Trial.Fly(scenario, cancel: cancel);
        }

        Run? run = null;
        AtomicFile.Write(Path.Combine(folder, RunFolder.TelemetryName), log =>
            run = Trial.Fly(scenario, telemetry: log, cancel: cancel));
        return run!;
    }

    private Campaign CampaignOf(Scenario read, ParseResult arguments)
    {
        bool drawn = scenario.World.HasSeed(arguments) || arguments.GetResult(runs) is { Implicit: false };
        return new(read, read.World.Seed, arguments.GetValue(runs))
        {
            Wind = drawn ? scenario.World.Wind(arguments) : read.World.Wind,
            Spread = arguments.GetValue(spread) ?? (drawn ? 1 : 0),
            Controllers = arguments.GetValue(baselines) ? BaselineSwitch.Comparison : [read.Controller],
        };
    }
}
