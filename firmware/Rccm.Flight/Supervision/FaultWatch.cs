using Rccm.Control;

namespace Rccm.Flight;

/// <summary>Looks for reasons to give the vehicle back.</summary>
internal sealed class FaultWatch
{
    /// <summary>The cosine of 75° of tilt, at which even 4 g of thrust barely carries the weight.</summary>
    private const double Upset = 0.26;

    /// <summary>A pilot who engages this soon after a jump, in seconds, is handed the vehicle straight back.</summary>
    private const double AfterJump = 0.5;

    /// <summary>
    /// A correction of the rate loop that averages this many rad/s over that many seconds is an oscillation. Neither wind nor a
    /// lively plan needs any, while the rate loop is as its file says.
    /// </summary>
    private const double Shaking = 1.2, ShakingTime = 2;

    /// <summary>
    /// A level disturbance that is this many m/s² beyond the conditions is wind, and no error of the vehicle's file.
    /// </summary>
    private const double Gale = 2;

    private readonly Connection link;
    private readonly double giveUpDistance;
    private readonly double lowestStateRate;
    private double meanSquareCorrection;

    public FaultWatch(Connection link, double giveUpDistance, double lowestStateRate)
    {
        this.lowestStateRate = lowestStateRate;
        this.link = link;
        this.giveUpDistance = giveUpDistance;
    }

    /// <summary>The faults of the link and the autopilot.</summary>
    public Faults OfAutopilot(FlightPhase phase, double now, double dt)
    {
        // PX4 aligns its heading soon after take-off. That is harmless until the plan has begun.
        bool onPlan = phase is FlightPhase.Track or FlightPhase.Hold;
        StateSamples samples = link.Samples;
        bool jumped = now - samples.MotionJumpAt < AfterJump || (onPlan && now - samples.AttitudeJumpAt < AfterJump);

        // A state is already old when it arrives, so on a dead link it may time out just before the answers do.
        bool stateLost = link.State.Age > Timeouts.State;
        bool linkLost = !link.IsAlive(now) || (stateLost && now - link.AnsweredAt > Timeouts.Link / 2);
        return If(dt >= Timeouts.Link, Faults.LoopStalled)
            | If(dt < Timeouts.Link && linkLost, Faults.LinkLost)
            | If(dt < Timeouts.Link && stateLost && !linkLost, Faults.StateLost)
            | If(jumped, Faults.EstimateJumped)
            | If(link.Autopilot.Estimator.HasFailed(now), Faults.EstimatorFailed)
            | If(dt < Timeouts.Link && link.Autopilot.Failsafe, Faults.Failsafe)
            | If(link.Parameters.MeaningChanged, Faults.ParameterChanged)
            | If(link.Parameters.AnyWrong && !link.Parameters.MeaningChanged, Faults.FailsafeChanged)
            | If(link.Battery.IsLow, Faults.LowBattery)
            | If(dt < Timeouts.Link && link.Meter.StateRate < lowestStateRate, Faults.StateSlow)
            | If(phase == FlightPhase.Ready && link.Autopilot.Airborne && !link.IsAloft, Faults.TooLow);
    }

    /// <summary>The faults of a controller that is following a reference.</summary>
    public Faults OfTracking(ControlAdapter adapter, Vec3 referenceNed, double dt)
    {
        double square = adapter.Readings.CorrectionNed.LengthSquared;
        meanSquareCorrection += (square - meanSquareCorrection) * dt / (dt + ShakingTime);

        double limit = adapter.Budget.Tube + giveUpDistance;
        bool lost =
            (link.State.PositionNed - referenceNed).LengthSquared > limit * limit || link.State.Attitude.DownNed.Z < Upset;
        Faults faults = If(lost, Faults.TrackingLost) | If(meanSquareCorrection > Shaking * Shaking, Faults.Oscillating);

        // A vehicle that shakes for want of thrust, against so large a level disturbance, has nothing wrong with its rate loop.
        Allowances allowed = adapter.Budget.Allowed;
        bool blown = (adapter.Output.Faults & GuaranteeFaults.WindOutsideConditions) != 0
            && adapter.Readings.DisturbanceNed.LevelLength > allowed.SlowLevel + allowed.Fast + Gale;
        return giveUpDistance <= 0 || faults == Faults.None ? Faults.None : blown ? Faults.BlownAway : faults;
    }

    private static Faults If(bool found, Faults fault) => found ? fault : Faults.None;
}
