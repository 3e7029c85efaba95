using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>What the autopilot last said of itself, and when.</summary>
internal sealed class AutopilotView
{
    /// <summary>The NAMED_VALUE_FLOAT by which the watchdog script shows that it is running.</summary>
    private const string WatchdogSign = "rccm_wdog";

    private readonly Dialect px4;
    private readonly Dialect arduPilot = new ArduPilotDialect();
    private uint customMode;
    private bool booted;

    public AutopilotView(VehicleProfile vehicle) => px4 = new Px4Dialect(vehicle);

    /// <summary>The most rules that any dialect has.</summary>
    public int MostRules => px4.Rules.Length > arduPilot.Rules.Length ? px4.Rules.Length : arduPilot.Rules.Length;

    /// <summary>Null until a multirotor with a known autopilot is heard. It does not change after that.</summary>
    public Dialect? Dialect { get; private set; }

    /// <summary>Whether heartbeats come from something that we cannot fly.</summary>
    public bool Unsupported => Dialect == null && HeartbeatAt > Timeouts.Never;

    public bool ArmedWhenFirstHeard { get; private set; }

    public double HeartbeatAt { get; private set; } = Timeouts.Never;

    public bool Armed { get; private set; }

    public AutopilotMode Mode { get; private set; }

    /// <summary>Whether the motors obey our setpoints.</summary>
    public bool Engaged => Armed && Mode == AutopilotMode.External;

    /// <summary>Whether it is engaged by a change of mode that was made after arming, and not by arming in that mode.</summary>
    public bool SwitchedIn { get; private set; }

    // Counted at each heartbeat, so that none is missed where several arrive in one tick. Those of a boot do not count.
    public int Armings { get; private set; }

    public int ModeChanges { get; private set; }

    public int Silences { get; private set; }

    public bool Failsafe { get; private set; }

    public double LandedStateAt { get; private set; } = Timeouts.Never;

    /// <summary>Its own flag, which ArduCopter sets at any throttle in Stabilize.</summary>
    public bool Airborne { get; private set; }

    /// <summary>Its last warning, which is where ArduPilot says why it will not arm.</summary>
    public FixedText LastWarning { get; private set; }

    public double WarningAt { get; private set; } = Timeouts.Never;

    public double SystemStatusAt { get; private set; } = Timeouts.Never;

    /// <summary>Whether it says that it would not arm now.</summary>
    public bool ChecksFail { get; private set; }

    public double WatchdogAt { get; private set; } = Timeouts.Never;

    /// <summary>Major, minor, patch and kind of release, a byte each. 0 until it is heard.</summary>
    public uint Version { get; private set; }

    public EstimatorWatch Estimator { get; } = new();

    public bool EstimatorHealthy(double now) => Estimator.ConcernAt(now) == Concern.None;

    public void On(in Heartbeat heartbeat, double now)
    {
        bool wasArmed = Armed, wasEngaged = Engaged;
        Armed = Estimator.Armed = (heartbeat.BaseMode & MavModeFlag.SafetyArmed) != 0;
        Failsafe = heartbeat.SystemStatus >= MavState.Critical;
        if (Dialect == null && IsMultirotor(heartbeat.Type))
        {
            ArmedWhenFirstHeard = Armed;
            Dialect = heartbeat.Autopilot == MavAutopilot.Px4 ? px4
                : heartbeat.Autopilot == MavAutopilot.Ardupilotmega ? arduPilot
                : null;
        }

        Mode = Dialect == null ? AutopilotMode.Other : Dialect.ModeOf(heartbeat.CustomMode);
        SwitchedIn = Engaged && (wasEngaged ? SwitchedIn : wasArmed);
        Armings += Armed && !wasArmed ? 1 : 0;
        ModeChanges += booted && heartbeat.CustomMode != customMode ? 1 : 0;
        Silences += booted && now - HeartbeatAt > Timeouts.Heartbeat ? 1 : 0;
        booted |= heartbeat.SystemStatus != MavState.Boot;
        customMode = heartbeat.CustomMode;
        HeartbeatAt = now;
    }

    public void On(in ExtendedSysState state, double now)
    {
        if (state.LandedState != MavLandedState.Undefined)
        {
            LandedStateAt = now;
            Airborne = state.LandedState != MavLandedState.OnGround;
        }
    }

    public void On(in Statustext text, double now)
    {
        if (text.Severity <= MavSeverity.Warning)
        {
            LastWarning = text.Text;
            WarningAt = now;
        }
    }

    public void On(in SysStatus status, double now)
    {
        SystemStatusAt = now;
        ChecksFail = (status.OnboardControlSensorsHealth & MavSysStatusSensor.PrearmCheck) == 0;
        Estimator.On(status);
    }

    public void On(in NamedValueFloat value, double now) => WatchdogAt = value.Name.Is(WatchdogSign) ? now : WatchdogAt;

    public void On(in AutopilotVersion version) => Version = version.FlightSwVersion;

    public static bool IsMultirotor(MavType type) =>
        type is MavType.Tricopter or MavType.Quadrotor or MavType.Hexarotor or MavType.Octorotor or MavType.Decarotor
            or MavType.Dodecarotor or MavType.GenericMultirotor;
}
