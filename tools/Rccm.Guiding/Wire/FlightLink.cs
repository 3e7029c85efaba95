using Rccm.Flight;
using Rccm.Mavlink;

namespace Rccm.Guiding.Wire;

/// <summary>
/// The guide's side of <see cref="PlanDesk"/>: it asks for reports, and sends one offer until its fate is known. It sends no
/// heartbeat, since ArduCopter's failsafe would take one from the vehicle's own system for a sign that the flight is alive.
/// </summary>
internal sealed class FlightLink(Port port, byte system, byte component)
{
    /// <summary>In seconds. An older report is no ground for a plan.</summary>
    private const double Fresh = 1.5;

    /// <summary>
    /// Parts that have not arrived are sent again once none has for this share of the lead. While they still come in, the link is
    /// only slow, and more would choke it.
    /// </summary>
    private const double ResendShare = 0.12;

    private readonly Every asks = new(PlanDesk.Silence / 10);
    private double heardAt = Timeouts.Never, movedAt, patience;
    private ulong arrived;

    public CourseReport Report { get; private set; }

    public Offer? Offer { get; private set; }

    /// <summary>For a flight that is heard and is not open. On its plan, only a stop for good closes it.</summary>
    public string WhyClosed =>
        $"The vehicle takes no plans now: {(Report.Phase == FlightPhase.Track ? "it is stopping" : Wording.Of(Report.Phase))}.";

    public bool IsHeard(double now) => now - heardAt < Fresh;

    /// <summary>The flight's plan clock, less the link's delay.</summary>
    public double PlanTime(double now) => Report.Time + (Report.IsOpen ? now - heardAt : 0);

    public void On(MavlinkFrame frame, double now)
    {
        if (frame.MessageId == Tunnel.MessageId && (frame.SystemId, frame.ComponentId) == (system, component)
            && PlanWire.KindOf(frame, port.Writer) == PlanWire.Status
            && CourseReport.Read(frame.Payload, MavlinkWriter.TunnelStart) is var report
            && double.IsFinite(report.Time + report.End + report.Tube + report.Charge + report.Push)
            && (report.RestNed + report.PositionNed + report.OffsetNed + report.Scale).IsFinite
            && (report.Time >= Report.Time || !IsHeard(now)))
        {
            (Report, heardAt) = (report, now);
        }
    }

    public void Begin(Offer offer, Lead lead) =>
        (Offer, patience, arrived, movedAt) = (offer, ResendShare * lead.Seconds, 0, Timeouts.Never);

    /// <summary>
    /// Ends the offer once a report shows what became of it. An offer whose start has passed can never be accepted.
    /// </summary>
    public OfferVerdict Settle()
    {
        OfferVerdict verdict = Offer is null ? OfferVerdict.Pending
            : Report.CourseId == Offer.Id ? OfferVerdict.Accepted
            : Report.OfferId == Offer.Id && Report.Verdict != OfferVerdict.Pending ? Report.Verdict
            : !Report.IsOpen ? OfferVerdict.NotOpen
            : Report.Time >= Offer.Leg.JoinAt ? OfferVerdict.Late
            : OfferVerdict.Pending;
        Offer = verdict == OfferVerdict.Pending ? Offer : null;
        return verdict;
    }

    public void Send(double now)
    {
        if (asks.IsDue(now))
        {
            Send([PlanWire.Ask]);
        }

        if (Offer is null || PlanTime(now) >= Offer.Leg.JoinAt)
        {
            return;
        }

        ulong parts = Report.OfferId == Offer.Id ? Report.Parts : 0;
        (arrived, movedAt) = (parts, parts == arrived ? movedAt : now);
        if (now - movedAt >= patience)
        {
            movedAt = now;
            Offer.Parts.Where((_, index) => (arrived & (1UL << index)) == 0).ToList().ForEach(Send);
        }
    }

    private void Send(byte[] content) => port.Send(writer => PlanWire.Send(writer, system, component, content));
}
