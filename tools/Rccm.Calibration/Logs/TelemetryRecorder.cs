using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Mavlink;
using Rccm.Records.Autopilots;
using Rccm.Records.Logs;

namespace Rccm.Calibration.Logs;

/// <summary>
/// Reads a telemetry log with the flight code's own decoders, so frames and bad samples are treated as in flight.
/// </summary>
internal sealed class TelemetryRecorder(string source)
{
    private const double LongestTransit = 2;

    /// <summary>Far past what an autopilot will fly, in rad/s.</summary>
    private const double FastestCommand = 100;

    private const byte AutopilotComponent = 1;

    private readonly FlightRecord record = new() { Source = source };
    private readonly AutopilotView autopilot = new(new VehicleProfile());
    private readonly StateSamples state = new();
    private readonly ClockMap clock = new();
    private readonly Dictionary<long, double> syncRequests = [];
    private readonly List<(double LogTime, double Stamp, Vec3 Position, Vec3 Velocity)> motions = [];
    private readonly List<(double LogTime, double Stamp, Quat Attitude, Vec3 Rates)> attitudes = [];
    private readonly List<(double LogTime, double Stamp, Vec3 Force)> forces = [];
    private readonly List<(string Name, double Value)> parameters = [];
    private readonly GroundWatch ground = new();
    private GpsGlobalOrigin origin;
    private int? system;
    private long? firstMicros;
    private double previousTime;
    private bool hasOdometry;

    /// <summary>Reads the given system, or else the first PX4 or ArduPilot multirotor that is heard.</summary>
    public static FlightRecord Read(string path, int? system)
    {
        var reader = new TelemetryRecorder(path) { system = system };
        TelemetrySummary summary = TelemetryLogFile.Read(path, reader.Take);
        return reader.autopilot.Dialect is not null
            ? reader.Finish(summary)
            : throw new InputException(
                path, $"it has no heartbeat of a PX4 or ArduPilot multirotor{(system is null ? "" : $" as system {system}")}.");
    }

    private void Take(long unixMicros, MavlinkFrame frame)
    {
        double now = (unixMicros - (firstMicros ??= unixMicros)) / 1e6;
        (double step, previousTime) = (Math.Abs(now - previousTime), now);
        if (step > LongestTransit)
        {
            // A record's time has no checksum, and one that is damaged into the future would hide all that follow.
            return;
        }

        if (frame.ComponentId != AutopilotComponent)
        {
            TakeFromOthers(frame, now);
        }
        else if (frame.SystemId == (system ?? frame.SystemId) && frame.MessageId == Heartbeat.MessageId)
        {
            autopilot.On(Heartbeat.Read(frame), now);
            system = autopilot.Dialect is null ? system : frame.SystemId;
            record.Engaged.Add(now, autopilot.Engaged);
            record.Failsafe.Add(now, autopilot.Failsafe);
        }
        else if (frame.SystemId == system)
        {
            TakeFromAutopilot(frame, now);
        }
    }

    private void TakeFromOthers(MavlinkFrame frame, double now)
    {
        if (frame.MessageId == Timesync.MessageId && Timesync.Read(frame) is { Tc1: 0 } request)
        {
            syncRequests[request.Ts1] = now;
        }
        else if (frame.MessageId == NamedValueFloat.MessageId && frame.SystemId == system
            && NamedValueFloat.Read(frame) is { Value: >= 0 and < float.PositiveInfinity } named
            && named.Name.Is(GroundReporter.LatencyName))
        {
            record.Latencies.Add(named.Value);
        }
        else if (frame.MessageId == SetAttitudeTarget.MessageId && SetAttitudeTarget.Read(frame) is var target
            && target.TypeMask == AttitudeTargetTypemask.AttitudeIgnore
            && (target.TargetSystem == 0 || target.TargetSystem == system))
        {
            var rates = new Vec3(target.BodyRollRate, target.BodyPitchRate, target.BodyYawRate);
            if (rates.Length < FastestCommand && target.Thrust is >= 0 and <= 1)
            {
                record.Commands.Add(now, new Command(rates, target.Thrust));
            }
        }
    }

