using Rccm.Control;
using Rccm.Formats.Text;
using Rccm.Records.Autopilots;

namespace Rccm.Calibration.Logs;

internal readonly record struct Command(Vec3 RatesFrd, double Throttle)
{
    /// <summary>No multirotor flies on so little throttle.</summary>
    public const double Idle = 0.05;

    public bool IsIdle => Throttle <= Idle;
}

/// <summary>Where the autopilot believed that it was, and whether that was clear of the ground.</summary>
internal readonly record struct Belief(Vec3 PositionNed, Vec3 VelocityNed, bool Aloft);

/// <summary>What a log says of one vehicle, all on one clock, in seconds.</summary>
internal sealed class FlightRecord
{
    private Series<EstimateJump>? jumps;

    /// <summary>The log's path, for messages.</summary>
    public string Source { get; init; } = "log";

    /// <summary>The body rates and thrust that the autopilot was to follow.</summary>
    public Series<Command> Commands { get; } = new();

    /// <summary>The thrust that the autopilot says it is asking for, which it also does under a pilot.</summary>
    public Series<double> ReportedThrottle { get; } = new();

    /// <summary>In seconds, as the flight service reported it once a second. Only a telemetry log has it.</summary>
    public List<double> Latencies { get; } = [];

    public Series<Vec3> PositionNed { get; } = new();

    public Series<Vec3> VelocityNed { get; } = new();

    public Series<Quat> Attitude { get; } = new();

    public Series<Vec3> RatesFrd { get; } = new();

    /// <summary>From the accelerometers, if they were logged.</summary>
    public Series<Vec3> ForceFrd { get; } = new();

    /// <summary>From the gyroscopes. Only an autopilot's own log has them.</summary>
    public Series<Vec3> GyroFrd { get; } = new();

    public Series<double> Voltage { get; } = new();

    public Series<double> Current { get; } = new();

    /// <summary>The share of the battery that the autopilot reckons to be left.</summary>
    public Series<double> Charge { get; } = new();

    public Series<bool> Failsafe { get; } = new();

    /// <summary>Whether the estimator says that it knows where it is.</summary>
    public Series<bool> HasPosition { get; } = new();

    /// <summary>Off the ground, however low.</summary>
    public Series<bool> Airborne { get; } = new();

    /// <summary>Steps of the estimate that the flight code would take for jumps. Ask only once the log has been read.</summary>
    public Series<EstimateJump> Jumps => jumps ??= EstimateJump.FindAll(this);

    /// <summary>Armed, clear of the ground and its cushion of air, and with no recent reset of the estimate.</summary>
    public Series<bool> Flying { get; set; } = new();

    /// <summary>In a mode that obeys <see cref="Commands"/>.</summary>
    public Series<bool> Engaged { get; } = new();

    /// <summary>The one series that is on the autopilot's own clock in every kind of log.</summary>
    public Series<Belief> Beliefs { get; } = new();

    public LogFacts Facts { get; set; } = new(isArduPilot: false);

    /// <summary>
    /// Whether it is the autopilot's own log. Its commands are then samples of what reached the rate loop, and not all that
    /// was sent over a link.
    /// </summary>
    public bool IsOnboard { get; init; }

    /// <summary>False if the level velocity was not estimated, and stands as zero.</summary>
    public bool KnowsLevelMotion { get; set; } = true;

    /// <summary>What the reader of this log should know.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Reads a telemetry log, a ULog or a DataFlash log.</summary>
    /// <param name="path">The log.</param>
    /// <param name="system">Which vehicle, if a telemetry log has several.</param>
    public static FlightRecord Read(string path, int? system = null)
    {
        if (!AutopilotLog.Is(path))
        {
            return TelemetryRecorder.Read(path, system);
        }

        using FileStream log = TextFile.Open(path);
        return OnboardRecorder.Read(log, path);
    }

    public static Vec3 Blend(Vec3 a, Vec3 b, double share) => a + (share * (b - a));

    /// <summary>The short way round.</summary>
    public static Quat Blend(Quat a, Quat b, double share)
    {
        double u = 1 - share, v = (a.W * b.W) + (a.X * b.X) + (a.Y * b.Y) + (a.Z * b.Z) < 0 ? -share : share;
        return new Quat((u * a.W) + (v * b.W), (u * a.X) + (v * b.X), (u * a.Y) + (v * b.Y), (u * a.Z) + (v * b.Z)).Normalized();
    }
}
