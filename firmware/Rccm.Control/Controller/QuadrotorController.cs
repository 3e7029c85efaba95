namespace Rccm.Control;

/// <summary>
/// The whole controller: the tube-certified law of Zhao et al. (arXiv 2109.04453), behind a predictor of lag and delay, with
/// observers of the wind, the thrust and the velocity's offset, and a monitor of the conditions. A state and a reference go in;
/// thrust and body rates come out. It has no clock and no I/O, allocates nothing once it is made, and belongs to one thread at
/// a time.
/// </summary>
public sealed class QuadrotorController
{
    /// <summary>A longer tick, in seconds, is taken as this long, so that a stall cannot throw the integrators.</summary>
    private const double LongestTick = 0.1;

    /// <summary>A coordinate or derivative past this is damaged data, and its square must not reach the observers.</summary>
    private const double LargestValue = 1e8;

    /// <summary>
    /// A position error is fed back as no more than this many metres, or this many tubes if that is more, so that a far
    /// reference is approached at a walk and not with a lunge.
    /// </summary>
    private const double LeastReach = 0.6, ReachInTubes = 1.5;

    /// <summary>With no theorem for the loop, it counts as settled below this share of the energy: half the tube.</summary>
    private const double SettledEnergy = 0.25;

    private readonly ControllerSettings settings;
    private readonly LoopGains gains;
    private readonly double gravity, reach;
    private readonly Predictor predictor;
    private readonly LeashedLaw law;
    private readonly ThrustEstimate thrustGain = new();
    private readonly AxisFollower follower;
    private readonly GuaranteeMonitor? monitor;
    private readonly ModelMonitor? modelMonitor;
    private readonly GuaranteeFaults standing;
    private LoopDelays delays;
    private double maxThrust, thrust;
    private bool started;

    /// <summary>c and ċ: the commanded acceleration and jerk beyond the plan's.</summary>
    private Vec3 feedback, jerk;

    /// <summary>Makes a controller that starts from the thrust of a hover.</summary>
    /// <exception cref="System.ArgumentException">A setting is out of range.</exception>
    public QuadrotorController(OnboardCertificate certificate, ControllerSettings settings)
        : this(certificate, settings, certificate.CreateLaw())
    {
    }

    /// <summary>With another law in place of the certificate's own: a baseline, the min-norm law, or native code.</summary>
    internal QuadrotorController(OnboardCertificate certificate, ControllerSettings settings, QuadrotorLaw law)
    {
        this.settings = settings = settings.CheckedCopy();
        MaxThrust = settings.MaxThrust;
        gravity = certificate.Gravity;
        gains = certificate.Gains;
        Budget = new TubeBudget(certificate, settings);
        reach = PortableMath.Max(LeastReach, ReachInTubes * Budget.AboutEstimate);
        predictor = new Predictor(gains, gravity);
        follower = new AxisFollower(settings.MaxTiltRate);
        this.law = new LeashedLaw(law, gains, gravity);
        monitor = certificate.CoversLoop ? new GuaranteeMonitor(Budget, gains) : null;
        modelMonitor = certificate.CoversLoop ? null : new ModelMonitor(certificate, Budget.Allowed.WholeWind);
        standing = (certificate.IsProved ? 0 : GuaranteeFaults.Unproved)
            | (Budget.CoversLead ? 0 : GuaranteeFaults.ReferenceOutsideEnvelope);

        // On the model, the position tube goes with the root of the energy.
        double bound = certificate.CoversLoop ? Budget.AboutEstimate / certificate.PositionGain : Budget.Allowed.WholeWind;
        EnergyBound = bound * bound * certificate.Mu / certificate.Lambda;
        Reset(gravity);
    }

    /// <summary>
    /// The radius of the position tube, in m, under the conditions of the settings. Unless they state a position error, it is
    /// about the estimate.
    /// </summary>
    public double PositionTube => Budget.Tube;

    /// <summary>The most energy that a certified tick can have.</summary>
    public double EnergyBound { get; }

    /// <summary>
    /// Whether the observers learn wind, thrust error and velocity offset, as the theorem needs. Clear it on the ground, which is
    /// a force too. While it is off they keep what they have.
    /// </summary>
    public bool ObserversRunning { get; set; } = true;

    internal TubeBudget Budget { get; }

    /// <summary>Whether the last tick was fit to begin a plan on.</summary>
    internal bool IsSettled { get; private set; }

    /// <summary>For the time before a plan begins: the wind is guessed at the start, and thrust is learnt quickly.</summary>
    internal bool Trimming { get; set; }

