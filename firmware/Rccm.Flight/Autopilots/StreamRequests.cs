using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>Asks for the messages that we need, and again whenever they stop, as they do when the autopilot reboots.</summary>
internal sealed class StreamRequests
{
    private const double SlowInterval = 0.1;
    private const double RetryInterval = 0.5;

    private readonly AutopilotView autopilot;
    private readonly Uplink uplink;
    private readonly double period;
    private readonly Every retry = new(RetryInterval);
    private readonly Every heartbeatPoll = new(SlowInterval);
    private bool asked;

    public StreamRequests(AutopilotView autopilot, Uplink uplink, double period)
    {
        this.autopilot = autopilot;
        this.uplink = uplink;
        this.period = period;
    }

    public void Tick(Dialect dialect, bool stateWanting, double now)
    {
        // PX4 will not stream its heartbeat faster than 1 Hz, but it answers a request for one. That is how a takeover is seen.
        if (heartbeatPoll.IsDue(now))
        {
            uplink.RequestOnce(Heartbeat.MessageId);
        }

        if (!retry.IsDue(now))
        {
            return;
        }

        if (!asked || stateWanting)
        {
            foreach (int message in dialect.StateMessages)
            {
                uplink.RequestStream(message, period);
            }
        }

        if (!asked || now - autopilot.HealthAt > RetryInterval || now - autopilot.LandedStateAt > RetryInterval)
        {
            uplink.RequestStream(dialect.HealthMessage, SlowInterval);
            uplink.RequestStream(ExtendedSysState.MessageId, SlowInterval);

            // Only for the telemetry log: calibration needs the voltage, to tell the thrust curve from a sagging battery.
            uplink.RequestStream(SysStatus.MessageId, SlowInterval);
        }

        asked = true;
    }
}
