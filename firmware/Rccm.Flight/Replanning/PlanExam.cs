using Rccm.Control;

namespace Rccm.Flight;

/// <summary>Judges the plan in the inbox over several ticks, and splices it into the course if it passes in time.</summary>
internal sealed class PlanExam
{
    /// <summary>As many as a stop's search takes, which never runs beside this. Starting on a piece counts as one.</summary>
    public const int StretchesPerTick = 10;

    /// <summary>In seconds. A plan begins no later than the first from now, and no piece is shorter than the second.</summary>
    public const double FarthestJoin = 60, ShortestPiece = 0.01;

    /// <summary>
    /// In m, m/s, m/s² and m/s³: what two computers' rounding can leave at a join. The tube's remnant covers it.
    /// </summary>
    private const double JoinTolerance = 1e-6;

    /// <summary>A plan that is over within this many seconds, or before the present one, counts as a stop.</summary>
    private const double Brief = 10;

    /// <summary>No number in a plan is larger, so nothing that is computed from them overflows.</summary>
    private const double Largest = 1e6;

    private readonly Course course;
    private readonly PlanInbox inbox;
    private readonly PlanScreen screen;
    private int begun;
    private double length;

    public PlanExam(Course course, PlanInbox inbox, PlanScreen screen)
    {
        this.course = course;
        this.inbox = inbox;
        this.screen = screen;
    }

    public OfferVerdict Verdict { get; private set; }

    public PlanLimit Limit { get; private set; }

    public void Reset()
    {
        Verdict = OfferVerdict.Pending;
        Limit = PlanLimit.None;
        begun = 0;
        length = 0;
    }

    /// <param name="open">Whether the flight takes plans now.</param>
    /// <param name="planTime">Of the reference that was last flown.</param>
    /// <param name="charge">What the battery has left.</param>
    public void Step(bool open, double planTime, double charge)
    {
        if (Verdict != OfferVerdict.Pending || !inbox.IsComplete)
        {
            return;
        }

        Verdict = !inbox.IsIntact || !IsSane(inbox.JoinAt) || !IsSane(inbox.Tube) || !IsSane(inbox.Yaw) ? OfferVerdict.Damaged
            : !open ? OfferVerdict.NotOpen
            : inbox.Base != course.Id ? OfferVerdict.OtherCourse
            : inbox.JoinAt <= planTime ? OfferVerdict.Late
            : inbox.JoinAt > planTime + FarthestJoin ? OfferVerdict.TooEarly
            : inbox.Tube < screen.Tube - JoinTolerance ? OfferVerdict.TubeTooNarrow
            : OfferVerdict.Pending;
        for (int work = 0; work < StretchesPerTick && Verdict == OfferVerdict.Pending && course.HasSpare(planTime); work++)
        {
            Verdict = Advance(planTime, charge);
        }
    }

    private static bool IsSane(double value) => PortableMath.IsFinite(value) && PortableMath.Abs(value) <= Largest;

    /// <summary>The sum of the gaps in position, velocity, acceleration and jerk.</summary>
    private static double Gap(in ReferencePoint a, in ReferencePoint b) =>
        (a.PositionNed - b.PositionNed).Length + (a.VelocityNed - b.VelocityNed).Length
        + (a.AccelerationNed - b.AccelerationNed).Length + (a.JerkNed - b.JerkNed).Length;

    private OfferVerdict Advance(double planTime, double charge)
    {
        if (begun > 0 && screen.IsWalking)
        {
            screen.Advance();
            return OfferVerdict.Pending;
        }

        return begun > 0 && !screen.HasHeld ? Breach(screen.InTheWay)
            : begun < inbox.PieceCount ? BeginPiece(charge - (screen.Drain * (inbox.JoinAt + length - planTime)))
            : Conclude(planTime, charge);
    }

    private OfferVerdict BeginPiece(double charge)
    {
        ReferencePoint from = inbox.Knot(begun), to = inbox.Knot(begun + 1);
        double duration = inbox.Duration(begun);
        if (!IsSane(Gap(from, default)) || !IsSane(Gap(to, default)) || !IsSane(duration) || duration < ShortestPiece)
        {
            return OfferVerdict.Damaged;
        }

        if (begun == 0 && Gap(from, course.Plan.Sample(inbox.JoinAt)) > JoinTolerance)
        {
            return OfferVerdict.NotJoined;
        }

        screen.Begin(Course.Fit(course.Spare(begun++), from, to, duration), charge);
        length += duration;
        return OfferVerdict.Pending;
    }

    private OfferVerdict Conclude(double planTime, double charge)
    {
        ReferencePoint last = inbox.Knot(begun);
        if (Gap(last, ReferencePoint.Hold(last.PositionNed, 0)) > JoinTolerance)
        {
            return OfferVerdict.NotAtRest;
        }

        // A stop or a landing is never refused for the battery that it saves.
        double end = inbox.JoinAt + length;
        bool saves = inbox.IsLast || end <= PortableMath.Max(course.Plan.Duration, planTime + Brief);
        if (!saves && !screen.Lasts(charge, end - planTime, last.PositionNed))
        {
            return Breach(PlanLimit.Endurance);
        }

        course.Splice(inbox, planTime);
        return OfferVerdict.Accepted;
    }

    private OfferVerdict Breach(PlanLimit limit)
    {
        Limit = limit;
        return OfferVerdict.DoesNotClose;
    }
}
