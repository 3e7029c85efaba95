using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>Everything that is known of the autopilot, and the routine traffic that keeps it known.</summary>
internal sealed class Connection
{
    /// <summary>Where TIMESYNC crosses the pilot's radio, 5 a second take 150 B/s of it. The clock's own 26 took 790.</summary>
    private const double ForwardedTimeInterval = 0.2;

    /// <summary>How far, in metres, a vehicle must be from where it stood to be surely flying: up or down, or sideways.</summary>
    private const double AloftHeight = 0.5, AloftDistance = 3;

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
    public readonly SetUpCheck SetUp;
    public readonly ChargeWatch Battery;
    public readonly PauseRequests Pauses;

    private readonly StreamRequests streams;
    private readonly Every heartbeat = new(1);
    private readonly Every originRequest = new(1);
    private readonly Every versionRequest = new(1);
    private readonly Every forwardedTime = new(ForwardedTimeInterval);
    private readonly bool needsOrigin;
    private double acknowledgedAt = Timeouts.Never;
    private Vec3 groundNed;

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
        SetUp = new SetUpCheck(this, vehicle);
        Battery = new ChargeWatch(vehicle.Pack);
        Pauses = new PauseRequests(Uplink.Writer);
        streams = new StreamRequests(Autopilot, Uplink, settings.Period);
        this.needsOrigin = needsOrigin;
    }

    /// <summary>When the link last carried a question up and its answer down.</summary>
    public double AnsweredAt => PortableMath.Max(Clock.ReplyAt, acknowledgedAt);

    /// <summary>Whether the autopilot says that it is flying, and has indeed left the place where it stood.</summary>
    public bool IsAloft => Autopilot.Airborne
        && (PortableMath.Abs(State.PositionNed.Z - groundNed.Z) > AloftHeight
            || (State.PositionNed - groundNed).Length > AloftDistance);

    public bool IsAlive(double now) => now - AnsweredAt < Timeouts.Link && now - Autopilot.HeartbeatAt < Timeouts.Heartbeat;

    public void On(in SysStatus status, double now)
    {
        Autopilot.On(status, now);
        Battery.On(status, Autopilot.Armed, now);
    }

    public void On(in CommandAck answer, double now)
    {
        if (answer.TargetSystem == Uplink.Writer.SystemId && answer.TargetComponent == Uplink.Writer.ComponentId)
        {
            acknowledgedAt = now;
            Modes.On(answer, now);
        }
        else if (answer.TargetSystem == 0)
        {
            // It may answer someone else. That is no sign of life, but a denial is heeded.
            Modes.On(answer, now);
        }
    }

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

        groundNed = Autopilot.Airborne ? groundNed : State.PositionNed;
        if (!dialect.ForwardsTimeRequests || forwardedTime.IsDue(now))
        {
            Clock.Tick(now);
        }

        streams.Tick(dialect, stateTooSlow || State.Age > Timeouts.State, now);
        if (beforeFlight)
        {
            Parameters.Poll(dialect, now);
            Probe.Tick(now);
        }

        if (beforeFlight && Autopilot.Version == 0 && versionRequest.IsDue(now))
        {
            Uplink.RequestOnce(AutopilotVersion.MessageId);
        }

        if (beforeFlight && needsOrigin && originRequest.IsDue(now))
        {
            Uplink.RequestOnce(GpsGlobalOrigin.MessageId);
            Uplink.RequestOnce(HomePosition.MessageId);
        }
    }
}
