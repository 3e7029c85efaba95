namespace Rccm.Control;

/// <summary>
/// What the loop that flies can command near one point of its plan. The commanded thrust vector is the plan's, led; plus what
/// cancels the slow push; plus the feedback, which the theorem bounds. While it stays in <see cref="ThrustCone"/> and turns no
/// faster than the rate limit, no limit of the controller cuts in. Tilt and its rate stand in the box for both φ and θ.
/// </summary>
internal sealed class LoopDemand : PlanDemand
{
    /// <summary>
    /// The most, as a share of the thrust, that the feedback may be for the bound on turning to hold: 2s/(1 + s²).
    /// </summary>
    private const double TurningReach = 2 * LoopProof.TurningSlope / (1 + (LoopProof.TurningSlope * LoopProof.TurningSlope));

    private readonly Allowances allowed;
    private readonly LoopDelays delays;
    private readonly OperatingBox envelope;
    private readonly Vigour? cap;
    private readonly double acceleration, jerk, thrustSwing, turning, latency, motorLead;

    /// <param name="certificate">Gives the envelope.</param>
    /// <param name="settings">Gives the vehicle.</param>
    /// <param name="budget">Gives the tubes.</param>
    /// <param name="capped">Whether the plan is still being made, and must keep to the vigour that the budget assumes.</param>
    public LoopDemand(OnboardCertificate certificate, ControllerSettings settings, TubeBudget budget, bool capped)
        : base(settings.Drag, certificate.Gravity)
    {
        allowed = budget.Allowed;
        delays = budget.Slowest;
        envelope = certificate.StatedEnvelope;
        cap = capped ? settings.Vigour : null;
        acceleration = budget.Room(LoopOutput.Acceleration);
        jerk = budget.Room(LoopOutput.Jerk);
        thrustSwing = budget.Room(LoopOutput.Thrust);
        turning = budget.Room(LoopOutput.Turning);
        latency = settings.Tolerances.Latency;

        // Motors that are slower than the rate loop are asked for more than the commanded vector, to keep up with it.
        motorLead = PortableMath.Max(settings.ThrustLag - settings.Lead, 0);
    }

    /// <summary>
    /// The rate is half a rad/s under the controller's limit, which is left for correcting the plan's own errors.
    /// </summary>
    public override OperatingBox Allowed => Box(
        new Extent(ControllerSettings.DefaultMinThrust, Extent.Huge),
        ThrustCone.SteepestTilt, Extent.Huge / 2, LoopProof.TurningRate);

    public override OperatingBox Near(in ReferencePoint point, in MotionRadii radii)
    {
        Steady steady = SteadyNear(point, radii);
        double least = steady.Down.Low;
        if (!PortableMath.IsFinite(least + steady.Level + steady.Rate) || least <= acceleration)
        {
            return Boundless;
        }

        // The ball of the feedback reaches farthest from the vertical about the low outer corner of the steady thrust.
        double corner = new Vec3(steady.Level, 0, least).Length;
        double tilt = PortableMath.Atan2(steady.Level, least) + PortableMath.Asin(acceleration / corner);

        // The rate of tilt is |j⊥|/τ. The largest jerk and the least thrust cannot come together, which Turning allows for.
        double rate = (jerk + steady.Rate) / (least - acceleration);
        if (acceleration <= TurningReach * least)
        {
            rate = PortableMath.Min(rate, ((LoopProof.TurningRate * turning) + steady.Rate) / least);
        }

        Extent thrust = new Extent(least, steady.Most).Widened(Swing(steady));
        return Box(thrust, tilt, jerk + steady.Rate, rate);
    }

    /// <summary>
    /// The limits of <see cref="Near"/> as shares, each of which is 1 at its limit and grows smoothly with the feedback, for a
    /// search to follow: of the most thrust; of the least thrust or the rate of tilt; and of the tilt.
    /// </summary>
    public Vec3 Shares(in ReferencePoint point, in MotionRadii radii, double fullThrust)
    {
        Steady steady = SteadyNear(point, radii);
        double least = PortableMath.Max(steady.Down.Low, ControllerSettings.DefaultMinThrust), swing = Swing(steady);
        double turns = PortableMath.Min(
            acceleration + ((jerk + steady.Rate) / LoopProof.TurningRate),
            PortableMath.Max(turning + (steady.Rate / LoopProof.TurningRate), acceleration / TurningReach));
        return new Vec3(
            (steady.Most + swing) / fullThrust,
            PortableMath.Max(ControllerSettings.DefaultMinThrust + swing, turns) / least,
            (acceleration + (steady.Level * PortableMath.Cos(ThrustCone.SteepestTilt)))
                / (least * PortableMath.Sin(ThrustCone.SteepestTilt)));
    }

