namespace Rccm.Control;

/// <summary>
/// The loop that flies, and the one owner of its parts: the disturbance observers and the Smith predictor, the law, the axis
/// follower, the thrust estimate, the tube's budget and the monitor of its conditions. Data goes through them one way, in that
/// order, and what others may know of a tick is in <see cref="Readings"/>. docs/guarantee.md has the equations.
/// </summary>
internal sealed class TrackingLoop
{
    /// <summary>
    /// A position error is fed back as no more than this many metres, or this many tubes if that is more, so that a far
    /// reference is approached at a walk and not with a lunge.
    /// </summary>
    private const double LeastReach = 0.6, ReachInTubes = 1.5;

    public readonly TubeBudget Budget;

    private readonly ControllerSettings settings;
    private readonly LoopGains gains;
    private readonly double gravity, reach;
    private readonly Predictor predictor;
    private readonly LeashedLaw law;
    private readonly ThrustEstimate thrustGain;
    private readonly AxisFollower follower;
    private readonly LoopMonitor monitor;

    /// <summary>What the certificate and the vehicle rule out on every tick.</summary>
    private readonly GuaranteeFaults standing;
    private LoopDelays delays;
    private bool started;

    /// <summary>c and ċ: the commanded acceleration and jerk beyond the plan's.</summary>
    private Vec3 feedback, jerk;

    /// <summary>The (τ̇, φ̇, θ̇) of the commanded thrust vector.</summary>
    private Vec3 input;

    public TrackingLoop(OnboardCertificate certificate, ControllerSettings settings, QuadrotorLaw law)
    {
        this.settings = settings;
        MaxThrust = settings.MaxThrust;
        gravity = certificate.Gravity;
        gains = certificate.Gains;
        Budget = new TubeBudget(certificate, settings);
        reach = PortableMath.Max(LeastReach, ReachInTubes * Budget.AboutEstimate);
        predictor = new Predictor(gains, gravity);
        thrustGain = new ThrustEstimate(Budget.Allowed, gravity);
        follower = new AxisFollower(settings.MaxTiltRate);
        this.law = new LeashedLaw(law, gains, gravity);
        monitor = certificate.CoversLoop
            ? new GuaranteeMonitor(certificate, settings, Budget)
            : new ModelMonitor(certificate, Budget.Allowed.WholeWind);
        standing = (certificate.IsProved ? 0 : GuaranteeFaults.Unproved)
            | (Budget.Unfit == PlanLimit.None ? 0 : GuaranteeFaults.ReferenceOutsideEnvelope);
        Reset(gravity, 1, 0, 0);
    }

    /// <inheritdoc cref="LoopMonitor.EnergyBound"/>
    public double EnergyBound => monitor.EnergyBound;

    /// <summary>For the time before a plan begins: the wind is guessed at the start, and thrust is learnt quickly.</summary>
    public bool Trimming { get; set; }

    /// <summary>The least upward thrust to ask for, in m/s², where that is more than the settings' least thrust.</summary>
    public double LeastLift { get; set; }

    /// <summary>The most to command, and the last command, in m/s² by the vehicle's own thrust curve.</summary>
    public double MaxThrust { get; set; }

    /// <inheritdoc cref="MaxThrust"/>
    public double Thrust { get; private set; }

    public LoopReadings Readings => new()
    {
        DisturbanceNed = predictor.Wind.Disturbance,
        OffsetNed = predictor.Offset.Disturbance,
        VelocityInnovationNed = predictor.Wind.Innovation,
        PositionInnovationNed = predictor.Offset.Innovation,
        AccelerationNed = predictor.AccelerationNed,
        TiltResidualNed = predictor.TiltResidual,
        CorrectionNed = follower.CorrectionNed,
        Attitude = law.State.Attitude,
        Input = input,
        ThrustGain = thrustGain.Gain,
        IsSettled = monitor.IsSettled,
        IsLeashed = law.IsHeld,
    };

    /// <summary>Starts afresh.</summary>
    /// <param name="initialThrust">What the vehicle has now, in m/s².</param>
    /// <param name="measuredGain">Its thrust over its file's, if a lift-off has measured that, or else 1.</param>
    /// <param name="uplink">The seconds that a command takes to arrive.</param>
    /// <param name="stateAge">The usual age of a state.</param>
    public void Reset(double initialThrust, double measuredGain, double uplink, double stateAge)
    {
        Thrust =
            PortableMath.Clamp(PortableMath.IsFinite(initialThrust) ? initialThrust : gravity, settings.MinThrust, MaxThrust);
        delays = new LoopDelays(settings.Lead, settings.RateDelay, uplink + (settings.Period / 2), stateAge);
        started = false;
        predictor.Reset();
        thrustGain.Reset(measuredGain);
        law.Reset();
    }

