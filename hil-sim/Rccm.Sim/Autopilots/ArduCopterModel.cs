using Rccm.Formats.Vehicles;
using Rccm.Mavlink;
using Rccm.Sim.Autopilots.Control;
using Rccm.Sim.Autopilots.Protocol;
using Rccm.Sim.Geometry;
using Rccm.Sim.Physics;

namespace Rccm.Sim.Autopilots;

/// <summary>ArduCopter as a companion sees it in GUIDED mode.</summary>
/// <remarks>
/// It keeps ArduCopter's traps. Thrust is a climb rate without bit 3 of GUID_OPTIONS, and is boosted for tilt. Rates are limited
/// in acceleration, and integrated into an attitude target. A bad mask holds still, silently. A mode is acknowledged and dropped
/// during boot. When setpoints stop it flies on for GUID_TIMEOUT, and then levels without braking.
/// </remarks>
internal sealed class ArduCopterModel : AutopilotModel
{
    /// <summary>The bit of GUID_OPTIONS without which thrust means climb rate.</summary>
    private const int ThrustIsThrust = 8;

    /// <summary>The climb rates in m/s that a thrust of 1 and of 0 then stand for.</summary>
    private const double FullClimb = 2.5, FullDescent = 1.5;

    /// <summary>The motors stay off for a while after arming, and then spool up before they are given any thrust.</summary>
    private const double ArmingDelaySeconds = 2, SpoolSeconds = 0.5;

    /// <summary>The silence after which the watchdog script brakes, with half of its polling interval.</summary>
    private const double WatchdogSeconds = 0.325;

    /// <summary>The version in which the ground-station failsafe learnt to brake. Older ones return instead.</summary>
    private const uint FirstToBrake = 0x0405_0000;

    private static readonly (FlightMode Mode, uint Number)[] Modes =
        [(FlightMode.Companion, 4), (FlightMode.Pilot, 5), (FlightMode.Return, 6), (FlightMode.Land, 9), (FlightMode.Hold, 17)];

    private readonly Parameter options, timeout, angleBoost, feedForward, rateSmoothing;
    private readonly Parameter throttleFilter, compensatedVoltage, disarmDelay;
    private readonly Parameter loopRate, stationSystem, stationAction, stationTimeout;
    private readonly Parameter[] angleGains, accelerationLimits;
    private readonly double radiansPerLimitUnit;
    private readonly RateShaper shaper;
    private SetAttitudeTarget? setpoint;
    private long setpointMicros;
    private long? stationMicros;
    private bool stationLost;
    private double spooled, throttle;

    public ArduCopterModel(AutopilotSettings settings, Airframe airframe, long seed)
        : base(settings, airframe, seed, AutopilotTraits.ArduCopter)
    {
        options = Parameters.Add("GUID_OPTIONS", 0, MavParamType.Int32);
        timeout = Parameters.Add("GUID_TIMEOUT", 3);
        angleBoost = Parameters.Add("ATC_ANGLE_BOOST", 1, MavParamType.Int8);
        feedForward = Parameters.Add("ATC_RATE_FF_ENAB", 1, MavParamType.Int8);
        rateSmoothing = Parameters.Add("ACRO_RP_RATE_TC", 0);
        throttleFilter = Parameters.Add("PILOT_THR_FILT", 0);
        compensatedVoltage = Parameters.Add("MOT_BAT_VOLT_MAX", 0);
        disarmDelay = Parameters.Add("DISARM_DELAY", 10, MavParamType.Int8);
        loopRate = Parameters.Add("SCHED_LOOP_RATE", 400, MavParamType.Int16); // Here it limits only requests for streams.
        stationSystem = Parameters.Add(settings.ShortParameterNames ? "MAV_GCS_SYSID" : "SYSID_MYGCS", 255, MavParamType.Int16);
        stationAction = Parameters.Add("FS_GCS_ENABLE", 0, MavParamType.Int8);
        stationTimeout = Parameters.Add("FS_GCS_TIMEOUT", 5);
        Parameters.Add("MOT_THST_HOVER", 1.07 * airframe.Vehicle.Thrust.Hover); // As far from the truth as on its SITL.

        // The new names came with new units: degrees for centidegrees.
        (string prefix, double units) = settings.ShortParameterNames ? ("ATC_ACC", 1) : ("ATC_ACCEL", 100);
        radiansPerLimitUnit = double.DegreesToRadians(1 / units);
        accelerationLimits =
            [.. "RPY".Select(axis => Parameters.Add($"{prefix}_{axis}_MAX", units * (axis == 'Y' ? 270 : 1100)))];
        RateLoop loop = airframe.Vehicle.RateLoop;
        angleGains =
        [
            Parameters.Add("ATC_ANG_RLL_P", AngleGain(loop.Delay + loop.Lag)),
            Parameters.Add("ATC_ANG_PIT_P", AngleGain(loop.Delay + loop.Lag)),
            Parameters.Add("ATC_ANG_YAW_P", AngleGain(loop.YawDelay + loop.YawLag)),
        ];
        shaper = new(Period);
    }

