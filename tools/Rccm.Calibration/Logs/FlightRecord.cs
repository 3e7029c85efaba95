using Rccm.Control;

namespace Rccm.Calibration.Logs;

internal readonly record struct Command(Vec3 RatesFrd, double Throttle);

/// <summary>What a log says of one vehicle, all on one clock, in seconds from the log's start.</summary>
internal sealed class FlightRecord
{
    /// <summary>Body rates and thrust that were sent to the autopilot.</summary>
    public Series<Command> Commands { get; } = new();

    /// <summary>The thrust that the autopilot says it is asking for, which it also does under a pilot.</summary>
    public Series<double> ReportedThrottle { get; } = new();

    public Series<Vec3> VelocityNed { get; } = new();

    /// <summary>The body's down axis.</summary>
    public Series<Vec3> DownNed { get; } = new();

    public Series<Vec3> RatesFrd { get; } = new();

    public Series<double> Voltage { get; } = new();

    /// <summary>Armed, clear of the ground and its cushion of air, and with no recent jump in the estimate.</summary>
    public Series<bool> Flying { get; } = new();

    /// <summary>In the mode that obeys <see cref="Commands"/>.</summary>
    public Series<bool> Engaged { get; } = new();

    public Dictionary<string, float> Parameters { get; } = [];

    public bool IsArduPilot { get; set; }

    public bool ExcludesLatency { get; set; }

    public long DamagedBytes { get; set; }

    public static Vec3 Blend(Vec3 a, Vec3 b, double share) => a + (share * (b - a));
}
