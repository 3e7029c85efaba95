namespace Rccm.Control;

/// <summary>
/// Puts the predicted error to the certificate's law, and holds the answer within the leash of the linear feedback. The theorem
/// allows for any departure up to the leash. So it covers the geodesic's numerical error, a solve that fails, and states outside
/// the metric's envelope.
/// </summary>
internal sealed class LeashedLaw
{
    /// <summary>In m/s³: what the closed-form law, which has no leash at all, may differ by without counting as held.</summary>
    private const double Rounding = 1e-6;

    private readonly QuadrotorLaw law;
    private readonly LoopGains gains;
    private readonly double gravity;

    public LeashedLaw(QuadrotorLaw law, LoopGains gains, double gravity)
    {
        this.law = law;
        this.gains = gains;
        this.gravity = gravity;
    }

    /// <summary>What the law was given: the predicted error, on top of a nominal that stands at the origin.</summary>
    public ModelState State { get; private set; }

    /// <summary>The commanded thrust that flies the plan in the estimated wind.</summary>
    public NominalPoint Nominal { get; private set; }

    public LawResult Result { get; private set; }

    /// <summary>Whether the leash changed the last answer.</summary>
    public bool IsHeld { get; private set; }

    public void Reset() => law.Reset();

    /// <summary>The jerk beyond the plan's, in m/s³.</summary>
    public Vec3 Jerk(in PredictedError error, in PlannedThrust plan, in Vec3 pushNed, double dt)
    {
        Vec3 force = plan.Led + pushNed, linear = -error.Weighted(gains.Feedback);
        NominalPoint nominal = NominalPoint.Steered(force, plan.LedRate);
        nominal.DisturbanceNed = nominal.State.ThrustNed - new Vec3(0, 0, gravity);
        ModelState state = NominalPoint.Steered(force - error.Acceleration, default).State;
        state.PositionNed = error.Position;
        state.VelocityNed = error.Velocity;
        Nominal = nominal;
        State = state;
        Result = law.Control(state, nominal, dt, out Vec3 input);

        // F = g·e₃ − a, so a jerk is a rate of thrust with the other sign. A law that is not the certificate's runs free.
        Vec3 departure = plan.LedRate - state.Axis.ThrustRateFor(state.Attitude.X, input) - linear;
        bool usable = departure.IsFinite && Result.HasPath;
        double leash = (Result.Faults & GuaranteeFaults.Unproved) == 0 ? gains.Leash : Extent.Huge;
        IsHeld = !usable || departure.Length > leash + Rounding;
        return usable ? linear + departure.Limited(leash) : linear;
    }
}
