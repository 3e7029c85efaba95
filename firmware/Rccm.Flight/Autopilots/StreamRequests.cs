using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>Asks for the messages that we need, and again whenever they stop, as they do when the autopilot reboots.</summary>
internal sealed class StreamRequests
{
    private const double SlowInterval = 0.1;
    private const double RetryInterval = 0.5;
    private const double For100HzLoop = 0.013, For200HzLoop = 0.007;

    /// <summary>Where TIMESYNC is rationed, the answers to these show that the link is alive: six within its timeout.</summary>
    private const double QuickInterval = 0.038;

    private readonly AutopilotView autopilot;
    private readonly Uplink uplink;
    private readonly double period;
    private readonly Every retry = new(RetryInterval);
    private readonly Every heartbeatPoll = new(SlowInterval);
    private readonly Every quickPoll = new(QuickInterval);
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
        if ((dialect.ForwardsTimeRequests ? quickPoll : heartbeatPoll).IsDue(now))
        {
            uplink.RequestOnce(Heartbeat.MessageId);
        }

        if (!retry.IsDue(now))
        {
            return;
        }

        if (asked && stateWanting)
        {
            // ArduCopter denies more than 0.8 of its loop's rate, and keeps the last rate that it granted.
            RequestState(dialect, For100HzLoop);
            RequestState(dialect, For200HzLoop);
        }

        if (!asked || stateWanting)
        {
            RequestState(dialect, period);
        }

        RequestIfSilent(dialect.HealthMessage, autopilot.Estimator.HeardAt, now);
        RequestIfSilent(GpsRawInt.MessageId, autopilot.Estimator.ReceiverHeardAt, now);
        RequestIfSilent(ExtendedSysState.MessageId, autopilot.LandedStateAt, now);
        RequestIfSilent(SysStatus.MessageId, autopilot.SystemStatusAt, now);
        asked = true;
    }

    private void RequestState(Dialect dialect, double interval)
    {
        foreach (int message in dialect.StateMessages)
        {
            uplink.RequestStream(message, PortableMath.Max(interval, period));
        }
    }

    private void RequestIfSilent(int message, double heardAt, double now)
    {
        if (!asked || now - heardAt > RetryInterval)
        {
            uplink.RequestStream(message, SlowInterval);
        }
    }
}
