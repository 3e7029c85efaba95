using Rccm.Cli.Shell;
using Rccm.Control;
using Rccm.Formats.Plans;
using Rccm.Planning;
using Rccm.Planning.Checking;
using Rccm.Planning.Imports;

namespace Rccm.Cli.Commands.Planning;

/// <summary>Prints the verdict on a plan, and how near it comes to each limit.</summary>
/// <param name="Loaded">The plan as it was read or made.</param>
/// <param name="Failure">Why its guarantee does not close, or null if it does.</param>
internal sealed record PlanSummary(LoadedPlan Loaded, PlanFailure? Failure)
{
    /// <summary>The file that was written, if one was.</summary>
    public string? Output { get; init; }

    /// <summary>The plan that was written in its place, and how many times as long that takes.</summary>
    public (Trajectory Plan, double Factor)? Retimed { get; init; }

    private Trajectory Plan => Retimed?.Plan ?? Loaded.Plan;

    private PlanningProblem Problem => Loaded.Problem;

    public ExitCode Present(Terminal terminal)
    {
        PlanCheck.Warnings(Plan, Problem).ToList().ForEach(terminal.Warn);
        (PlanPeaks peaks, PlanGaps gaps) = (PlanPeaks.Of(Plan, Problem), PlanGaps.Largest(Loaded.Plan));
        bool closes = Failure is null || Retimed is not null;
        terminal.Line(Verdict());
        terminal.Table([.. Facts(peaks, gaps), .. Demands(peaks.Demand)]);
        terminal.Line(Advice(closes));
        terminal.Json(new
        {
            Closes = closes,
            FirstFailure = Failure is null ? null : new { Failure.Time, Failure.Limit, Failure.Message },
            Plan.Duration,
            Pieces = Plan.PieceCount,
            Problem.DisturbanceBound,
            Problem.Tube,
            Problem.VehicleRadius,
            CertificateProved = Problem.Certificate.IsProved,
            peaks.Length,
            TopSpeed = peaks.Speed,
            LargestTiltDeg = peaks.TiltDeg,
            peaks.SpareClearance,
            LargestGaps = gaps,
            Loaded.Frame,
            FitError = Loaded.Fit?.Error,
            FitStray = Loaded.Fit?.Stray,
            SlowedBy = Retimed?.Factor,
            Plan.Origin,
            Output,
        });
        return closes ? ExitCode.Yes : ExitCode.No;
    }

    private string Verdict() => (Failure, Retimed) switch
    {
        (null, _) when !Problem.Certificate.IsProved => "The plan fits the tubes that the certificate claims but does not prove.",
        (null, _) => $"The guarantee closes for disturbances up to {Problem.DisturbanceBound} m/s².",
        (_, null) => $"The guarantee does not close. {Failure.Message}",
        _ => $"As it was, the plan did not close. {Failure.Message}\n"
            + $"Slowed {Retimed.Value.Factor:0.00} times, it closes for disturbances up to {Problem.DisturbanceBound} m/s².",
    };

    private string Advice(bool closes) =>
        !closes && Failure!.Limit == PlanFailure.Clearance ? "Plan it again with `rccm plan`, among the same obstacles."
        : !closes ? "`rccm check --retime -o OUT.csv` slows it until it closes."
        : (Output is null ? "" : $"Wrote {Output}. ")
            + "The tube is that of the nine-state model: lag and estimator error lie outside it.";

    private IEnumerable<string[]> Facts(PlanPeaks peaks, PlanGaps gaps)
    {
        yield return ["frame", Loaded.Axes];
        yield return ["duration", $"{Plan.Duration:0.00} s, over {peaks.Length:0.0} m in {Plan.PieceCount} pieces"];
        yield return ["tube", $"{Problem.Tube:0.000} m, around a vehicle of radius {Problem.VehicleRadius} m"];
        if (peaks.SpareClearance is { } spare)
        {
            yield return ["clearance", spare >= 0 ? $"{spare:0.000} m beyond both" : "less than both"];
        }

        if (Loaded.Fit is var (error, stray))
        {
            yield return ["fit error",
                $"{error:0.0000} m at the worst sample; between samples, up to {stray:0.000} m from the straight line"];
        }

        // What is below this is the rounding of doubles.
        const double Seamless = 1e-8;
        if (Math.Max(gaps.Position, Math.Max(gaps.Velocity, gaps.Acceleration)) > Seamless)
        {
            yield return ["largest gap",
                $"{gaps.Position:0.0e0} m, {gaps.Velocity:0.0e0} m/s and {gaps.Acceleration:0.0e0} m/s² between pieces"];
        }

        if (Plan.Origin is { } origin)
        {
            yield return ["origin",
                $"latitude {origin.LatitudeDeg}, longitude {origin.LongitudeDeg}; heights are above the vehicle's home"];
        }

        yield return ["speed", $"up to {peaks.Speed:0.00} m/s, of {Problem.Vehicle.SpeedLimit}"];
        yield return ["tilt", $"up to {peaks.TiltDeg:0.0}° in the plan alone. With its tubes:"];
    }

    private IEnumerable<string[]> Demands(OperatingBox demand)
    {
        static string[] Row(string name, Extent asked, Extent allowed, double scale, string unit)
        {
            string Text(Extent range) =>
                range.Magnitude < Extent.Huge ? $"{scale * range.Low:0.0} to {scale * range.High:0.0}" : "unbounded";
            return [name, $"{Text(asked)}, of {Text(allowed)} {unit}{(allowed.Contains(asked) ? "" : "  OUTSIDE")}"];
        }

        const double Degrees = 180 / Math.PI;
        OperatingBox envelope = Problem.Certificate.Envelope;
        yield return Row("thrust", demand.Tau, envelope.Tau, 1, "m/s²");
        yield return Row("roll", demand.Phi, envelope.Phi, Degrees, "deg");
        yield return Row("pitch", demand.Theta, envelope.Theta, Degrees, "deg");
        yield return Row("thrust rate", demand.TauDot, envelope.TauDot, 1, "m/s³");
        yield return Row("roll rate", demand.PhiDot, envelope.PhiDot, Degrees, "deg/s");
        yield return Row("pitch rate", demand.ThetaDot, envelope.ThetaDot, Degrees, "deg/s");
    }
}
