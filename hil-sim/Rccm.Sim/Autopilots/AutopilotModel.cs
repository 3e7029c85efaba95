using Rccm.Formats;
using Rccm.Formats.Text;
using Rccm.Mavlink;
using Rccm.Sim.Autopilots.Control;
using Rccm.Sim.Autopilots.Protocol;
using Rccm.Sim.Geometry;
using Rccm.Sim.Physics;
using Rccm.Sim.Sensors;

namespace Rccm.Sim.Autopilots;

/// <summary>What both autopilots' modes come down to.</summary>
internal enum FlightMode
{
    /// <summary>A pilot with the sticks centred: Position on PX4, LOITER on ArduCopter.</summary>
    Pilot,
    Hold,
    Return,
    Land,

    /// <summary>Offboard or GUIDED.</summary>
    Companion,
}

/// <summary>What all autopilots share: arming, modes, landing, the inner loops. Their habits are in the subclasses.</summary>
internal abstract class AutopilotModel
{
    /// <summary>The second parameter that forces a disarm in the air.</summary>
    private const float ForceCode = 21196;

    /// <summary>Below this command a vehicle on the ground counts as landed, after that many microseconds.</summary>
    private const double LandedCommand = 0.09;
    private const long LandedMicros = 500_000;

    /// <summary>The least share of the rotors' strength for which the rate loop makes up.</summary>
    private const double WeakestPack = 0.25;

    private readonly RateController rates;
    private readonly Mixer mixer;
    private long armedMicros, lastPushMicros, idleSinceMicros;
    private bool hasFlown, idlingUp;

    protected AutopilotModel(AutopilotSettings settings, Airframe airframe, long seed, AutopilotTraits traits)
    {
        (Settings, Airframe, Traits) = (settings, airframe, traits);
        Period = Micros.ToSeconds(traits.LoopMicros);
        Parameters = new(bytewise: traits.Brand == MavAutopilot.Px4);
        Estimator = new(settings.EstimatorError, settings.Accuracy, new Noise(seed, "estimator"));
        Position = new(airframe.Vehicle, Period);
        rates = new(airframe.Vehicle, Period, integrates: settings.Kind != AutopilotKind.Ideal);
        mixer = new(airframe.Vehicle);
        HomeNed = airframe.State.PositionNed;
    }

    public AutopilotSettings Settings { get; }

    public AutopilotTraits Traits { get; }

    public Airframe Airframe { get; }

    public Estimator Estimator { get; }

    public ParameterStore Parameters { get; }

    public long NowMicros { get; private set; }

    public bool Booted => NowMicros >= Micros.From(Settings.BootSeconds);

    /// <summary>The button on the vehicle that keeps it from arming until someone presses it.</summary>
    public bool SafetySwitchOn { get; set; }

    public bool ChecksPass => !SafetySwitchOn && NowMicros >= Micros.From(Settings.BootSeconds + Settings.ChecksSeconds);

    public bool Armed { get; private set; }

    public bool Landed { get; private set; } = true;

    /// <summary>The mode that is being flown.</summary>
    public FlightMode Mode { get; private set; } = FlightMode.Pilot;

    public virtual bool InFailsafe => false;

    public Vector3D HomeNed { get; private set; }

    /// <summary>The mode as HEARTBEAT reports it.</summary>
    public abstract uint CustomMode { get; }

    protected double Period { get; }

    protected abstract bool ModeCanArm { get; }

    protected double SecondsArmed => Micros.ToSeconds(NowMicros - armedMicros);

    protected PositionController Position { get; }

    public static AutopilotModel Create(AutopilotSettings settings, Airframe airframe, long seed)
    {
        AutopilotModel model = settings.Kind == AutopilotKind.Ardupilot
            ? new ArduCopterModel(settings, airframe, seed)
            : new Px4Model(settings, airframe, seed);
        foreach ((string name, double value) in settings.Parameters)
        {
            Parameter parameter = model.Parameters.Find(name) ?? throw new InputException(
                $"This autopilot model has no parameter {NumberText.Quote(name)}. "
                + Suggestion.For(name, model.Parameters.All.Select(known => known.Name)));
            parameter.Value = value;
        }

        return model;
    }

    /// <summary>Runs one period of the autopilot's main loop.</summary>
    public void Loop(long nowMicros)
    {
        NowMicros = nowMicros;
        if (nowMicros % Traits.EstimatorMicros == 0)
        {
            Estimator.Sample(Airframe.State with { RatesFrd = Airframe.GyroFrd }, nowMicros);
        }

        Supervise();
        RateSetpoint setpoint = Armed ? Guide() : default;
        if (!Armed || !double.IsFinite(setpoint.ThrustShare + setpoint.RatesFrd.Length))
        {
            setpoint = default;
        }

        bool mayIntegrate = !Airframe.OnGround && !mixer.Saturated;
        Vector3D torque = rates.Torque(nowMicros, setpoint.RatesFrd, Airframe.State.RatesFrd, mayIntegrate);

        // The file states the rate loop's response, so it is kept whatever a drained or sagging pack takes from the rotors.
        double strength = Math.Max(WeakestPack, Airframe.Power.VoltageRatio * Airframe.Power.VoltageRatio);
        Airframe.Power.Demand = mixer.Mix(setpoint.ThrustShare, torque / strength);
        DetectLanding(setpoint.ThrustShare);
    }

