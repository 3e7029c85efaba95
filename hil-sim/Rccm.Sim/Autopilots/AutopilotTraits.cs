using Rccm.Mavlink;

namespace Rccm.Sim.Autopilots;

/// <summary>The fixed facts of one make of autopilot.</summary>
/// <param name="Brand">What its heartbeat says it is.</param>
/// <param name="LoopMicros">The period of its rate loop.</param>
/// <param name="EstimatorMicros">The period of its estimate: a multiple of the loop's.</param>
/// <param name="FastestStreamMicros">The shortest interval that it gives a stream, whatever was asked for.</param>
/// <param name="Streams">The messages that it can send, each with the rate in Hz at which it does so unasked.</param>
internal sealed record AutopilotTraits(
    MavAutopilot Brand, long LoopMicros, long EstimatorMicros, long FastestStreamMicros, (int MessageId, double Hertz)[] Streams)
{
    /// <summary>The streams are those of PX4's onboard profile.</summary>
    public static AutopilotTraits Px4 { get; } = new(MavAutopilot.Px4, 4000, 8000, 8000,
    [
        (Heartbeat.MessageId, 1), (SysStatus.MessageId, 5), (ExtendedSysState.MessageId, 5), (EstimatorStatus.MessageId, 1),
        (Odometry.MessageId, 30), (LocalPositionNed.MessageId, 30), (AttitudeQuaternion.MessageId, 50),
        (HighresImu.MessageId, 50), (GpsRawInt.MessageId, 5),
        (BatteryStatus.MessageId, 0.5), (HomePosition.MessageId, 0.5), (GpsGlobalOrigin.MessageId, 0),
        (AutopilotVersion.MessageId, 0),
    ]);

    public static AutopilotTraits Ideal { get; } =
        Px4 with { LoopMicros = 1000, EstimatorMicros = 4000, FastestStreamMicros = 4000 };

    /// <summary>It has no ODOMETRY, and streams nothing unasked but what a script sends.</summary>
    public static AutopilotTraits ArduCopter { get; } = new(MavAutopilot.Ardupilotmega, 2500, 2500, 3000,
    [
        (Heartbeat.MessageId, 1), (SysStatus.MessageId, 0), (ExtendedSysState.MessageId, 0), (EkfStatusReport.MessageId, 0),
        (LocalPositionNed.MessageId, 0), (AttitudeQuaternion.MessageId, 0), (BatteryStatus.MessageId, 0),
        (HomePosition.MessageId, 0), (GpsGlobalOrigin.MessageId, 0), (AutopilotVersion.MessageId, 0), (GpsRawInt.MessageId, 0),
        (NamedValueFloat.MessageId, 2),
    ]);
}
