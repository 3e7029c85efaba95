using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// Brackets the offset θ of the autopilot's clock from ours. A TIMESYNC that we sent at s, that it stamped a, and that came
/// back at r shows that a − r ≤ θ ≤ a − s. Keeping the bounds, not an average, gives every sample a greatest possible age.
/// The offset in use follows the bracket smoothly, since a step in it would look like a jump of a moving vehicle.
/// </summary>
internal sealed class ClockSync
{
    /// <summary>Six requests fall within <see cref="Timeouts.Link"/>, so that a few lost frames are not a lost link.</summary>
    private const double RequestInterval = 0.038;

    /// <summary>The bracket widens at this rate. It is ten times the drift of a poor crystal.</summary>
    private const double Drift = 1e-3;

    /// <summary>A reply that took longer than this answers someone else's request.</summary>
    private const double LongestRoundTrip = 5;

    /// <summary>The weight of one exchange in the mean round trip, which so remembers about a second.</summary>
    private const double Smoothing = 0.04;

    /// <summary>In rad/s: the double pole of the loop that follows the bracket and learns the clocks' skew.</summary>
    private const double Bandwidth = 0.5;

    /// <summary>The bracket's middle is taken as it is for this many replies, while it narrows.</summary>
    private const int FirstReplies = 10;

    /// <summary>So it is after a larger step than this, in seconds, which no sample would be fresh across.</summary>
    private const double LargestSlip = Timeouts.FreshState / 2;

    private readonly Uplink uplink;
    private readonly Every request = new(RequestInterval);
    private double lowest;
    private double highest;
    private double offset, skew, tickedAt;
    private int replies;

    public ClockSync(Uplink uplink) => this.uplink = uplink;

    public double ReplyAt { get; private set; } = Timeouts.Never;

    public bool Synchronised => replies > 0;

    public double RoundTrip { get; private set; }

    public double ShortestRoundTrip { get; private set; }

    /// <summary>The most by which <see cref="ToLocal"/> can be wrong.</summary>
    public double Uncertainty => PortableMath.Max(highest - offset, offset - lowest);

    public double ToLocal(double autopilotTime) => autopilotTime - offset;

    private double Miss => ((lowest + highest) / 2) - offset;

    public void Tick(double now)
    {
        // With no replies the bracket stands still, and says nothing of the skew.
        double dt = now - ReplyAt < Timeouts.Link ? PortableMath.Clamp(now - tickedAt, 0, RequestInterval) : 0;
        tickedAt = now;
        skew += dt * Bandwidth * Bandwidth * Miss;
        offset += dt * (skew + (2 * Bandwidth * Miss));
        if (request.IsDue(now))
        {
            uplink.RequestTime(uplink.Stamp(now));
        }
    }

    public void On(in Timesync reply, double now)
    {
        double sent = uplink.TimeOf(reply.Ts1);
        if (reply.Tc1 <= 0 || sent > now || now - sent > LongestRoundTrip)
        {
            return;
        }

        double stamped = reply.Tc1 * 1e-9;
        double widening = Drift * (now - ReplyAt);
        lowest = PortableMath.Max(lowest - widening, stamped - now);
        highest = PortableMath.Min(highest + widening, stamped - sent);
        if (replies == 0 || lowest > highest)
        {
            // The autopilot's clock has stepped, so only this exchange says anything of it.
            lowest = stamped - now;
            highest = stamped - sent;
        }

        offset += replies < FirstReplies || PortableMath.Abs(Miss) > LargestSlip ? Miss : 0;
        ShortestRoundTrip = replies++ == 0 ? now - sent : PortableMath.Min(ShortestRoundTrip, now - sent);
        RoundTrip += PortableMath.Max(Smoothing, 1.0 / replies) * (now - sent - RoundTrip);
        ReplyAt = now;
    }
}
