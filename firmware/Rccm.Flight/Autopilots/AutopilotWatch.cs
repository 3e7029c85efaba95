using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// Follows the autopilot's heartbeat apart from the flight loop, and so can still hand the vehicle over once an error has
/// left that loop in a state that cannot be trusted.
/// </summary>
internal sealed class AutopilotWatch
{
    private readonly MavlinkParser parser = new();
    private readonly AutopilotView autopilot = new(new VehicleProfile());
    private readonly Every heartbeatPoll = new(Timeouts.ModeKnowledge / 2);
    private readonly Announcer announcer = new();
    private readonly GroundReporter reporter;
    private readonly Uplink uplink;
    private readonly ModeRequests modes;

    public AutopilotWatch(FlightSettings settings)
    {
        uplink = new Uplink(settings);
        modes = new ModeRequests(autopilot, uplink);
        reporter = new GroundReporter(uplink.Writer, announcer);

        // Queued now, and sent only by a hand-over.
        announcer.Say(MavSeverity.Critical, "handover: ", "internal error");
    }

    /// <summary>Whether the motors would obey setpoints.</summary>
    public bool Engaged => autopilot.Engaged;

    public ArmState ArmStateAt(double now) =>
        now - autopilot.HeartbeatAt > Timeouts.Heartbeat
            ? ArmState.Unknown
            : autopilot.Armed ? ArmState.Armed : ArmState.Disarmed;

    public void Receive(byte[] bytes, int count, double now)
    {
        parser.Feed(bytes, 0, count);
        while (parser.Next())
        {
            MavlinkFrame frame = parser.Frame;
            if (frame.MessageId == Heartbeat.MessageId && frame.SystemId == uplink.System
                && frame.ComponentId == uplink.Component)
            {
                autopilot.On(Heartbeat.Read(frame), now);
            }
        }
    }

    /// <summary>Frames that withdraw the guarantee and ask for the hold mode, unless a pilot has chosen another.</summary>
    public MavlinkWriter HandOver(in FlightStatus status, double now)
    {
        uplink.Writer.Clear();
        modes.Release(AutopilotMode.Hold, now);
        if (heartbeatPoll.IsDue(now))
        {
            uplink.RequestOnce(Heartbeat.MessageId);
        }

        reporter.Report(status);
        announcer.Flush(uplink.Writer, true);
        return uplink.Writer;
    }

    /// <summary>A heartbeat and nothing else, so that a router or an autopilot knows where to write.</summary>
    public MavlinkWriter Greeting()
    {
        MavlinkWriter writer = uplink.Writer;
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
