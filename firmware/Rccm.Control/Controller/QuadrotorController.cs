namespace Rccm.Control;

/// <summary>
/// The tube-certified tracking controller of Zhao et al. (arXiv 2109.04453), with what a real vehicle needs besides: a lead
/// against lag, drag feed-forward and two bounded observers. A state and a reference go in; thrust and body rates come out.
/// It has no clock and no I/O, allocates nothing once it is made, and belongs to one thread at a time.
/// </summary>
public sealed class QuadrotorController
{
    /// <summary>A longer tick, in seconds, is taken as this long, so that a stall cannot throw the integrator.</summary>
    private const double LongestTick = 0.1;

    /// <summary>The longest lead or lag, in seconds, that a first-order prediction can sensibly cover.</summary>
    private const double LongestLag = 1;

    /// <summary>A coordinate or derivative past this is damaged data, and its square must not reach the observers.</summary>
    private const double LargestValue = 1e8;

    private readonly ControllerSettings settings;
    private readonly QuadrotorLaw law;
    private readonly double gravity, reach;
    private readonly GuaranteeMonitor monitor;
    private readonly RateShaper shaper;
    private readonly ThrustIntegrator thrust = new();
    private readonly RateObserver disturbance, velocityOffset;
    private double lead, thrustLag, maxThrust;
    private ModelState present;
    private NominalPoint nominal;

    /// <summary>Makes a controller that starts from the thrust of a hover.</summary>
    /// <exception cref="System.ArgumentException">A setting is out of range.</exception>
    public QuadrotorController(OnboardCertificate certificate, ControllerSettings settings)
        : this(certificate, settings, certificate.CreateLaw())
    {
    }

    /// <summary>With another law in place of the certificate's own: a baseline, the min-norm law, or native code.</summary>
    internal QuadrotorController(OnboardCertificate certificate, ControllerSettings settings, QuadrotorLaw law)
    {
        this.settings = settings.CheckedCopy();
        this.law = law;
        Lead = settings.Lead;
        ThrustLag = settings.ThrustLag;
        MaxThrust = settings.MaxThrust;
        gravity = certificate.Gravity;
        monitor = new GuaranteeMonitor(certificate, settings.DisturbanceBound);
        reach = PortableMath.Max(settings.MaxPositionError, 2 * PositionTube);
        shaper = new RateShaper(this.settings, certificate.StatedEnvelope);
        disturbance = new RateObserver(settings.EstimateBandwidth, settings.EstimateLimit, settings.EstimateRateLimit);
        velocityOffset = new RateObserver(settings.OffsetBandwidth, settings.OffsetLimit, Extent.Huge);
        Reset(gravity);
    }

    /// <summary>The radius of the position tube, in m, at the disturbance bound of the settings.</summary>
    public double PositionTube => monitor.Limits.PositionTube;

    /// <summary>μ·w̄²/λ: the most energy that a certified tick can have.</summary>
    public double EnergyBound => monitor.Limits.EnergyBound;

    /// <summary>
    /// Whether the observers learn wind, thrust error and velocity offset. Set it only in free flight: the ground is a force too.
    /// While it is off they keep what they have.
    /// </summary>
    public bool ObserversRunning { get; set; }

    internal double Lead
    {
        get => lead;
        set => lead = ControllerSettings.Require(value, 0, LongestLag, nameof(Lead));
    }

    internal double ThrustLag
    {
        get => thrustLag;
        set => thrustLag = ControllerSettings.Require(value, 0, LongestLag, nameof(ThrustLag));
    }

    internal double MaxThrust
    {
        get => maxThrust;
        set => maxThrust = ControllerSettings.Require(value, settings.MinThrust, LargestValue, nameof(MaxThrust));
    }

    /// <summary>The nine states at the last tick, without lead and with the velocity offset taken out.</summary>
    internal ModelState State => present;

    /// <summary>x*, u* and w* at the last tick, without lead.</summary>
    internal NominalPoint Nominal => nominal;

    /// <summary>The law's (τ̇, φ̇, θ̇) at the last tick, before any limit.</summary>
    internal Vec3 Input { get; private set; }

    /// <summary>How often the last tick's geodesic evaluated the metric.</summary>
    internal int Evaluations { get; private set; }

    /// <summary>The part of w* that is estimated, which leaves out drag.</summary>
    internal Vec3 DisturbanceEstimateNed => disturbance.Estimate;

    /// <summary>What is added to the reported velocity to make it the slope of the reported position.</summary>
    internal Vec3 VelocityOffsetNed => velocityOffset.Estimate;

    private Extent ThrustRange => new(settings.MinThrust, maxThrust);

    /// <summary>Starts afresh from a thrust per unit mass, in m/s², and forgets what the observers have learnt.</summary>
    public void Reset(double initialThrust)
    {
        thrust.Reset(ThrustRange.Clamp(PortableMath.IsFinite(initialThrust) ? initialThrust : gravity));
        disturbance.Reset();
        velocityOffset.Reset();
        law.Reset();
    }

