using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// Takes new plans from the chosen guide, and answers it. As in gatekeeper (Agrawal, Chen and Panagou, arXiv 2211.14361), what is
/// flown always ends at rest, and gives way only to a plan that has been checked whole and ends at rest too.
/// </summary>
internal sealed class PlanDesk
{
    /// <summary>A guide that has not been heard for this many seconds has gone. It asks ten times as often.</summary>
    public const double Silence = 3;

    /// <summary>The seconds between reports, and between those that have news of an offer. A flood gets no more.</summary>
    private const double UsualInterval = 0.2, ShortestInterval = 0.04;

    private readonly ChosenGuide guide;
    private readonly Course course;
    private readonly PlanInbox inbox = new();
    private readonly PlanScreen screen;
    private readonly PlanExam exam;
    private readonly MavlinkWriter writer;
    private readonly ChargeWatch battery;
    private readonly Navigator navigator;
    private readonly byte[] content = new byte[CourseReport.Length];
    private readonly double holdTime, drain;
    private double heardAt = Timeouts.Never, reportedAt = Timeouts.Never, waitsUntil;
    private bool heard, hasNews;

    public PlanDesk(ChosenGuide guide, Course course, PlanScreen screen, Connection link, Navigator navigator, double holdTime)
    {
        this.holdTime = holdTime;
        this.guide = guide;
        this.course = course;
        this.navigator = navigator;
        this.screen = screen;
        exam = new PlanExam(course, inbox, screen);
        writer = link.Uplink.Writer;
        battery = link.Battery;
        drain = screen.Drain;
        navigator.Turn = course.Turn;
    }

    /// <inheritdoc cref="PlanClosure.Weigh"/>
    public void Weigh(double weight) => screen.Weigh(weight);

    public void On(MavlinkFrame frame)
    {
        bool chosen = frame.SystemId == guide.System && frame.ComponentId == guide.Component;
        byte kind = chosen ? PlanWire.KindOf(frame, writer) : (byte)0;
        heard |= kind is PlanWire.Ask or PlanWire.Part;
        hasNews |= kind == PlanWire.Part;
        if (kind == PlanWire.Part && inbox.Take(frame.Payload, MavlinkWriter.TunnelStart))
        {
            exam.Reset();
        }
    }

    /// <summary>After the tick's reference has been flown.</summary>
    public void Tick(in FlightStatus status)
    {
        double now = status.Time, charge = battery.Reckon(drain * status.PlanTime);
        bool open = status.Phase == FlightPhase.Track && !navigator.IsStopping;
        heardAt = heard ? now : heardAt;
        heard = false;

        OfferVerdict before = exam.Verdict;
        exam.Step(open, status.PlanTime, charge);
        hasNews |= exam.Verdict != before;

        // The first plan's end waits for a guide that is there. A later one's waits in any case, since no other way is certified.
        bool isThere = now - heardAt < Silence;
        waitsUntil = course.IsFirst && isThere ? status.PlanTime + Silence - (now - heardAt) : waitsUntil;
        navigator.Lingers = course.MayEnd ? PortableMath.Max(course.Plan.Duration, waitsUntil) + holdTime : Extent.Huge;

        if (isThere && now - reportedAt >= (hasNews ? ShortestInterval : UsualInterval))
        {
            reportedAt = now;
            hasNews = false;
            Report(status, open, charge);
        }
    }

    private void Report(in FlightStatus status, bool open, double charge)
    {
        Vec3 scale = navigator.Plan.Scale, from = status.PositionNed - status.PlanOffsetNed;
        new CourseReport
        {
            IsOpen = open,
            Phase = status.Phase,
            Doubts = status.Doubts,
            CourseId = course.Id,
            OfferId = inbox.Id,
            Parts = inbox.Parts,
            Verdict = exam.Verdict,
            Limit = exam.Limit,
            Time = status.PlanTime,
            End = course.Plan.Duration,
            RestNed = course.Plan.Sample(course.Plan.Duration).PositionNed,
            PositionNed = new Vec3(from.X / scale.X, from.Y / scale.Y, from.Z),
            OffsetNed = status.PlanOffsetNed,
            Scale = scale,
            Tube = status.Tube,
            Error = (status.PositionNed - status.ReferencePositionNed).Length,
            Charge = charge,
            Push = status.DisturbanceNed.LevelLength,
            TiltResidual = status.TiltResidual,
            Latency = status.Latency,
        }.Write(content);
        PlanWire.Send(writer, guide.System, guide.Component, content);
    }
}
