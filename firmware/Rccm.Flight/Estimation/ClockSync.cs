using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// Brackets the offset θ of the autopilot's clock from ours. A TIMESYNC that we sent at s, that it stamped a, and that came
/// back at r shows that a − r ≤ θ ≤ a − s. Keeping the bounds, not an average, gives every sample a greatest possible age.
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

    private readonly Uplink uplink;
    private readonly Every request = new(RequestInterval);
    private double lowest;
    private double highest;
    private int replies;

    public ClockSync(Uplink uplink) => this.uplink = uplink;

    public double ReplyAt { get; private set; } = Timeouts.Never;

    public bool Synchronised => replies > 0;

    public double RoundTrip { get; private set; }

    public double ShortestRoundTrip { get; private set; }

    /// <summary>The most by which <see cref="ToLocal"/> can be wrong.</summary>
    public double Uncertainty => (highest - lowest) / 2;

    public double ToLocal(double autopilotTime) => autopilotTime - ((lowest + highest) / 2);

    public void Tick(double now)
    {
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

        ShortestRoundTrip = replies++ == 0 ? now - sent : PortableMath.Min(ShortestRoundTrip, now - sent);
        RoundTrip += PortableMath.Max(Smoothing, 1.0 / replies) * (now - sent - RoundTrip);
        ReplyAt = now;
    }
}
