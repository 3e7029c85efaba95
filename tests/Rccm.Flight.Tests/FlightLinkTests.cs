using Rccm.Guiding.Plans;
using Rccm.Guiding.Wire;
using Rccm.Mavlink;
using Rccm.Planning.Scenes;
using Rccm.Planning.Splines;

namespace Rccm.Flight.Tests;

public class FlightLinkTests
{
    [Fact]
    public void A_part_is_sent_again_only_if_it_is_missing_once_the_others_have_stopped_coming()
    {
        (var parser, List<int> sent, double now) = (new MavlinkParser(), [], 0);
        void Note(byte[] packet) => sent.AddRange(
            parser.TryLoadWhole(packet, 0, packet.Length) && parser.Frame.Payload[MavlinkWriter.TunnelStart] == PlanWire.Part
            && parser.Frame.MessageId == Tunnel.MessageId
                ? [parser.Frame.Payload[MavlinkWriter.TunnelStart + PlanWire.IndexAt]]
                : []);
        var link = new FlightLink(new Port(1, 195, Note), 1, 191);
        var offer =
            new Offer(new Leg(5, [.. Enumerable.Repeat(new Knot(Knot.AtRest(default), Freedom.None, 1, Pace.Free), 9)]), 0, 1);
        var flight =
            new Port(1, 191, packet => link.On(parser.TryLoadWhole(packet, 0, packet.Length) ? parser.Frame : null!, now));
        byte[] report = new byte[CourseReport.Length];

        // A slow link delivers a part every 40 ms, and loses the fourth.
        link.Begin(offer, new Lead(0.7));
        for (; now < 0.52; now += 0.004)
        {
            ulong arrived = ((1UL << Math.Min((int)(now / 0.04), offer.Parts.Count)) - 1) & ~8UL;
            new CourseReport { IsOpen = true, Time = now, OfferId = offer.Id, Parts = arrived }.Write(report);
            flight.Send(writer => PlanWire.Send(writer, 1, 195, report));
            link.Send(now);
        }

        Assert.Equal([.. Enumerable.Range(0, offer.Parts.Count), 3], sent);
    }
}