    internal double MaxThrust
    {
        get => maxThrust;
        set => maxThrust = ControllerSettings.Require(value, settings.MinThrust, LargestValue, nameof(MaxThrust));
    }

    /// <summary>The vehicle's thrust over what the commands say, as far as it has been learnt. They allow for it.</summary>
    internal double ThrustGain => thrustGain.Gain;

    /// <summary>The (τ, φ, θ) of the commanded thrust vector at the last tick.</summary>
    internal Vec3 CommandedAttitude => law.State.Attitude;

    /// <summary>Its (τ̇, φ̇, θ̇).</summary>
    internal Vec3 Input { get; private set; }

    /// <inheritdoc cref="AxisFollower.CorrectionNed"/>
    internal Vec3 CorrectionNed => follower.CorrectionNed;

    /// <summary>The law, and what it was last given.</summary>
    internal LeashedLaw Law => law;

    /// <summary>The observers, and what they have measured.</summary>
    internal Predictor Predictor => predictor;

    /// <summary>ŵ: the estimate of all that pushes the vehicle, besides its thrust and its drag along the plan.</summary>
    internal Vec3 DisturbanceEstimateNed => predictor.Wind.Excess;

    /// <summary>Starts afresh from a thrust per unit mass, in m/s², and forgets what the observers have learnt.</summary>
    public void Reset(double initialThrust) => Reset(initialThrust, 0, 0);

    /// <summary>Runs one tick.</summary>
    /// <param name="estimate">The vehicle's state now.</param>
    /// <param name="reference">Where it should be now.</param>
    /// <param name="dt">Seconds since the last tick, which is also how long the command is expected to be held.</param>
    public ControlOutput Step(in StateEstimate estimate, in ReferencePoint reference, double dt)
    {
        if (!IsUsable(estimate, reference, dt))
        {
            SkipJump();
            law.Reset();
            return new ControlOutput(thrust, Vec3.Zero, Extent.Huge, GuaranteeFaults.InvalidInput);
        }

        if (dt > LongestTick || !ObserversRunning)
        {
            SkipJump();
            dt = PortableMath.Min(dt, LongestTick);
        }

        // The loop runs at the instant at which states are sampled, so that their age is a dead time like any other.
        StateEstimate seen = estimate.Before(delays.Age, predictor.AccelerationNed);
        var plan = new PlannedThrust(reference, gravity, settings.Drag, delays);
        bool first = !started;
        if (first)
        {
            Begin(seen, plan);
        }

        Vec3 jerkBefore = jerk;
        double elapsed = first ? 0 : dt;
        feedback = feedback.Plus(elapsed, jerk);
        PredictedError error = predictor.Step(seen, reference.Before(delays.Age), plan.Resistance, feedback, delays, elapsed);
        bool limited = Steer(error, plan, elapsed, dt, out Vec3 force);
        limited |= Throttle(plan, reference.VelocityNed, elapsed);
        Vec3 tilting = follower.Step(seen, force, plan.LedRate - jerk, delays, elapsed);

        if (first)
        {
            monitor?.Begin(error, guessed: Trimming);
        }

        GuaranteeFaults faults = limited || follower.IsLimited ? GuaranteeFaults.Saturated : 0;
        faults = monitor is null
            ? faults | law.Result.Faults | modelMonitor!.Judge(law.Nominal)
            : monitor.Judge(predictor, error, jerk - jerkBefore, faults, elapsed);
        IsSettled = monitor is null ? law.Result.Energy < SettledEnergy * EnergyBound : faults == GuaranteeFaults.None;

        // The last check, which rests on no condition.
        bool inTube = (estimate.PositionNed - reference.PositionNed).Length <= Budget.AboutEstimate
            && new Extent(-Extent.Huge, EnergyBound).Contains(law.Result.Energy);
        faults |= standing | (law.Result.Faults & GuaranteeFaults.Unproved) | (inTube ? 0 : GuaranteeFaults.OutsideTube);
        Vec3 ratesFrd = new(tilting.X, tilting.Y, AxisFollower.YawRate(seen.Attitude, reference));
        return new ControlOutput(thrust, ratesFrd, law.Result.Energy, faults);
    }

    /// <summary>The same over a link: with the seconds that a command takes to arrive, and the usual age of a state.</summary>
    internal void Reset(double initialThrust, double uplink, double stateAge)
    {
        thrust =
            PortableMath.Clamp(PortableMath.IsFinite(initialThrust) ? initialThrust : gravity, settings.MinThrust, maxThrust);
        delays = new LoopDelays(settings.Lead, settings.RateDelay, uplink + (settings.Period / 2), stateAge);
        started = false;
        predictor.Reset();
        thrustGain.Reset();
        law.Reset();
    }

