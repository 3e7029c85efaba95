using Rccm.Control;
using Rccm.Formats;
using Rccm.Records.Autopilots;
using Rccm.Records.Logs;

namespace Rccm.Calibration.Logs;

/// <summary>
/// Makes a record of an autopilot's own log. Whoever flew, it shows what the rate loop and the motors were asked for.
/// </summary>
internal sealed class OnboardRecorder(string source) : IFlightListener
{
    /// <summary>
    /// Near the ends of the throttle, the mixer cannot give both the thrust and the torque that were asked for.
    /// </summary>
    private const double LeastThrottle = 0.05, MostThrottle = 0.95;

    /// <summary>How the names begin of the parameters that change what is fitted.</summary>
    private static readonly string[] Tuning =
        ["ATC_RAT_", "MOT_THST_EXPO", "MOT_SPIN_M", "MC_ROLLRATE_", "MC_PITCHRATE_", "MC_YAWRATE_", "THR_MDL_FAC"];

    private readonly FlightRecord record = new() { IsOnboard = true, Source = source };
    private readonly GroundWatch ground = new();
    private readonly List<(double Time, Vec3 Velocity, bool Flying, bool KnowsLevel)> motions = [];
    private bool? landed;
    private bool jumped;
    private double jumpedAt = double.NegativeInfinity;

    public static FlightRecord Read(Stream log, string source)
    {
        if (log.CanSeek && log.Length > TelemetryLogFile.SizeLimit)
        {
            throw new InputException(source, $"the log is larger than the limit of {TelemetryLogFile.SizeLimit >> 20} MB.");
        }

        var recorder = new OnboardRecorder(source);
        LogFacts facts = AutopilotLog.Read(log, source, recorder);
        return facts.IsMultirotor
            ? recorder.Finish(facts)
            : throw new InputException(source, $"this log of {facts.Software} is not of a multirotor.");
    }

    public void Motion(double time, Vec3 positionNed, Vec3 velocityNed, bool knowsLevel)
    {
        (jumpedAt, jumped) = (jumped ? time : jumpedAt, false);

        // ArduPilot says nothing of the ground until it leaves it. Its log begins on arming, unless the start was lost.
        bool idle = record.Commands.Count == 0 || record.Commands.Values[^1].IsIdle;
        bool aloft = ground.IsAloft(positionNed.Z, landed ?? (motions.Count == 0 && idle));
        record.Airborne.Add(time, !landed ?? aloft);
        record.HasPosition.Add(time, knowsLevel);
        motions.Add((time, velocityNed, aloft && time - jumpedAt > GroundWatch.SettlingAfterJump, knowsLevel));
        record.PositionNed.Add(time, positionNed);
        if (knowsLevel)
        {
            record.Beliefs.Add(time, new Belief(positionNed, velocityNed, aloft));
        }
    }

    public void Attitude(double time, Quat attitude) => record.Attitude.Add(time, attitude);

    public void Rates(double time, Vec3 ratesFrd) => record.RatesFrd.Add(time, ratesFrd);

    public void Gyro(double time, Vec3 ratesFrd) => record.GyroFrd.Add(time, ratesFrd);

    public void Force(double time, Vec3 forceFrd) => record.ForceFrd.Add(time, forceFrd);

    public void Demand(double time, Vec3 ratesFrd, double throttle)
    {
        record.Commands.Add(time, new Command(ratesFrd, throttle));
        record.Engaged.Add(time, throttle is > LeastThrottle and < MostThrottle);
    }

    public void Voltage(double time, double volts) => record.Voltage.Add(time, volts);

    public void Current(double time, double amperes) => record.Current.Add(time, amperes);

    public void Charge(double time, double share) => record.Charge.Add(time, share);

    public void Failsafe(double time, bool active) => record.Failsafe.Add(time, active);

    public void Landed(bool landed) => this.landed = landed;

    public void Jump() => jumped = true;

    public void Notice(double time, string text)
    {
    }

    private FlightRecord Finish(LogFacts facts)
    {
        record.Facts = facts;
        record.KnowsLevelMotion = motions.Where(motion => motion.Flying).Sum(motion => motion.KnowsLevel ? 1 : -1) >= 0;
        foreach ((double time, Vec3 velocity, bool flying, bool knowsLevel) in motions)
        {
            record.VelocityNed.Add(time, record.KnowsLevelMotion ? velocity : new Vec3(0, 0, velocity.Z));
            record.Flying.Add(time, flying && (knowsLevel || !record.KnowsLevelMotion));
        }

        record.Flying = GroundWatch.WithoutLandings(record);
        if (!record.KnowsLevelMotion)
        {
            record.Warnings.Add(
                "The autopilot had no estimate of its level velocity, and without one no flight can show drag or noise.");
        }

        string[] tuned =
            [.. facts.Changed.Where(name => Tuning.Any(start => name.StartsWith(start, StringComparison.Ordinal))).Order()];
        if (tuned.Length > 0)
        {
            record.Warnings.Add($"The tuning changed during this log ({string.Join(", ", tuned)}), so the fit is a blend of "
                + "before and after. Fly again with the final values.");
        }

        return record;
    }
}