    /// <summary>Runs one tick.</summary>
    /// <param name="estimate">The vehicle's state now.</param>
    /// <param name="reference">Where it should be now.</param>
    /// <param name="dt">Seconds since the last tick, which is also how long the command is expected to be held.</param>
    public ControlOutput Step(in StateEstimate estimate, in ReferencePoint reference, double dt)
    {
        if (!IsUsable(estimate, reference, dt))
        {
            return Coast();
        }

        if (dt > LongestTick)
        {
            SkipJump();
            dt = LongestTick;
        }

        Quat quaternion = estimate.Attitude.Normalized();
        var attitude = new XyzAttitude(quaternion);
        Observe(estimate, attitude.Axis, dt);
        nominal = NominalPoint.From(reference, gravity, settings.Drag, disturbance.Estimate, disturbance.EstimateRate);

        ModelState seen = present;
        NominalPoint target = nominal;
        if (lead > 0)
        {
            Vec3 angleRates = attitude.AngleRates(estimate.RatesFrd);
            seen = Led(angleRates);
            target = nominal.Led(lead);
            attitude = attitude.Turned(seen.Axis, lead * angleRates.Z);
        }

        bool far = PullWithinReach(ref seen, target.State.PositionNed);
        LawResult control = law.Control(seen, target, dt, out Vec3 input);
        if (!input.IsFinite)
        {
            return Coast();
        }

        LawResult now = lead > 0 || far ? law.Measure(present, nominal.State) : control;
        Input = input;
        Evaluations = control.Evaluations;

        bool free = thrust.Step(input.X, dt, lead, thrustLag, ThrustRange);
        Vec3 ratesFrd = shaper.RatesFrd(attitude, seen, input, shaper.YawRate(quaternion, reference), out bool limited);
        GuaranteeFaults faults = control.Faults | monitor.Judge(present, nominal, now)
            | (far || limited || !free ? GuaranteeFaults.Saturated : 0);
        return new ControlOutput(thrust.Command, ratesFrd, now.Energy, faults);
    }

    /// <summary>Tells the observers that the estimate has jumped, so that they do not take the jump for motion.</summary>
    internal void SkipJump()
    {
        disturbance.Hold();
        velocityOffset.Hold();
    }

    private static bool IsUsable(in StateEstimate estimate, in ReferencePoint reference, double dt)
    {
        double squares = estimate.PositionNed.LengthSquared + estimate.VelocityNed.LengthSquared + estimate.RatesFrd.LengthSquared
            + reference.PositionNed.LengthSquared + reference.VelocityNed.LengthSquared + reference.AccelerationNed.LengthSquared
            + reference.JerkNed.LengthSquared + reference.SnapNed.LengthSquared
            + (reference.Yaw * reference.Yaw) + (reference.YawRate * reference.YawRate) + (dt * dt);
        return PortableMath.IsFinite(squares) && squares < LargestValue * LargestValue && dt >= 0 && estimate.Attitude.IsAttitude;
    }

    private ControlOutput Coast()
    {
        SkipJump();
        law.Reset();
        return new ControlOutput(ThrustRange.Clamp(thrust.Present), Vec3.Zero, Extent.Huge, GuaranteeFaults.InvalidInput);
    }

    /// <summary>Updates the observers and the present state. The rates between two ticks are those at the middle.</summary>
    private void Observe(in StateEstimate estimate, in ThrustAxis axis, double dt)
    {
        ModelState last = present;
        present = new ModelState(estimate.PositionNed, estimate.VelocityNed + velocityOffset.Estimate, thrust.Present, axis);
        if (!ObserversRunning)
        {
            SkipJump();
            return;
        }

        Vec3 velocity = 0.5 * (last.VelocityNed + present.VelocityNed);
        Vec3 acceleration = new Vec3(0, 0, gravity).Plus(-0.5, last.ThrustNed + present.ThrustNed);
        velocityOffset.Update(estimate.PositionNed, velocity - velocityOffset.Estimate, dt);
        disturbance.Update(present.VelocityNed, acceleration + settings.Drag.AccelerationNed(velocity, axis.DownNed), dt);
    }

    /// <summary>
    /// x + T·ẋ, from the measured rates. Behind a first-order lag T, its angles move at exactly the commanded rates.
    /// </summary>
    private ModelState Led(Vec3 angleRates) => new(
        present.PositionNed.Plus(lead, present.VelocityNed),
        present.VelocityNed.Plus(lead, new Vec3(0, 0, gravity) - present.ThrustNed + nominal.DisturbanceNed),
        new Vec3(thrust.Led, present.Attitude.Y + (lead * angleRates.X), present.Attitude.Z + (lead * angleRates.Y)));

    private bool PullWithinReach(ref ModelState state, Vec3 targetNed)
    {
        Vec3 error = state.PositionNed - targetNed;
        bool far = error.LengthSquared > reach * reach;
        state.PositionNed = far ? targetNed + error.Limited(reach) : state.PositionNed;
        return far;
    }
}
