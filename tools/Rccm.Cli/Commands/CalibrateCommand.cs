using System.CommandLine;
using Rccm.Calibration;
using Rccm.Calibration.Logs;
using Rccm.Calibration.Truth;
using Rccm.Cli.Commands.Calibration;
using Rccm.Cli.Shell;
using Rccm.Control;
using Rccm.Formats;
using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Formats.Vehicles;

namespace Rccm.Cli.Commands;

internal sealed class CalibrateCommand : CliCommand
{
    private readonly Argument<string[]> logs = new("log")
    {
        Description = "The logs of one vehicle's flights: PX4's .ulg, ArduPilot's .bin, or .tlog.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> plan =
        new("--write-plan") { Description = "Write a plan whose flight shows every value, and stop.", HelpName = "file" };
    private readonly Option<string> vehicle = CommonOptions.Vehicle(VehicleFile.DefaultName);
    private readonly Option<string> output =
        CommonOptions.OutputFile("The vehicle file to write. Without it the values are only printed.", required: false);
    private readonly Option<int> system = CommonOptions.Integer(
        "--system", "Which vehicle in the log; 0 for the first.", 0, 0, 255);
    private readonly TruthOptions truth = new();

    public override string Name => "calibrate";

    public override string Summary =>
        "Fit a vehicle's thrust, drag, lags, battery and noise to its flights. The rest comes from --vehicle.";

    public override IEnumerable<string> Examples =>
    [
        "rccm calibrate --write-plan calibration.csv",
        "rccm calibrate by-hand.ulg -o mine.toml",
        "rccm calibrate monday.ulg tuesday.ulg -o mine.toml",
        "rccm calibrate flight.tlog --vehicle mine.toml -o mine.toml",
        "rccm calibrate 00000012.BIN --truth mocap.csv --frame enu",
    ];

    public override IEnumerable<Symbol> Parameters => [logs, vehicle, output, system, .. truth.All, plan];

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel) =>
        (arguments.GetValue(logs) ?? [], arguments.GetValue(plan)) switch
        {
            ([_, ..] logPaths, null) => Fit(logPaths, arguments, terminal, cancel),
            ([], { } planPath) => WritePlan(planPath, terminal),
            _ => throw new InputException("Give either a log or --write-plan. See 'rccm calibrate --help'."),
        };

    private static ExitCode WritePlan(string path, Terminal terminal)
    {
        Trajectory flight = CalibrationFlight.Plan();
        PlanFile.Save(flight, path);
        terminal.Line($"Wrote {path}: {flight.Duration:F0} s of flight. It needs clear air {CalibrationFlight.Extent}.");
        terminal.Json(new { Seconds = flight.Duration, Output = path });
        return ExitCode.Yes;
    }

    private ExitCode Fit(string[] logPaths, ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        string? path = arguments.GetValue(output);
        bool IsOutput(string? input) =>
            path is { Length: > 0 } && input is { Length: > 0 } && Path.GetFullPath(path) == Path.GetFullPath(input);
        if (logPaths.Any(IsOutput) || IsOutput(truth.Path(arguments)))
        {
            throw new InputException(
                path!, $"this is the {(logPaths.Any(IsOutput) ? "log" : "true path")}. The vehicle file needs another name.");
        }

        if (logPaths.Length > 1 && truth.Path(arguments) is not null)
        {
            throw new InputException("--truth is the path of one flight. Give only that flight's log with it.");
        }

        Vehicle start = VehicleFile.Load(arguments.GetRequiredValue(vehicle));
        if (path is not null && BuiltInVehicles.All.Contains(start))
        {
            start = start with { Name = Path.GetFileNameWithoutExtension(path) };
        }

        int? id = arguments.GetValue(system) is > 0 and int chosen ? chosen : null;

        // A log that is named twice would count as twice the evidence.
        IEnumerable<string> distinct = logPaths.DistinctBy(log => log.Length > 0 ? Path.GetFullPath(log) : log);
        FlightRecord[] records = [.. distinct.Select(log => FlightRecord.Read(log, id))];
        EstimatorError? estimator = truth.Measure(records[0], arguments);
        CalibrationResult result = Calibrator.Fit(records, start);
        cancel.ThrowIfCancellationRequested();
        if (!result.ShowsAnything && (estimator is null || path is not null))
        {
            throw result.Refusal(string.Join(", ", logPaths));
        }

        result.Warnings.ToList().ForEach(terminal.Warn);
        if (path is not null)
        {
            AtomicFile.WriteAllText(path, result.ToVehicleFile());
        }

        CalibrationPrinter.Print(result, terminal);
        terminal.Line(
            path is null ? "Give -o to write a vehicle file." : $"Wrote {path}. Check its mass, radius and speed_limit.");
        TruthOptions.Print(estimator, terminal);
        terminal.Json(new
        {
            result.Seconds,
            result.Findings,
            result.Tolerances,
            Noise = result.Noise?.Spectra,
            NoiseNotes = result.Noise?.Notes ?? [],
            result.Incidents,
            result.Warnings,
            Estimator = estimator,
            Output = path,
        });
        return ExitCode.Yes;
    }
}
