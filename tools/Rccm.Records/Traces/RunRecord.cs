using Rccm.Planning.Geometry;

namespace Rccm.Records.Traces;

/// <summary>run.json: what was flown and how it went. With the trace, it is all that a report needs.</summary>
internal sealed record RunRecord
{
    public required RunSetup Setup { get; init; }

    public required RunVerdict Verdict { get; init; }

    /// <summary>
    /// The certificate's envelope as [low, high], by the name of the trace's column. No report draws it, but it is part of
    /// version 1 of the format: scripts may read it, and earlier releases refuse a record without it.
    /// </summary>
    public required IReadOnlyDictionary<string, double[]> Limits { get; init; }

    /// <summary>As <see cref="Formats.Logs.FlightTerms"/> names them. Null in a record of release 0.1.</summary>
    public IReadOnlyDictionary<string, double>? Terms { get; init; }

    public required IReadOnlyList<RunEvent> Events { get; init; }

    public required IReadOnlyList<ObstacleMesh> Obstacles { get; init; }

    /// <summary>Null for a lockstep run, which has no clock and gives the same files every time.</summary>
    public RunTiming? Timing { get; init; }
}

/// <summary>The names are the user's own, and are never safe to treat as markup.</summary>
internal sealed record RunSetup(
    string Plan,
    string Certificate,
    string Vehicle,
    string Autopilot,
    string Controller,
    string Wind,
    double WindBound,
    double DisturbanceBound,
    long Seed,
    IReadOnlyList<string> Faults)
{
    /// <summary>The stated wind and its peak, in m/s, if one was stated.</summary>
    public double? WindSpeed { get; init; }

    /// <inheritdoc cref="WindSpeed"/>
    public double? GustSpeed { get; init; }

    /// <summary>In metres. If it was not stated, the tube is about the estimate.</summary>
    public double? PositionError { get; init; }

    /// <summary>The log whose residuals the vehicle had, if any.</summary>
    public string? Replay { get; init; }

    /// <summary>Whether the tube was proved for the loop that flew, and not for the model only.</summary>
    public bool CoversLoop { get; init; }
}

/// <summary>The simulator's judgement of a flight, from the truth.</summary>
internal sealed record RunVerdict
{
    /// <summary>completed, refused, taken_over, aborted, stopped, or unfinished if the flight code never said.</summary>
    public required string Outcome { get; init; }

    /// <summary>Whether the whole plan was flown and every tick of it was certified.</summary>
    public required bool Certified { get; init; }

    /// <summary>If it was not: the first reason, and its time in the trace.</summary>
    public RunEvent? FirstDoubt { get; init; }

    /// <summary>The sums of the bits that a controller log has: of that first doubt, and of what ended the flight.</summary>
    public int Doubts { get; init; }

    /// <inheritdoc cref="Doubts"/>
    public int Faults { get; init; }

    /// <summary>What preflight found, a sentence each. A simulated flight goes ahead despite some of these.</summary>
    public required IReadOnlyList<string> Refusals { get; init; }

    /// <summary>Of the whole flight, from boot to the end.</summary>
    public required double Seconds { get; init; }

    public required long TrackedTicks { get; init; }

    public required long CertifiedTicks { get; init; }

    /// <summary>Ticks of tracking on which the leash changed the law's answer.</summary>
    public long LeashedTicks { get; init; }

    public required double Tube { get; init; }

    /// <summary>The true distance from the reference, while tracking.</summary>
    public required double LargestError { get; init; }

    public required double RmsError { get; init; }

    /// <summary>In rad/s: the root mean square of the length of the commanded roll and pitch rate, while tracking.</summary>
    public double RmsRollPitchRate { get; init; }

    /// <summary>Whether that rate was, for seconds on end, far more than the plan and the wind called for.</summary>
    public bool Oscillated { get; init; }

    /// <summary>
    /// Ticks that were marked certified while the vehicle was outside the tube, and the estimator was not to blame.
    /// </summary>
    public required long FalseGuarantees { get; init; }

    /// <summary>Certified ticks on which only the estimator's own error put the vehicle outside the tube.</summary>
    public required long EstimatorExcursions { get; init; }

    public required double LargestEstimatorError { get; init; }

    /// <summary>Whether it touched an obstacle, or met the ground too fast or too steeply.</summary>
    public required bool Collided { get; init; }

    /// <summary>Whether, on the plan, it touched the scene's bounds or was on the wrong side of a fence.</summary>
    public bool LeftBounds { get; init; }

    /// <summary>Why the plan with its tube is not clear of the scene, as the check says it. Null if it is.</summary>
    public string? Obstruction { get; init; }

    /// <summary>Whether the world was set up within the stated conditions, whatever the flight code made of it.</summary>
    public bool WithinConditions { get; init; }

    /// <summary>If it was not: the first way in which it was outside them.</summary>
    public string? ViolatedCondition { get; init; }

    /// <summary>Whether the plan was flown although it asks more than the vehicle has, so that nothing was promised.</summary>
    public bool PlanDoesNotClose { get; init; }

    /// <summary>The least gap between the vehicle's sphere and an obstacle. Null without a scene.</summary>
    public double? LeastClearance { get; init; }

    /// <summary>On the nine-state model: the largest error over its tube, for each tube, and the energy over its bound.</summary>
    public IReadOnlyDictionary<string, double>? TubeUse { get; init; }

    /// <summary>What became of each, in a flight with a guide.</summary>
    public IReadOnlyList<GoalRecord>? Goals { get; init; }

    public bool Completed => Outcome == "completed";

    public double CertifiedShare => TrackedTicks == 0 ? 0 : (double)CertifiedTicks / TrackedTicks;

    public bool LeftTube => LargestError > Tube || TubeUse?.Values.Any(use => use > 1) == true;

    /// <summary>Whether what was promised before the flight failed, though its conditions held.</summary>
    public bool BrokePromise => WithinConditions && !PlanDoesNotClose && (LeftTube || LeftBounds);
}

internal sealed record RunEvent(double Time, string Text);

/// <param name="Time">In seconds after tracking began.</param>
/// <param name="Position">In the scene's frame.</param>
/// <param name="Outcome">reached, refused, replaced by a later one, or unfinished.</param>
/// <param name="Reason">For a refusal.</param>
internal sealed record GoalRecord(double Time, double[] Position, string Outcome, string? Reason = null)
{
    public const string Unfinished = "unfinished";
}

/// <param name="PeriodUs">Of the control loop.</param>
/// <param name="Ticks">Ticks that ran.</param>
/// <param name="Slips">Ticks that were left out because the loop woke too late.</param>
/// <param name="Work">From the start of a tick until its commands were sent.</param>
/// <param name="Lateness">From when a tick was due until it began.</param>
internal sealed record RunTiming(double PeriodUs, long Ticks, long Slips, Spread Work, Spread Lateness);

/// <summary>Quantiles of a figure.</summary>
internal sealed record Spread(double Median, double P99, double P999, double Worst)
{
    public static Spread Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        double At(double share) => sorted.Length == 0 ? 0 : sorted[(int)Math.Ceiling(share * sorted.Length) - 1];
        return new(At(0.5), At(0.99), At(0.999), At(1));
    }
}
