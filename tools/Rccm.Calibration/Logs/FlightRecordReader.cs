using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Telemetry;
using Rccm.Mavlink;

namespace Rccm.Calibration.Logs;

/// <summary>
/// Reads a telemetry log with the flight code's own decoders, so frames and bad samples are treated as in flight.
/// </summary>
internal sealed class FlightRecordReader
{
    /// <summary>Above this height, in metres, the ground no longer adds to a small rotor's thrust.</summary>
    private const double ClearOfGround = 0.5;

    private const double SettlingAfterReset = 0.5;
    private const double LongestTransit = 2;

    /// <summary>Far past what an autopilot will fly, in rad/s.</summary>
    private const double FastestCommand = 100;

    private const byte AutopilotComponent = 1;

    private readonly FlightRecord _record = new();
    private readonly AutopilotView _autopilot = new(new VehicleProfile());
    private readonly StateSamples _state = new();
    private readonly ClockMap _clock = new();
    private readonly Dictionary<long, double> _syncRequests = [];
    private readonly List<(double LogTime, double Stamp, Vec3 Velocity)> _motions = [];
    private readonly List<(double LogTime, double Stamp, Vec3 Down, Vec3 Rates)> _attitudes = [];
    private int? _system;
    private long? _firstMicros;
    private double _groundDown = double.PositiveInfinity;
    private double _previousTime;
    private bool _hasOdometry;

    /// <summary>Reads the given system, or else the first PX4 or ArduPilot multirotor that is heard.</summary>
    public static FlightRecord Read(string path, int? system)
    {
        var reader = new FlightRecordReader { _system = system };
        reader._record.DamagedBytes = TelemetryLog.Read(path, reader.Take).SkippedBytes;
        return reader._autopilot.Dialect is not null
            ? reader.Finish()
            : throw new InputException(
                path, $"it has no heartbeat of a PX4 or ArduPilot multirotor{(system is null ? "" : $" as system {system}")}.");
    }

    private void Take(long unixMicros, MavlinkFrame frame)
    {
        double now = (unixMicros - (_firstMicros ??= unixMicros)) / 1e6;
        (double step, _previousTime) = (Math.Abs(now - _previousTime), now);
        if (step > LongestTransit)
        {
            // A record's time has no checksum, and one that is damaged into the future would hide all that follow.
            return;
        }

        if (frame.ComponentId != AutopilotComponent)
        {
            TakeFromOthers(frame, now);
        }
        else if (frame.SystemId == (_system ?? frame.SystemId) && frame.MessageId == Heartbeat.MessageId)
        {
            _autopilot.On(Heartbeat.Read(frame), now);
            _system = _autopilot.Dialect is null ? _system : frame.SystemId;
            _record.Engaged.Add(now, _autopilot.Engaged);
        }
        else if (frame.SystemId == _system)
        {
            TakeFromAutopilot(frame, now);
        }
    }

    private void TakeFromOthers(MavlinkFrame frame, double now)
    {
        if (frame.MessageId == Timesync.MessageId && Timesync.Read(frame) is { Tc1: 0 } request)
        {
            _syncRequests[request.Ts1] = now;
        }
        else if (frame.MessageId == SetAttitudeTarget.MessageId && SetAttitudeTarget.Read(frame) is var target
            && target.TypeMask == AttitudeTargetTypemask.AttitudeIgnore
            && (target.TargetSystem == 0 || target.TargetSystem == _system))
        {
            var rates = new Vec3(target.BodyRollRate, target.BodyPitchRate, target.BodyYawRate);
            if (rates.Length < FastestCommand && target.Thrust is >= 0 and <= 1)
            {
                _record.Commands.Add(now, new Command(rates, target.Thrust));
            }
        }
    }

    private void TakeFromAutopilot(MavlinkFrame frame, double now)
    {
        switch (frame.MessageId)
        {
            case Odometry.MessageId:
                _hasOdometry = true;
                _state.On(Odometry.Read(frame), now);
                break;
            case LocalPositionNed.MessageId when !_hasOdometry:
                _state.On(LocalPositionNed.Read(frame), now);
                break;
            case AttitudeQuaternion.MessageId when !_hasOdometry:
                _state.On(AttitudeQuaternion.Read(frame), now);
                break;
            case ExtendedSysState.MessageId:
                _autopilot.On(ExtendedSysState.Read(frame), now);
                break;
            case AttitudeTarget.MessageId when AttitudeTarget.Read(frame) is { Thrust: > 0 and <= 1 } target:
                _record.ReportedThrottle.Add(now, target.Thrust);
                break;
            case SysStatus.MessageId when SysStatus.Read(frame) is { VoltageBattery: > 0 and < ushort.MaxValue } status:
                _record.Voltage.Add(now, status.VoltageBattery / 1e3);
                break;
            case ParamValue.MessageId when ParamValue.Read(frame) is var parameter:
                _record.Parameters[parameter.ParamId.ToString()] = parameter.Value;
                break;
            case Timesync.MessageId when Timesync.Read(frame) is { Tc1: > 0 } reply
                && _syncRequests.Remove(reply.Ts1, out double sentAt):
                _clock.AddExchange(sentAt, reply.Tc1 / 1e9);
                break;
        }

        CollectState(now);
    }

    private void CollectState(double now)
    {
        if (_state.AttitudeCount > _attitudes.Count)
        {
            _attitudes.Add((now, _state.AttitudeStamp, _state.Attitude.DownNed, _state.RatesFrd));
        }

        if (_state.MotionCount > _motions.Count)
        {
            _motions.Add((now, _state.MotionStamp, _state.VelocityNed));
            _clock.AddArrival(now, _state.MotionStamp);
            bool landed = !_autopilot.Armed || (_autopilot.LandedStateAt > Timeouts.Never && !_autopilot.Airborne);
            _groundDown = landed && _autopilot.Dialect is not null ? _state.PositionNed.Z : _groundDown;
            bool clear = !landed && Math.Abs(_groundDown - _state.PositionNed.Z) > ClearOfGround;
            _record.Flying.Add(now, clear && now - _state.ResetAt > SettlingAfterReset);
        }
    }

    private FlightRecord Finish()
    {
        _record.IsArduPilot = _autopilot.Dialect is ArduPilotDialect;
        _record.ExcludesLatency = _clock.ExcludesLatency;
        Series<double> offsets = _clock.Offsets();

        // Across a reboot the offset jumps, and a sample that it throws far from its arrival would hide all that follow.
        double? TimeOf(double logTime, double stamp) =>
            offsets.Count > 0 && stamp + offsets.Between(logTime, double.Lerp) is var time
                && Math.Abs(time - logTime) < LongestTransit
                ? time
                : null;

        foreach ((double logTime, double stamp, Vec3 velocity) in _motions)
        {
            if (TimeOf(logTime, stamp) is { } time)
            {
                _record.VelocityNed.Add(time, velocity);
            }
        }

        foreach ((double logTime, double stamp, Vec3 down, Vec3 rates) in _attitudes)
        {
            if (TimeOf(logTime, stamp) is { } time)
            {
                _record.DownNed.Add(time, down);
                _record.RatesFrd.Add(time, rates);
            }
        }

        return _record;
    }
}