    private void TakeFromAutopilot(MavlinkFrame frame, double now)
    {
        switch (frame.MessageId)
        {
            case Odometry.MessageId:
                hasOdometry = true;
                state.On(Odometry.Read(frame), now);
                break;
            case LocalPositionNed.MessageId when !hasOdometry:
                state.On(LocalPositionNed.Read(frame), now);
                break;
            case AttitudeQuaternion.MessageId when !hasOdometry:
                state.On(AttitudeQuaternion.Read(frame), now);
                break;
            case ExtendedSysState.MessageId:
                autopilot.On(ExtendedSysState.Read(frame), now);
                break;
            case AttitudeTarget.MessageId when AttitudeTarget.Read(frame) is { Thrust: > 0 and <= 1 } target:
                record.ReportedThrottle.Add(now, target.Thrust);
                break;
            case SysStatus.MessageId when SysStatus.Read(frame) is { VoltageBattery: > 0 and < ushort.MaxValue } status:
                TakeBattery(status, now);
                break;
            case EstimatorStatus.MessageId:
                autopilot.Estimator.On(EstimatorStatus.Read(frame), now);
                record.HasPosition.Add(now, autopilot.Estimator.UnusableAt < now);
                break;
            case EkfStatusReport.MessageId:
                autopilot.Estimator.On(EkfStatusReport.Read(frame), now);
                record.HasPosition.Add(now, autopilot.Estimator.UnusableAt < now);
                break;
            case ParamValue.MessageId when ParamValue.Read(frame) is var parameter:
                parameters.Add((parameter.ParamId.ToString(), parameter.Value));
                break;
            case GpsGlobalOrigin.MessageId:
                origin = GpsGlobalOrigin.Read(frame);
                break;
            case HighresImu.MessageId when HighresImu.Read(frame) is { Id: 0 } imu
                && new Vec3(imu.Xacc, imu.Yacc, imu.Zacc) is { IsFinite: true } force:
                forces.Add((now, imu.TimeUsec / 1e6, force));
                break;
            case Timesync.MessageId when Timesync.Read(frame) is { Tc1: > 0 } reply
                && syncRequests.Remove(reply.Ts1, out double sentAt):
                clock.AddExchange(sentAt, reply.Tc1 / 1e9);
                break;
        }

        CollectState(now);
    }

    /// <summary>A current or a charge that is not known is sent as −1.</summary>
    private void TakeBattery(in SysStatus status, double now)
    {
        record.Voltage.Add(now, status.VoltageBattery / 1e3);
        if (status.CurrentBattery >= 0)
        {
            record.Current.Add(now, status.CurrentBattery / 1e2);
        }

        if (status.BatteryRemaining is >= 0 and <= 100)
        {
            record.Charge.Add(now, status.BatteryRemaining / 1e2);
        }
    }

    private void CollectState(double now)
    {
        if (state.AttitudeCount > attitudes.Count)
        {
            attitudes.Add((now, state.AttitudeStamp, state.Attitude, state.RatesFrd));
        }

        if (state.MotionCount > motions.Count)
        {
            motions.Add((now, state.MotionStamp, state.PositionNed, state.VelocityNed));
            clock.AddArrival(now, state.MotionStamp);
            bool landed = !autopilot.Armed || (autopilot.LandedStateAt > Timeouts.Never && !autopilot.Airborne);
            bool aloft = ground.IsAloft(state.PositionNed.Z, landed);
            record.Airborne.Add(now, !landed);
            record.Flying.Add(now, aloft && now - state.ResetAt > GroundWatch.SettlingAfterJump);
            record.Beliefs.Add(state.MotionStamp, new Belief(state.PositionNed, state.VelocityNed, aloft));
        }
    }

    private FlightRecord Finish(TelemetrySummary summary)
    {
        record.Facts = new LogFacts(autopilot.Dialect is ArduPilotDialect) { DamagedBytes = summary.SkippedBytes };
        record.Facts.SetOrigin(origin.Latitude / 1e7, origin.Longitude / 1e7);
        parameters.ForEach(parameter => record.Facts.SetParameter(parameter.Name, parameter.Value));
        if (summary.ForeignFrames > 0)
        {
            record.Warnings.Add($"{summary.ForeignFrames} sound frames are of unknown messages, from an older or another dialect "
                + "of MAVLink, and were passed over.");
        }

        if (record.Commands.Count > 0 && !clock.ExcludesLatency)
        {
            record.Warnings.Add(
                "The log has too few TIMESYNC exchanges to measure the link, so the lags include its round trip.");
        }

        PlaceInTime();
        record.Flying = GroundWatch.WithoutLandings(record);
        return record;
    }

    private void PlaceInTime()
    {
        Series<double> offsets = clock.Offsets();

        // Across a reboot the offset jumps, and a sample that it throws far from its arrival would hide all that follow.
        double? TimeOf(double logTime, double stamp) =>
            offsets.Count > 0 && stamp + offsets.Between(logTime, double.Lerp) is var time
                && Math.Abs(time - logTime) < LongestTransit
                ? time
                : null;

        void Place<T>(Series<T> series, IEnumerable<(double LogTime, double Stamp, T Value)> samples)
        {
            foreach ((double logTime, double stamp, T value) in samples)
            {
                if (TimeOf(logTime, stamp) is { } time)
                {
                    series.Add(time, value);
                }
            }
        }

        Place(record.PositionNed, motions.Select(each => (each.LogTime, each.Stamp, each.Position)));
        Place(record.VelocityNed, motions.Select(each => (each.LogTime, each.Stamp, each.Velocity)));
        Place(record.ForceFrd, forces);
        Place(record.Attitude, attitudes.Select(each => (each.LogTime, each.Stamp, each.Attitude)));
        Place(record.RatesFrd, attitudes.Select(each => (each.LogTime, each.Stamp, each.Rates)));
    }
}
