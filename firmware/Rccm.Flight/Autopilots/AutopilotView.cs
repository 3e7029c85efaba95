using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>What the autopilot last said of itself, and when.</summary>
internal sealed class AutopilotView
{
    /// <summary>ESTIMATOR_STATUS and EKF_STATUS_REPORT agree on these bits.</summary>
    private const uint NeededFlags = (uint)(EstimatorStatusFlags.Attitude | EstimatorStatusFlags.VelocityHoriz
        | EstimatorStatusFlags.VelocityVert | EstimatorStatusFlags.PosVertAbs);

    private const uint HorizontalFlags = (uint)(EstimatorStatusFlags.PosHorizRel | EstimatorStatusFlags.PosHorizAbs);

    private readonly Dialect px4;
    private readonly Dialect arduPilot = new ArduPilotDialect();
    private uint estimatorFlags;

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

    public bool Failsafe { get; private set; }

    public double HealthAt { get; private set; } = Timeouts.Never;

    public double LandedStateAt { get; private set; } = Timeouts.Never;

    public bool Airborne { get; private set; }

    /// <summary>Its last warning, which is where ArduPilot says why it will not arm.</summary>
    public FixedText LastWarning { get; private set; }

    /// <summary>Whether the estimator has lately vouched for attitude, velocity and position.</summary>
    public bool EstimatorUsable(double now) =>
        now - HealthAt < Timeouts.SlowStream
        && (estimatorFlags & NeededFlags) == NeededFlags
        && (estimatorFlags & HorizontalFlags) != 0;

    public bool EstimatorHealthy(double now) =>
        EstimatorUsable(now) && Dialect != null && (estimatorFlags & Dialect.GlitchFlags) == 0;

    public void On(in Heartbeat heartbeat, double now)
    {
        HeartbeatAt = now;
        Armed = (heartbeat.BaseMode & MavModeFlag.SafetyArmed) != 0;
        Failsafe = heartbeat.SystemStatus >= MavState.Critical;
        if (Dialect == null && IsMultirotor(heartbeat.Type))
        {
            ArmedWhenFirstHeard = Armed;
            Dialect = heartbeat.Autopilot == MavAutopilot.Px4 ? px4
                : heartbeat.Autopilot == MavAutopilot.Ardupilotmega ? arduPilot
                : null;
        }

        Mode = Dialect == null ? AutopilotMode.Other : Dialect.ModeOf(heartbeat.CustomMode);
    }

    public void On(in ExtendedSysState state, double now)
    {
        if (state.LandedState != MavLandedState.Undefined)
        {
            LandedStateAt = now;
            Airborne = state.LandedState != MavLandedState.OnGround;
        }
    }

    public void On(in Statustext text)
    {
        if (text.Severity <= MavSeverity.Warning)
        {
            LastWarning = text.Text;
        }
    }

    public void OnEstimatorFlags(uint flags, double now)
    {
        estimatorFlags = flags;
        HealthAt = now;
    }

    private static bool IsMultirotor(MavType type) =>
        type == MavType.Quadrotor || type == MavType.Hexarotor || type == MavType.Octorotor || type == MavType.Tricopter;
}
