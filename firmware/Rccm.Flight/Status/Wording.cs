using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>The words for a status. All are constants, so a tick may use them. Of several flags the lowest is named.</summary>
internal static class Wording
{
    public static string Of(FlightPhase phase) => phase switch
    {
        FlightPhase.Wait => "wait",
        FlightPhase.Ready => "ready",
        FlightPhase.Arm => "arm",
        FlightPhase.Spool => "spool",
        FlightPhase.TakeOff => "takeoff",
        FlightPhase.Enter => "enter",
        FlightPhase.Track => "track",
        FlightPhase.Hold => "hold",
        FlightPhase.Land => "land",
        FlightPhase.HandOver => "handover",
        _ => "done",
    };

    public static string Of(FlightOutcome outcome) => outcome switch
    {
        FlightOutcome.Checked => "preflight passed",
        FlightOutcome.Completed => "mission complete",
        FlightOutcome.Refused => "refused to fly",
        FlightOutcome.Stopped => "stopped on request",
        FlightOutcome.TakenOver => "taken over by pilot or failsafe",
        FlightOutcome.Aborted => "aborted",
        _ => "",
    };

    public static string Of(Doubts doubts) => (Doubts)LowestBit((int)Causes(doubts)) switch
    {
        Doubts.NotTracking => "not on the plan",
        Doubts.Unproved => "certificate not proved",
        Doubts.StateStale => "state is stale",
        Doubts.StateInvalid => "state is invalid",
        Doubts.EstimatorReset => "estimator was reset",
        Doubts.EstimatorUnhealthy => "estimator is unhealthy",
        Doubts.LinkSlow => "link is too slow",
        Doubts.NotConverged => "geodesic not converged",
        Doubts.EnergyHigh => "energy above its bound",
        Doubts.OutsideEnvelope => "plan does not close",
        Doubts.TubeReached => "error reaches the tube",
        Doubts.Saturated => "command saturated",
        Doubts.WindHigh => "wind beyond the plan's",
        Doubts.RateLoopStrays => "rate loop strays from its file",
        Doubts.EstimateWanders => "estimate is too rough",
        Doubts.Settling => "loop is settling",
        Doubts.HardStop => "stop is harder than the plan",
        Doubts.Rough => "vehicle is rougher than its file",
        Doubts.ModelOnly => "proved for the model only",
        _ => "",
    };

    public static string Of(Faults faults) => (Faults)LowestBit((int)faults) switch
    {
        Faults.LinkLost => "link lost",
        Faults.StateLost => "state lost",
        Faults.EstimateJumped => "estimate jumped",
        Faults.EstimatorFailed => "estimator failed",
        Faults.Failsafe => "autopilot failsafe",
        Faults.BlownAway => "blown off by wind beyond the plan's",
        Faults.TrackingLost => "tracking lost",
        Faults.NoLiftOff => "no lift-off (check hover)",
        Faults.ParameterChanged => "parameter changed",
        Faults.LoopStalled => "control loop stalled",
        Faults.Oscillating => "oscillating (check rate lag)",
        Faults.BadCommand => "controller error",
        Faults.StateSlow => "state rate too low",
        Faults.LowBattery => "battery is low",
        Faults.FailsafeChanged => "failsafe parameter changed",
        Faults.TooHeavy => "too heavy for the plan",
        Faults.TooLow => "neither landed nor 0.5 m up",
        _ => "",
    };

    public static string Of(Concern concern) => concern switch
    {
        Concern.Unsure => "estimator not ready",
        Concern.Inaccurate => "position less accurate than planned",
        Concern.SourceLost => "position source lost",
        Concern.Glitch => "position glitch",
        _ => "",
    };

    /// <summary>A number, the same in every locale. Unlike the rest, this allocates.</summary>
    public static string Number(double value, int decimals)
    {
        FixedText text = default;
        text.Append(value, decimals);
        return text.ToString();
    }

    /// <summary>Lines that each end in a line feed, taken apart. This allocates too.</summary>
    public static string[] Split(string lines) =>
        lines.Length == 0 ? new string[0] : lines.Substring(0, lines.Length - 1).Split('\n');

    /// <summary>A symptom is named only if no cause is known.</summary>
    private static Doubts Causes(Doubts doubts)
    {
        Doubts causes = doubts & ~(Doubts.EnergyHigh | Doubts.TubeReached | Doubts.Saturated | Doubts.Settling);

        // Noise sets off the tests of peaks too, which would blame the wind, the rate loop or the estimate.
        causes &= (causes & Doubts.Rough) == 0 ? causes : ~(Doubts.WindHigh | Doubts.RateLoopStrays | Doubts.EstimateWanders);
        return causes == Doubts.None ? doubts : causes;
    }

    private static int LowestBit(int flags) => flags & -flags;
}
