using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// Follows the autopilot's heartbeat apart from the flight loop, and so can still hand the vehicle over once an error has
/// left that loop in a state that cannot be trusted.
/// </summary>
internal sealed class AutopilotWatch
{
    private readonly MavlinkParser _parser = new();
    private readonly AutopilotView _autopilot = new(new VehicleProfile());
    private readonly Every _heartbeatPoll = new(Timeouts.ModeKnowledge / 2);
    private readonly Announcer _announcer = new();
    private readonly GroundReporter _reporter;
    private readonly Uplink _uplink;
    private readonly ModeRequests _modes;

    public AutopilotWatch(FlightSettings settings)
    {
        _uplink = new Uplink(settings);
        _modes = new ModeRequests(_autopilot, _uplink);
        _reporter = new GroundReporter(_uplink.Writer, _announcer);

        // Queued now, and sent only by a hand-over.
        _announcer.Say(MavSeverity.Critical, "handover: ", "internal error");
    }

    /// <summary>Whether the motors would obey setpoints.</summary>
    public bool Engaged => _autopilot.Engaged;

    public ArmState ArmStateAt(double now) =>
        now - _autopilot.HeartbeatAt > Timeouts.Heartbeat
            ? ArmState.Unknown
            : _autopilot.Armed ? ArmState.Armed : ArmState.Disarmed;

    public void Receive(byte[] bytes, int count, double now)
    {
        _parser.Feed(bytes, 0, count);
        while (_parser.Next())
        {
            MavlinkFrame frame = _parser.Frame;
            if (frame.MessageId == Heartbeat.MessageId && frame.SystemId == _uplink.System
                && frame.ComponentId == _uplink.Component)
            {
                _autopilot.On(Heartbeat.Read(frame), now);
            }
        }
    }

    /// <summary>Frames that withdraw the guarantee and ask for the hold mode, unless a pilot has chosen another.</summary>
    public MavlinkWriter HandOver(in FlightStatus status, double now)
    {
        _uplink.Writer.Clear();
        _modes.Release(AutopilotMode.Hold, now);
        if (_heartbeatPoll.IsDue(now))
        {
            _uplink.RequestOnce(Heartbeat.MessageId);
        }

        _reporter.Report(status);
        _announcer.Flush(_uplink.Writer, true);
        return _uplink.Writer;
    }

    /// <summary>A heartbeat and nothing else, so that a router or an autopilot knows where to write.</summary>
    public MavlinkWriter Greeting()
    {
        MavlinkWriter writer = _uplink.Writer;
        writer.Clear();
        writer.Write(new Heartbeat
        {
            Type = MavType.OnboardController,
            Autopilot = MavAutopilot.Invalid,
            SystemStatus = MavState.Standby,
        });
        return writer;
    }
}