    public abstract void Accept(in SetAttitudeTarget setpoint);

    /// <summary>Carries out a command and acknowledges it.</summary>
    public abstract void Obey(in CommandLong command, Replies replies);

    /// <summary>The bytes a second to which the autopilot slows its streams on a serial line.</summary>
    public virtual double StreamBudget(int baud) => baud / 10.0;

    /// <summary>The shortest interval, in microseconds, for which a request for a stream is not denied.</summary>
    public virtual double ShortestRequest => 0;

    /// <summary>Hears the heartbeat of another component, of this system.</summary>
    public virtual void HearFrom(byte system)
    {
    }

    /// <summary>A pilot arms, climbs to a height and hovers there.</summary>
    public void PilotTakesOff(double height)
    {
        Select(FlightMode.Pilot);
        SetArmed(true);
        Position.TargetNed = Airframe.State.PositionNed with { Z = -height };
    }

    /// <summary>A pilot or a ground station arms in whichever mode is set. Returns whether the autopilot agreed.</summary>
    public bool PilotArms()
    {
        SetArmed(Armed || (ChecksPass && ModeCanArm));
        return Armed;
    }

    public void PilotDisarms() => SetArmed(false);

    /// <summary>A pilot raises the throttle a little, on the ground, and the autopilot takes that for flight.</summary>
    public void PilotIdlesUp() => idlingUp = true;

    public bool PilotSelects(FlightMode mode) => Select(mode);

    public void PilotTakesOver() => Select(FlightMode.Pilot);

    /// <summary>A pilot flips the switch to Offboard or GUIDED. Returns whether the autopilot agreed.</summary>
    public bool PilotEngagesCompanion() => Select(FlightMode.Companion);

    /// <summary>A deliberate choice of mode, by a command or a switch. Returns false if it is refused.</summary>
    protected abstract bool Select(FlightMode mode);

    /// <summary>Applies timeouts, once a loop.</summary>
    protected virtual void Supervise()
    {
    }

    protected virtual void OnDisarm()
    {
    }

    protected abstract RateSetpoint FollowCompanion();

    /// <summary>How long the autopilot stays armed on the ground.</summary>
    protected abstract double SecondsToDisarm(bool hasFlown);

    protected void Enter(FlightMode mode)
    {
        if (mode != Mode)
        {
            (Mode, idlingUp) = (mode, false);
            Position.Engage(Airframe.State);
        }
    }

    protected MavResult ArmOrDisarm(in CommandLong command, MavResult refusal)
    {
        bool arm = command.Param1 > 0.5;
        bool allowed = arm ? Armed || (ChecksPass && ModeCanArm) : Landed || command.Param2 == ForceCode;
        if (allowed)
        {
            SetArmed(arm);
        }

        return allowed ? MavResult.Accepted : refusal;
    }

    /// <summary>Holds the target, but does not take off unless that is above the ground.</summary>
    protected RateSetpoint HoldPosition() =>
        Landed && Position.TargetNed.Z > Airframe.State.PositionNed.Z - 0.2 ? default : Position.Hold(Airframe.State);

    private RateSetpoint Guide() => Mode switch
    {
        FlightMode.Companion => FollowCompanion(),
        FlightMode.Land or FlightMode.Return when Airframe.OnGround => default,
        FlightMode.Land => Position.Land(Airframe.State),
        FlightMode.Return => Position.Return(Airframe.State, HomeNed),
        _ => HoldPosition(),
    };

    private void SetArmed(bool armed)
    {
        if (armed && !Armed)
        {
            (HomeNed, armedMicros, idleSinceMicros, hasFlown) = (Airframe.State.PositionNed, NowMicros, NowMicros, false);
            Position.Engage(Airframe.State);
        }

        bool disarming = Armed && !armed;
        Armed = armed;
        if (disarming)
        {
            OnDisarm();
        }
    }

    /// <summary>Like the real detectors, this one takes thrust for flight, even while the legs are still on the ground.</summary>
    private void DetectLanding(double thrustShare)
    {
        if (!Airframe.OnGround || (idlingUp && Armed) || thrustShare > Airframe.Vehicle.Thrust.Share(LandedCommand))
        {
            (lastPushMicros, Landed, hasFlown) = (NowMicros, false, true);
        }
        else if (!Landed && NowMicros - lastPushMicros >= LandedMicros)
        {
            (Landed, idleSinceMicros) = (true, NowMicros);
        }

        if (Landed && Micros.ToSeconds(NowMicros - idleSinceMicros) >= SecondsToDisarm(hasFlown))
        {
            SetArmed(false);
        }
    }
}