    public override uint CustomMode => Array.Find(Modes, entry => entry.Mode == Mode).Number;

    public override bool InFailsafe => stationLost;

    public override double ShortestRequest => 1000 * Math.Floor(1250 / loopRate.Value);

    protected override bool ModeCanArm => Mode is FlightMode.Companion or FlightMode.Pilot;

    public override void HearFrom(byte system) => stationMicros = system == stationSystem.Value ? NowMicros : stationMicros;

    public override void Accept(in SetAttitudeTarget setpoint)
    {
        if (Mode != FlightMode.Companion)
        {
            return;
        }

        // Any other mask restarts GUIDED, which then holds still and says nothing.
        bool valid = setpoint.TypeMask == AttitudeTargetTypemask.AttitudeIgnore;
        if (valid != this.setpoint.HasValue)
        {
            shaper.Relax(Airframe.ModelledAttitude, Airframe.State.RatesFrd);
            Position.Engage(Airframe.State);
        }

        (this.setpoint, setpointMicros) = (valid ? setpoint : null, NowMicros);
    }

    public override void Obey(in CommandLong command, Replies replies)
    {
        MavResult result = command.Command switch
        {
            MavCmd.DoSetMode => SetMode(command.Param2),
            MavCmd.NavLand => Switch(FlightMode.Land),
            MavCmd.NavReturnToLaunch => Switch(FlightMode.Return),
            MavCmd.NavTakeoff => TakeOff(height: command.Param7),
            MavCmd.ComponentArmDisarm => ArmOrDisarm(command, MavResult.Failed),
            _ => MavResult.Unsupported,
        };
        if (result == MavResult.Failed && command.Command == MavCmd.ComponentArmDisarm && !Armed)
        {
            replies.Say(SafetySwitchOn ? "Arm: Hardware safety switch"
                : ChecksPass ? "Arm: mode not armable"
                : "Arm: Need Position Estimate");
        }

        replies.Acknowledge(command, result);
    }

    protected override bool Select(FlightMode mode)
    {
        setpoint = mode == Mode ? setpoint : null;
        Enter(mode);
        return true;
    }

    protected override void Supervise()
    {
        bool lost = stationAction.Value != 0 && Micros.ToSeconds(NowMicros - stationMicros ?? 0) > stationTimeout.Value;
        if (lost && !stationLost && Armed && Mode != FlightMode.Pilot)
        {
            Select(stationAction.Value switch
            {
                5 => FlightMode.Land,
                7 when Settings.Version >= FirstToBrake => FlightMode.Hold,
                _ => FlightMode.Return,
            });
        }

        stationLost = lost;
        if (Settings.Watchdog && Armed && setpoint.HasValue && Micros.ToSeconds(NowMicros - setpointMicros) > WatchdogSeconds)
        {
            Select(Landed ? FlightMode.Land : FlightMode.Hold);
        }
    }

