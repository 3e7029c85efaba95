using Rccm.Control;

namespace Rccm.Flight;

/// <summary>Looks for reasons to give the vehicle back.</summary>
internal sealed class FaultWatch
{
    /// <summary>The cosine of 75° of tilt, at which even 4 g of thrust barely carries the weight.</summary>
    private const double Upset = 0.26;

    /// <summary>A pilot who engages this soon after a jump, in seconds, is handed the vehicle straight back.</summary>
    private const double AfterJump = 0.5;

    private readonly Connection link;
    private readonly double giveUpDistance;

    public FaultWatch(Connection link, double giveUpDistance)
    {
        this.link = link;
        this.giveUpDistance = giveUpDistance;
    }

    /// <summary>The faults of the link and the autopilot.</summary>
    public Faults OfAutopilot(bool onPlan, double now, double dt)
    {
        // PX4 aligns its heading soon after take-off. That is harmless until the plan has begun.
        StateSamples samples = link.Samples;
        bool jumped = now - samples.MotionJumpAt < AfterJump || (onPlan && now - samples.AttitudeJumpAt < AfterJump);
        return If(dt >= Timeouts.Link, Faults.LoopStalled)
            | If(dt < Timeouts.Link && !link.IsAlive(now), Faults.LinkLost)
            | If(dt < Timeouts.Link && link.State.Age > Timeouts.State, Faults.StateLost)
            | If(jumped, Faults.EstimateJumped)
            | If(!link.Autopilot.EstimatorUsable(now), Faults.EstimatorFailed)
            | If(link.Autopilot.Failsafe, Faults.Failsafe)
            | If(link.Parameters.AnyWrong, Faults.ParameterChanged);
    }

    public Faults OfTracking(Vec3 referenceNed, double tube)
    {
        double limit = tube + giveUpDistance;
        bool lost = (link.State.PositionNed - referenceNed).LengthSquared > limit * limit || link.State.Attitude.DownNed.Z < Upset;
        return If(giveUpDistance > 0 && lost, Faults.TrackingLost);
    }

    private static Faults If(bool found, Faults fault) => found ? fault : Faults.None;
}
