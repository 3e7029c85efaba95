using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// Finds out whether the link has room for the setpoints, without sending one. A burst of TIMESYNC requests leaves in one tick,
/// and the last reply is later than a single one would be: by at least 50 ms at 115200 baud, and 6 ms at 921600.
/// </summary>
internal sealed class CapacityProbe
{
    private const int Burst = 20, RequestBytes = 30;

    /// <summary>Fewer replies than this say more about loss than about speed.</summary>
    private const int FewestReplies = Burst / 2;

    private const double Interval = 0.4;

    /// <summary>A signed setpoint, and the bytes a second of all else that we send.</summary>
    private const double SetpointBytes = 64, OtherTraffic = 2500;

    /// <summary>Replies are timed to the tick, so a burst is never taken to have queued for less than this.</summary>
    private const double ShortestWait = 0.001;

    /// <summary>
    /// Added to the stamp's tag, so that <see cref="ClockSync"/> does not take the burst's queueing for latency.
    /// </summary>
    private const int TagOffset = 500;

    private readonly Uplink uplink;
    private readonly ClockSync clock;
    private readonly Every burst = new(Interval);
    private long stamp;
    private int replies;
    private double sentAt;
    private double lastReplyAt;

    public CapacityProbe(Uplink uplink, ClockSync clock, double period)
    {
        this.uplink = uplink;
        this.clock = clock;
        Needed = (SetpointBytes / period) + OtherTraffic;
    }

    /// <summary>In bytes a second.</summary>
    public double Needed { get; }

    /// <summary>The best that a burst has shown, in bytes a second, or 0 before the first.</summary>
    public double Capacity { get; private set; }

    public void Tick(double now)
    {
        if (Capacity >= Needed || !burst.IsDue(now))
        {
            return;
        }

        if (replies >= FewestReplies)
        {
            double wait = PortableMath.Max(lastReplyAt - sentAt - clock.ShortestRoundTrip, ShortestWait);
            Capacity = PortableMath.Max(Capacity, (replies - 1) * RequestBytes / wait);
        }

        replies = 0;
        sentAt = now;
        stamp = uplink.Stamp(now) + TagOffset;
        for (int i = 0; i < Burst && Capacity < Needed; i++)
        {
            uplink.RequestTime(stamp);
        }
    }

    public void On(in Timesync reply, double now)
    {
        if (reply.Tc1 > 0 && reply.Ts1 == stamp)
        {
            replies++;
            lastReplyAt = now;
        }
    }
}
