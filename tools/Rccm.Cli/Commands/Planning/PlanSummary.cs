using Rccm.Cli.Shell;
using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Formats.Logs;
using Rccm.Formats.Plans;
using Rccm.Formats.Tuning;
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

    private PlanningProblem Problem => field ??= Loaded.Problem.For(Plan);

    public ExitCode Present(Terminal terminal)
    {
        PlanCheck.Warnings(Plan, Problem).ToList().ForEach(terminal.Warn);
        (PlanPeaks peaks, PlanGaps gaps) = (PlanPeaks.Of(Plan, Problem), PlanGaps.Largest(Loaded.Plan));
        bool closes = Failure is null || Retimed is not null;
        terminal.Line(Verdict());
        (StopRoom stop, double? charge) = (StopRoom.Of(Plan, Problem), ChargeNeeded(closes));
        terminal.Table([.. Facts(peaks, gaps), .. Demands(peaks.Demand), .. WaysOut(stop, charge)]);
        foreach (string line in !closes ? PlanVerdict.Advice(Loaded, Failure!) : Output is null ? [] : [$"Wrote {Output}."])
        {
            terminal.Line(line);
        }

        var stated = StatedConditions.Of(Problem.Conditions);
        terminal.Json(new
        {
            Closes = closes,
            FirstFailure = Failure is null ? null : new { Failure.Time, Failure.Limit, Failure.Message },
            Plan.Duration,
            Pieces = Plan.PieceCount,
            Problem.Conditions.DisturbanceBound,
            stated.WindSpeed,
            stated.GustSpeed,
            stated.PositionError,
            Problem.Tube,
            Budget = FlightTerms.Parts.ToDictionary(part => part.Key, part => part.Metres(Problem.Closure.Budget)),
            Certificate = Problem.Certificate.BuiltInName is { Length: > 0 } name ? name : null,
            Problem.Certificate.CoversLoop,
            Loop = Problem.Certificate.Loop is { } loop
                ? LoopConstant.Fitted.ToDictionary(each => each.Key, each => each.Of(loop)) : null,
            NoiseMeasured = Problem.Vehicle.Noise is not null,
            NoiseMargin = Problem.Vehicle.Noise is null ? (double?)null : Problem.Closure.Budget.NoiseMargin,
            NoiseRate = Problem.Vehicle.Noise is null ? (double?)null : Problem.Closure.Budget.Shaking,
            Problem.VehicleRadius,
            CertificateProved = Problem.Certificate.IsProved,
            peaks.Length,
            TopSpeed = peaks.Speed,
            LargestTiltDeg = peaks.TiltDeg,
            peaks.SpareClearance,
            ChargeNeeded = charge,
            AutopilotStop = stop,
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
        (null, _) => $"The guarantee closes {PlanVerdict.Scope(Problem)}.",
        (_, null) => $"The guarantee does not close. {Failure.Message}",
        _ => $"As it was, the plan did not close. {Failure.Message}\n"
            + $"Slowed {Retimed.Value.Factor:0.00} times, it closes {PlanVerdict.Scope(Problem)}.",
    };

    private IEnumerable<string[]> Facts(PlanPeaks peaks, PlanGaps gaps)
    {
        yield return ["frame", Loaded.Axes];
        yield return ["certificate", (Problem.Certificate.BuiltInName is { Length: > 0 } name ? name : "from the file")
            + (LoopChoice.IsFitted(Problem.Certificate) ? ", in a loop that is fitted to a vehicle and a wind" : "")];
        yield return ["duration", $"{Plan.Duration:0.00} s, over {peaks.Length:0.0} m in {Plan.PieceCount} pieces"];
        yield return ["tube", $"{Problem.Tube:0.000} m, around a vehicle of radius {Problem.VehicleRadius} m"];
        TubeBudget budget = Problem.Closure.Budget;
        foreach ((_, string words, string basis, Func<TubeBudget, double> metres) in FlightTerms.Parts.Where(
            part => part.Metres(budget) > 0))
        {
            yield return ["", $"{metres(budget):0.000} m for {words}{(budget.Proof.Holds ? $" ({basis})" : "")}"];
        }

        if (Problem.Vehicle.Noise is { } noise && budget.Proof.Holds)
        {
            yield return ["noise",
                $"{budget.NoiseMargin:0.0} times the root mean square of {noise.Seconds:0} s of flight "
                + $"at up to {noise.Speed:0.0} m/s"];
            yield return ["", $"it commands {budget.Shaking:0.00} rad/s of roll and pitch rate"];
        }
        else if (budget.Proof.Holds)
        {
            yield return ["noise", "never measured: the tube holds only if the vehicle is as quiet as its [tolerance] says"];
            yield return ["", "few real ones are, and `rccm calibrate` measures it from any log of a flight"];
        }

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
        yield return ["tilt", $"up to {peaks.TiltDeg:0.0}° in the plan alone. With the wind and its tubes:"];
    }

    private double? ChargeNeeded(bool closes) =>
        closes && Problem.Vehicle.Battery is not null && Problem.Closure.Judge(Plan, Problem.Vehicle.SpeedLimit).Closes
            ? Problem.Closure.ChargeNeeded
            : null;

    private static IEnumerable<string[]> WaysOut(StopRoom stop, double? charge)
    {
        if (charge is not null)
        {
            yield return ["battery", $"needs {Math.Ceiling(100 * charge.Value)}% of its charge at take-off"];
        }

        yield return ["own stop", $"if the companion dies at {stop.Time:0.0} s, the autopilot needs about {stop.Room:0.0} m"];
        if (stop.Obstacle is not null)
        {
            yield return ["", $"it brakes in a straight line, which at {stop.ObstacleTime:0.0} s meets {stop.Obstacle}"];
        }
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
        OperatingBox envelope = Problem.Closure.Demand.Allowed;
        if (Problem.Certificate.CoversLoop)
        {
            static Extent UpTo(Extent range) => new(0, range.High);
            yield return Row("thrust", demand.Tau, new Extent(envelope.Tau.Low, Problem.Closure.FullThrust), 1, "m/s²");
            yield return Row("tilt", UpTo(demand.Phi), UpTo(envelope.Phi), Degrees, "deg");
            yield return Row("tilt rate", UpTo(demand.PhiDot), UpTo(envelope.PhiDot), Degrees, "deg/s");
            yield break;
        }

        yield return Row("thrust", demand.Tau, envelope.Tau, 1, "m/s²");
        yield return Row("roll", demand.Phi, envelope.Phi, Degrees, "deg");
        yield return Row("pitch", demand.Theta, envelope.Theta, Degrees, "deg");
        yield return Row("thrust rate", demand.TauDot, envelope.TauDot, 1, "m/s³");
        yield return Row("roll rate", demand.PhiDot, envelope.PhiDot, Degrees, "deg/s");
        yield return Row("pitch rate", demand.ThetaDot, envelope.ThetaDot, Degrees, "deg/s");
    }
}