    protected override void OnDisarm() => setpoint = null;

    protected override RateSetpoint FollowCompanion()
    {
        BodyState state = Airframe.State;
        if (setpoint is not { } command)
        {
            return HoldPosition();
        }

        if (Micros.ToSeconds(NowMicros - setpointMicros) > Math.Max(0.1, timeout.Value))
        {
            // It levels and holds its height, but neither brakes nor leaves GUIDED.
            shaper.Relax(Airframe.ModelledAttitude, state.RatesFrd);
            return Landed ? default : Position.Coast(state, climbRate: 0);
        }

        bool direct = ((int)options.Value & ThrustIsThrust) != 0;
        double climbRate = 2 * (Math.Clamp(command.Thrust, 0, 1) - 0.5) * (command.Thrust > 0.5 ? FullClimb : FullDescent);
        spooled = (direct ? command.Thrust : climbRate) > 0 && SecondsArmed >= ArmingDelaySeconds ? spooled + Period : 0;
        if (Landed && spooled < SpoolSeconds)
        {
            shaper.Relax(Airframe.ModelledAttitude, Vector3D.Zero);
            return default;
        }

        return new(ShapeRates(command), direct ? DirectThrust(command.Thrust) : Position.Coast(state, climbRate).ThrustShare);
    }

    protected override double SecondsToDisarm(bool hasFlown) =>
        Mode is FlightMode.Land or FlightMode.Return ? 0.5 : disarmDelay.Value > 0 ? disarmDelay.Value : double.PositiveInfinity;

    /// <summary>The stock 4.5/s, or less where a slow rate loop would ring under that, as a tuner would set it.</summary>
    private static double AngleGain(double responseSeconds) => Math.Min(4.5, 0.3 / responseSeconds);

    private static Vector3D ValuesOf(Parameter[] axes) => new(axes[0].Value, axes[1].Value, axes[2].Value);

    private Vector3D ShapeRates(in SetAttitudeTarget command) => shaper.Shape(
        new(command.BodyRollRate, command.BodyPitchRate, command.BodyYawRate),
        Airframe.ModelledAttitude,
        ValuesOf(angleGains),
        radiansPerLimitUnit * ValuesOf(accelerationLimits),
        rateSmoothing.Value,
        feedForward.Value != 0);

    private double DirectThrust(double command)
    {
        // Should the stream stop, the height to hold is the one of that moment.
        Position.Engage(Airframe.State);

        double boosted = angleBoost.Value != 0 ? command / Math.Max(0.1, Airframe.State.Attitude.BodyDown.Z) : command;
        double filterSeconds = throttleFilter.Value > 0 ? 1 / (2 * Math.PI * throttleFilter.Value) : 0;
        throttle += Period / (filterSeconds + Period) * ((double.IsFinite(boosted) ? Math.Clamp(boosted, 0, 1) : 0) - throttle);
        double voltage = compensatedVoltage.Value > 0 ? Airframe.Power.VoltageRatio : 1;
        return Airframe.Vehicle.Thrust.Share(throttle) / (voltage * voltage);
    }

    private MavResult SetMode(float number) =>
        Array.FindIndex(Modes, entry => entry.Number == number) is >= 0 and var index
            ? Switch(Modes[index].Mode)
            : MavResult.Failed;

    /// <summary>During boot a mode is acknowledged, and then dropped.</summary>
    private MavResult Switch(FlightMode mode) => !Booted || Select(mode) ? MavResult.Accepted : MavResult.Failed;

    private MavResult TakeOff(double height)
    {
        if (!(Armed && Landed && Mode == FlightMode.Companion && height > 0))
        {
            return MavResult.Failed;
        }

        setpoint = null;
        Position.TargetNed = Airframe.State.PositionNed with { Z = HomeNed.Z - height };
        return MavResult.Accepted;
    }
}
