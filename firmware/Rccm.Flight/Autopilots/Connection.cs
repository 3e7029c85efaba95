using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>Everything that is known of the autopilot, and the routine traffic that keeps it known.</summary>
internal sealed class Connection
{
    public readonly Uplink Uplink;
    public readonly Announcer Announcer = new();
    public readonly AutopilotView Autopilot;
    public readonly ClockSync Clock;
    public readonly StateSamples Samples = new();
    public readonly StateTracker State;
    public readonly LinkMeter Meter;
    public readonly CapacityProbe Probe;
    public readonly ParameterAudit Parameters;
    public readonly ModeRequests Modes;

    private readonly StreamRequests streams;
    private readonly Every heartbeat = new(1);
    private readonly Every originRequest = new(1);
    private readonly bool needsOrigin;

    public Connection(FlightSettings settings, VehicleProfile vehicle, bool needsOrigin)
    {
        Uplink = new Uplink(settings);
        Autopilot = new AutopilotView(vehicle);
        Clock = new ClockSync(Uplink);
        State = new StateTracker(Samples, Clock, vehicle);
        Meter = new LinkMeter(Samples, State, Clock, settings.Period);
        Probe = new CapacityProbe(Uplink, Clock, settings.Period);
        Parameters = new ParameterAudit(Autopilot, Uplink, Announcer, settings.SetParameters);
        Modes = new ModeRequests(Autopilot, Uplink);
        streams = new StreamRequests(Autopilot, Uplink, settings.Period);
        this.needsOrigin = needsOrigin;
    }

    /// <summary>Whether the link has lately carried a question up and its answer down.</summary>
    public bool IsAlive(double now) => now - Clock.ReplyAt < Timeouts.Link && now - Autopilot.HeartbeatAt < Timeouts.Heartbeat;

    /// <param name="now">The time of this tick.</param>
    /// <param name="beforeFlight">Whether to keep asking for what only preflight needs.</param>
    /// <param name="stateTooSlow">Whether to ask again for the state.</param>
    public void Maintain(double now, bool beforeFlight, bool stateTooSlow)
    {
        if (heartbeat.IsDue(now))
        {
            Uplink.Writer.Write(new Heartbeat
            {
                Type = MavType.OnboardController,
                Autopilot = MavAutopilot.Invalid,
                SystemStatus = MavState.Active,
            });
        }

        Dialect? dialect = Autopilot.Dialect;
        if (dialect == null)
        {
            return;
        }

        Clock.Tick(now);
        streams.Tick(dialect, stateTooSlow || State.Age > Timeouts.State, now);
        if (beforeFlight)
        {
            Parameters.Poll(dialect, now);
            Probe.Tick(now);
        }

        if (beforeFlight && needsOrigin && originRequest.IsDue(now))
        {
            Uplink.RequestOnce(GpsGlobalOrigin.MessageId);
            Uplink.RequestOnce(HomePosition.MessageId);
        }
    }
}
