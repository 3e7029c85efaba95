namespace Rccm.Control;

/// <summary>Turns the state into the predicted error, by way of the two observers and the commands on their way.</summary>
internal sealed class Predictor
{
    /// <summary>The largest push to believe, in m/s²: more than any vehicle can lean into.</summary>
    private const double LargestPush = 25;

    /// <summary>The largest velocity offset to believe, in m/s. PX4's reaches 0.6.</summary>
    private const double LargestOffset = 1;

    /// <summary>Of velocity, whose disturbance is the push ŵ.</summary>
    public readonly DisturbanceObserver Wind;

    /// <summary>Of position, whose disturbance is the velocity offset ô.</summary>
    public readonly DisturbanceObserver Offset;

    /// <summary>Of c, the commanded acceleration beyond the plan's.</summary>
    public readonly DelayModel Feedback = new();

    private readonly Vec3 gravityNed;

    public Predictor(LoopGains gains, double gravity)
    {
        gravityNed = new Vec3(0, 0, gravity);
        Wind = new DisturbanceObserver(gains.Velocity, gains.Wind, gains.Smoothing, LargestPush);
        Offset = new DisturbanceObserver(gains.Position, gains.Offset, gains.Smoothing, LargestOffset);
    }

    /// <summary>z, as of the last step.</summary>
    public PredictedError Error { get; private set; }

    /// <summary>e: the push from a thrust axis that is not where the model has it, in m/s².</summary>
    public Vec3 TiltResidual { get; private set; }

    /// <summary>y and ẏ: the feedback that the model has in effect, and its rate.</summary>
    public DelayModel.Progress Effect { get; private set; }

    /// <summary>The estimate of the velocity's error, in m/s.</summary>
    public Vec3 VelocityErrorNed { get; private set; }

    /// <summary>What the vehicle was doing when its state was sampled, as far as is known.</summary>
    public Vec3 AccelerationNed { get; private set; }

    public void Hold()
    {
        Wind.Hold();
        Offset.Hold();
    }

    public void Reset()
    {
        Wind.Reset();
        Offset.Reset();
        AccelerationNed = default;
    }

    /// <param name="seen">The state as it was sampled.</param>
    /// <param name="then">The reference at that instant.</param>
    /// <param name="resistance">Its drag.</param>
    /// <param name="feedback">c at this tick.</param>
    /// <param name="delays">Of the loop.</param>
    /// <param name="dt">The time since the last tick.</param>
    public void Step(
        in StateEstimate seen, in ReferencePoint then, in Vec3 resistance, in Vec3 feedback, in LoopDelays delays, double dt)
    {
        Feedback.Advance(feedback, dt);
        DelayModel.Progress c = Feedback.Behind(delays.DeadTime);

        // Thrust is not measured, so its size is the model's. Its direction is the vehicle's own.
        Vec3 force = gravityNed - then.AccelerationNed - resistance - c.Reached, thrust = force.Length * seen.Attitude.DownNed;
        Vec3 modelled = gravityNed - thrust - resistance;
        TiltResidual = force - thrust;
        Wind.Update(seen.VelocityNed, modelled, dt);
        Offset.Update(seen.PositionNed, Wind.Value + Wind.Innovation, dt);

        Vec3 push = Wind.Disturbance, drift = Wind.Value + Offset.Disturbance - then.VelocityNed;
        AccelerationNed = modelled + push;
        Effect = c;
        VelocityErrorNed = drift;
        Error = new PredictedError
        {
            Position = (Offset.Value - then.PositionNed + c.Moment).Plus(delays.Lead, drift).Plus(delays.Moment, push),
            Velocity = (drift + c.ToCome).Plus(delays.Lead, push),
            Acceleration = feedback + push,
        };
    }
}