    /// <summary>
    /// The plan, leaning into the slow push, must lie in the certificate's envelope, where its own law does the flying.
    /// </summary>
    public override double Strain(in ReferencePoint point, in MotionRadii radii, out PlanLimit limit)
    {
        Steady steady = SteadyNear(point, radii);
        double widest = PortableMath.Min(
            PortableMath.Min(-envelope.Phi.Low, envelope.Phi.High), PortableMath.Min(-envelope.Theta.Low, envelope.Theta.High));
        double strain = !(steady.Down.Low > 0 && widest > 0) ? Extent.Huge : PortableMath.Max(
            PortableMath.Atan2(steady.Level, steady.Down.Low) / widest,
            PortableMath.Max(envelope.Tau.Low / steady.Down.Low, steady.Most / envelope.Tau.High));
        double vigour = cap is null ? 0 : PortableMath.Max(
            (point.AccelerationNed.Length + radii.Acceleration) / cap.Acceleration,
            (point.JerkNed.Length + radii.Jerk) / cap.Jerk);
        limit = vigour > strain ? PlanLimit.Vigour : PlanLimit.Envelope;
        return PortableMath.Max(strain, vigour);
    }

    public override PlanLimit FirstPassed(in OperatingBox demand) =>
        !Allowed.Tau.Contains(demand.Tau) ? PlanLimit.LeastThrust
        : !Allowed.Phi.Contains(demand.Phi) ? PlanLimit.Tilt
        : !Allowed.PhiDot.Contains(demand.PhiDot) ? PlanLimit.TiltRate
        : PlanLimit.None;

    private static OperatingBox Box(in Extent thrust, double tilt, double thrustRate, double tiltRate) => new()
    {
        Tau = thrust,
        Phi = Extent.Around(0, tilt),
        Theta = Extent.Around(0, tilt),
        TauDot = Extent.Around(0, thrustRate),
        PhiDot = Extent.Around(0, tiltRate),
        ThetaDot = Extent.Around(0, tiltRate),
    };

    /// <summary>
    /// How far the commanded vector's size, or the thrust, can be from the steady one: by the feedback, and by what the plan asks
    /// of the motors for their lag and for drag along their axis.
    /// </summary>
    private double Swing(in Steady steady) => PortableMath.Max(
        acceleration, thrustSwing + (motorLead * steady.Rate) + (PortableMath.Abs(Drag.AxialExcess) * steady.Speed));

    /// <summary>Bounds <see cref="PlannedThrust.Led"/> at any latency up to the longest, with any slow push.</summary>
    private Steady SteadyNear(in ReferencePoint point, in MotionRadii radii)
    {
        ThrustBalls near = ThrustNear(point, radii);
        Vec3 snap = point.SnapNed, led = near.Force.Plus(delays.Lead, near.Rate).Plus(-delays.Moment, snap);
        double radius = near.Radius + (delays.Lead * near.RateRadius) + (delays.Moment * radii.Snap);

        return new Steady
        {
            Down = Extent.Around(led.Z, radius + Sooner(near.Rate.Z, snap.Z) + allowed.SlowVertical),
            Level = led.LevelLength + radius + Sooner(near.Rate.Length, snap.Length) + allowed.SlowLevel,
            Rate = near.Rate.Plus(-delays.Lead, snap).Length + near.RateRadius + (delays.Lead * radii.Snap)
                + (latency * snap.Length),
            Speed = near.Speed,
        };
    }

    /// <summary>For each second less of latency, the lead is as much shorter, and the moment by at most the lead.</summary>
    private double Sooner(double rate, double snap) =>
        latency * (PortableMath.Abs(rate) + (delays.Lead * PortableMath.Abs(snap)));

    /// <summary>
    /// The commanded thrust vector without the feedback: its vertical part, its level part, and the plan's rate.
    /// </summary>
    private struct Steady
    {
        public Extent Down;
        public double Level, Rate, Speed;

        public readonly double Most => new Vec3(Level, 0, Down.High).Length;
    }
}
