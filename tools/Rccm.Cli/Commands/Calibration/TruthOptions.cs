using System.CommandLine;
using Rccm.Calibration.Logs;
using Rccm.Calibration.Truth;
using Rccm.Cli.Shell;
using Rccm.Formats;
using Rccm.Formats.Text;

namespace Rccm.Cli.Commands.Calibration;

/// <summary>The options of <c>calibrate</c> that measure the autopilot's estimate against a true path.</summary>
internal sealed class TruthOptions
{
    private readonly Option<string> path = new("--truth")
    {
        Description = "The same flight by motion capture or RTK, to measure the estimator's error: t,x,y,z, TUM, EuRoC, "
            + "t,lat,lon,alt or RTKLIB's .pos.",
        HelpName = "file",
    };

    private readonly FrameOption frame = new("The axes of the true path. By default they are fitted.");

    private readonly Option<double?> clockOffset = CommonOptions.Number(
        "--clock-offset",
        "Seconds to add to the true path's times to get the autopilot's. By default it is fitted.",
        -1e10, 1e10);

    public IEnumerable<Symbol> All => [path, frame.Option, clockOffset];

    public static void Print(EstimatorError? error, Terminal terminal)
    {
        if (error is null)
        {
            return;
        }

        error.Caveats.ToList().ForEach(terminal.Warn);
        terminal.Line($"The estimator's largest error, in {error.Seconds:F0} s of flight beside the true path:");
        string parts = $"level {error.Level:F3}, height {error.Height:F3}, rms {error.RmsPosition:F3}";
        terminal.Table(
        [
            ["Since take-off", $"{error.Position:F3} m", parts],
            .. error.OnEarth is { } placed
                ? [["On Earth", $"{placed:F3} m", "for plans in latitude and longitude"]]
                : (string[][])[],
            ["Velocity", $"{error.Velocity:F3} m/s", $"rms {error.RmsVelocity:F3}"],
        ]);
        terminal.Line("One flight can refute a bound, and cannot give one: set --position-error well above this.");
    }

    public string? Path(ParseResult arguments) => arguments.GetValue(path);

    /// <summary>Null if no true path was given.</summary>
    public EstimatorError? Measure(FlightRecord record, ParseResult arguments)
    {
        if (Path(arguments) is not { } file)
        {
            return frame.Of(arguments) is null && arguments.GetValue(clockOffset) is null
                ? null
                : throw new InputException("--frame and --clock-offset describe a true path. Give it as --truth.");
        }

        TruePath truth = TruePath.Parse(TextFile.Read(file), file, frame.Of(arguments), record.Facts.Origin);
        return EstimatorError.Measure(record, truth, arguments.GetValue(clockOffset));
    }
}