    /// <summary>Tells the observers that the estimate has jumped, so that they do not take the jump for motion.</summary>
    public void SkipJump()
    {
        predictor.Hold();
        Unsettle();
    }

    /// <summary>For a tick that has no usable input.</summary>
    public void SkipTick()
    {
        SkipJump();
        law.Reset();
    }

    /// <summary>Tells the monitor that a condition which it cannot see has been broken, so that its wait starts again.</summary>
    public void Unsettle() => monitor.Interrupt(GuaranteeFaults.Settling);

    /// <param name="estimate">The vehicle's state now.</param>
    /// <param name="reference">Where it should be now.</param>
    /// <param name="observing">Whether the thrust estimate may learn from this tick.</param>
    /// <param name="dt">Seconds since the last tick.</param>
    public ControlOutput Step(in StateEstimate estimate, in ReferencePoint reference, bool observing, double dt)
    {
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
        predictor.Step(seen, reference.Before(delays.Age), plan.Resistance, feedback, delays, elapsed);
        bool limited = Steer(predictor.Error, plan, elapsed, dt, out Vec3 force);
        limited |= Throttle(plan, reference.VelocityNed, observing, elapsed);
        Vec3 tilting = follower.Step(seen, force, plan.LedRate - jerk, delays, elapsed);

        if (first)
        {
            monitor.Begin(predictor.Error, guessed: Trimming);
        }

        GuaranteeFaults faults = monitor.Judge(
            predictor, law, jerk - jerkBefore, limited || follower.IsLimited ? GuaranteeFaults.Saturated : 0, elapsed);

        // The last check, which rests on no condition.
        bool inTube = (estimate.PositionNed - reference.PositionNed).Length <= Budget.AboutEstimate
            && new Extent(-Extent.Huge, EnergyBound).Contains(law.Result.Energy);
        faults |= standing | (law.Result.Faults & GuaranteeFaults.Unproved) | (inTube ? 0 : GuaranteeFaults.OutsideTube);
        Vec3 ratesFrd = new(tilting.X, tilting.Y, AxisFollower.YawRate(seen.Attitude, reference));
        return new ControlOutput(Thrust, ratesFrd, law.Result.Energy, faults);
    }

    /// <summary>Takes up the vehicle's own thrust and rates, as if they had been commanded.</summary>
    private void Begin(in StateEstimate seen, in PlannedThrust plan)
    {
        started = true;
        jerk = default;
        feedback = plan.Force.Plus(-Thrust, seen.Attitude.DownNed);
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
        Vec3 wanted = law.Jerk(error, plan, predictor.Wind.Disturbance, dt).Plus(-gains.FeedThrough, predictor.Wind.Innovation);

        // The error was predicted as if the last jerk had been held. By the trapezoid rule it moves on with the new one too, and
        // that is solved for here, so that the loop is the continuous one of the theorem to second order in dt.
        double half = elapsed / 2;
        Vec3 k = gains.Feedback, change = (wanted - jerk) / (1 + (half * (k.Z + (half * (k.Y + (half * k.X))))));
        Vec3 before = feedback.Plus(-elapsed, jerk);
        force = plan.Led - feedback.Plus(half, change);
        double most = PortableMath.Max(MaxThrust * thrustGain.Gain, settings.MinThrust);
        bool outside = ThrustCone.Limit(ref force, new Extent(PortableMath.Clamp(LeastLift, settings.MinThrust, most), most));

        // Only the motion that the cone allowed is commanded, so nothing winds up against it.
        jerk = outside && elapsed > 0 ? (plan.Led - force - before) / elapsed : jerk + change;
        feedback = plan.Led - force;
        predictor.Feedback.Amend(feedback);
        input = law.State.Axis.InputFor(law.State.Attitude.X, plan.LedRate - jerk);
        return far || outside;
    }

    /// <summary>
    /// Commands the thrust that the model has when the command arrives, and leads it by the motors' own lag, so that thrust and
    /// tilt move together. True if a limit cut in.
    /// </summary>
    private bool Throttle(in PlannedThrust plan, in Vec3 velocityNed, bool observing, double elapsed)
    {
        thrustGain.Update(predictor.Wind.Disturbance.Z / gravity, Trimming, observing ? elapsed : 0);

        DelayModel.Progress c = predictor.Feedback.Behind(delays.RateDelay);
        Vec3 force = plan.Force.Plus(delays.Uplink, plan.Rate) - c.Reached;
        double size = force.Length;
        Vec3 axis = size > 0 ? force / size : new Vec3(0, 0, 1);
        double wanted = size + (settings.ThrustLag * axis.Dot(plan.Rate.Plus(-gains.ThrustLead, c.Rate)))
            - (settings.Drag.AxialExcess * axis.Dot(velocityNed));
        Thrust = PortableMath.Clamp(wanted / thrustGain.Gain, settings.MinThrust, MaxThrust);
        return Thrust != wanted / thrustGain.Gain;
    }
}