    /// <summary>Tells the observers that the estimate has jumped, so that they do not take the jump for motion.</summary>
    internal void SkipJump()
    {
        predictor.Hold();
        Unsettle();
    }

    /// <summary>Tells the monitor that a condition which it cannot see has been broken, so that its wait starts again.</summary>
    internal void Unsettle() => monitor?.Interrupt(GuaranteeFaults.Settling);

    private static bool IsUsable(in StateEstimate estimate, in ReferencePoint reference, double dt)
    {
        double squares = estimate.PositionNed.LengthSquared + estimate.VelocityNed.LengthSquared + estimate.RatesFrd.LengthSquared
            + reference.PositionNed.LengthSquared + reference.VelocityNed.LengthSquared + reference.AccelerationNed.LengthSquared
            + reference.JerkNed.LengthSquared + reference.SnapNed.LengthSquared
            + (reference.Yaw * reference.Yaw) + (reference.YawRate * reference.YawRate) + (dt * dt);
        return PortableMath.IsFinite(squares) && squares < LargestValue * LargestValue && dt >= 0 && estimate.Attitude.IsAttitude;
    }

    /// <summary>Takes up the vehicle's own thrust and rates, as if they had been commanded.</summary>
    private void Begin(in StateEstimate seen, in PlannedThrust plan)
    {
        started = true;
        jerk = default;
        feedback = plan.Force.Plus(-thrust, seen.Attitude.DownNed);
        predictor.Feedback.Lag = delays.Lag;
        predictor.Feedback.Reset(feedback);
        follower.Reset(seen.RatesFrd, delays.Lag);

        // A vehicle that is taken over from its autopilot is most likely leaning into the wind.
        if (Trimming)
        {
            predictor.Wind.Reset(new Vec3(-feedback.X, -feedback.Y, 0));
        }
    }

    /// <summary>Finds this tick's jerk and commanded thrust vector. True if a limit cut in.</summary>
    private bool Steer(PredictedError error, in PlannedThrust plan, double elapsed, double dt, out Vec3 force)
    {
        bool far = error.Position.LengthSquared > reach * reach;
        error.Position = error.Position.Limited(reach);
        Vec3 wanted = law.Jerk(error, plan, predictor.Wind.Excess, dt).Plus(-gains.Reflex, predictor.Wind.Surprise);

        // The error was predicted as if the last jerk had been held. By the trapezoid rule it moves on with the new one too, and
        // that is solved for here, so that the loop is the continuous one of the theorem to second order in dt.
        double half = elapsed / 2;
        Vec3 k = gains.Feedback, change = (wanted - jerk) / (1 + (half * (k.Z + (half * (k.Y + (half * k.X))))));
        Vec3 before = feedback.Plus(-elapsed, jerk);
        force = plan.Led - feedback.Plus(half, change);
        double most = PortableMath.Max(maxThrust * thrustGain.Gain, settings.MinThrust);
        bool outside = ThrustCone.Limit(ref force, new Extent(settings.MinThrust, most));

        // Only the motion that the cone allowed is commanded, so nothing winds up against it.
        jerk = outside && elapsed > 0 ? (plan.Led - force - before) / elapsed : jerk + change;
        feedback = plan.Led - force;
        predictor.Feedback.Amend(feedback);
        Input = law.State.Axis.InputFor(law.State.Attitude.X, plan.LedRate - jerk);
        return far || outside;
    }

    /// <summary>
    /// Commands the thrust that the model has when the command arrives, and leads it by the motors' own lag, so that thrust and
    /// tilt move together. True if a limit cut in.
    /// </summary>
    private bool Throttle(in PlannedThrust plan, in Vec3 velocityNed, double elapsed)
    {
        double down = predictor.Wind.Excess.Z;
        bool beyond = PortableMath.Abs(down) > Budget.Allowed.Fast + Budget.Allowed.SlowVertical;
        thrustGain.Update(down / gravity, Trimming, beyond, ObserversRunning ? elapsed : 0);

        Pipeline.Progress c = predictor.Feedback.Behind(delays.RateDelay);
        Vec3 force = plan.Force.Plus(delays.Uplink, plan.Rate) - c.Reached;
        double size = force.Length;
        Vec3 axis = size > 0 ? force / size : new Vec3(0, 0, 1);
        double wanted =
            size + (settings.ThrustLag * axis.Dot(plan.Rate - c.Rate)) - (settings.Drag.AxialExcess * axis.Dot(velocityNed));
        thrust = PortableMath.Clamp(wanted / thrustGain.Gain, settings.MinThrust, maxThrust);
        return thrust != wanted / thrustGain.Gain;
    }
}
