namespace Rccm.Control;

internal enum StopState
{
    /// <summary>None has been found yet, and the plan is flown on meanwhile.</summary>
    Searching,

    Found,

    /// <summary>The plan is so near its own end that it is flown to that.</summary>
    RunOut,

    /// <summary>No stop along the path keeps the limits.</summary>
    None,
}

/// <summary>
/// Looks for the shortest <see cref="Slowdown"/> that passes the plan's own closure at every instant, and is no harder than the
/// plan, whose vigour sized the tube. It keeps the path, and so the clearance, and is nowhere faster. The work is spread over the
/// ticks before the stop begins, and allocates nothing.
/// </summary>
internal sealed class StopSearch
{
    /// <summary>A stop begins no sooner than this many seconds after its check does.</summary>
    public const double Notice = 0.2;

    /// <summary>Ten for each tick at 250 Hz, which is a third of that tick's own work.</summary>
    private const double StretchesPerSecond = 2500;

    /// <summary>
    /// In seconds: the steps by which a stop's beginning is put off, and the most. A harder one may wait twice as long.
    /// </summary>
    private const double Later = 0.1, LongestWait = 2;

    /// <summary>If no stop as gentle as the plan ends within this many seconds of the request, a harder one is taken.</summary>
    private const double GentleWithin = 9;

    /// <summary>In seconds, and the ratio of each duration that is tried to the one before.</summary>
    private const double Shortest = 0.5, Longest = 16, Ladder = 1.12;

    /// <summary>The seconds that a harder stop is given room to take, and the least room, in m/s² and m/s³.</summary>
    private const double Prompt = 4, LeastExtra = 0.3;

    /// <summary>In m/s. A plan that ends faster than this is no stop.</summary>
    private const double Resting = 0.1;

    /// <summary>
    /// The vigour is the peak of samples, which the plan itself may pass: by this share, and this much at rest.
    /// </summary>
    private const double SamplingShare = 1.02, SamplingFloor = 0.02;

    private const double ShortestStretch = 5e-4, Growth = 1.25;
    private const int Glances = 16;

    private readonly Trajectory plan;
    private readonly PlanClosure closure;
    private readonly Vigour vigour;
    private readonly PieceEnclosure enclosure = new();
    private readonly double period;
    private double askedAt = Extent.Huge, now, longest, until, stretch, charge, hardest, jerkiest;
    private int loaded = -1;

    /// <param name="plan">What is flown.</param>
    /// <param name="closure">The one that has judged it.</param>
    /// <param name="vigour">The plan's.</param>
    /// <param name="period">The seconds between calls of <see cref="Step"/>.</param>
    public StopSearch(Trajectory plan, PlanClosure closure, Vigour vigour, double period)
    {
        this.plan = plan;
        this.closure = closure;
        this.vigour = vigour;
        this.period = period;
    }

    public StopState State { get; private set; }

    /// <summary>The one that was found, or is being tried.</summary>
    public Slowdown Stop { get; private set; }

    /// <summary>Whether it may be harder than the plan, or than the pack allows. The tube is then not promised.</summary>
    public bool IsHarder { get; private set; }

    /// <param name="seconds">Since the plan began.</param>
    /// <param name="chargeLeft">In the pack now.</param>
    public void Step(double seconds, double chargeLeft)
    {
        if (State != StopState.Searching)
        {
            return;
        }

        now = seconds;
        charge = chargeLeft;
        askedAt = PortableMath.Min(askedAt, seconds);
        for (double work = StretchesPerSecond * period; work > 0 && State == StopState.Searching; work--)
        {
            if (now >= Stop.Start || Stop.Duration > longest)
            {
                BeginLater();
            }
            else
            {
                Advance();
            }
        }
    }

    /// <summary>Starts again from the shortest stop that could do, a little later along the plan.</summary>
    private void BeginLater()
    {
        double soonest = now + PortableMath.Max(Notice, 4 * period), start = PortableMath.Max(Stop.Start + Later, soonest);
        if (start > askedAt + LongestWait && !IsHarder)
        {
            IsHarder = true;
            start = soonest;
            bool endsSoon =
                plan.Duration < askedAt + Prompt + LongestWait && plan.Sample(plan.Duration).VelocityNed.Length < Resting;
            State = endsSoon ? StopState.RunOut : State;
        }

        // A harder one gets no more than it needs: on top of the plan's own, what a stop from a straight cruise takes.
        double speed = plan.Sample(start).VelocityNed.Length;
        double usual = !IsHarder ? Allow(SamplingFloor, SamplingFloor, speed) : Allow(
            PortableMath.Clamp(Slowdown.Peak2 * speed / Prompt, LeastExtra, Vigour.BriskAcceleration),
            PortableMath.Clamp(Slowdown.Peak3 * speed / (Prompt * Prompt), LeastExtra, Vigour.BriskJerk), speed);
        longest = PortableMath.Min(2 * (usual + 1), IsHarder ? Longest : askedAt + GentleWithin - start);
        Try(start, PortableMath.Max(usual / 2, Shortest));
        State = start > askedAt + (2 * LongestWait) ? StopState.None : State;
    }

    /// <summary>
    /// Sets how much harder than the plan a stop may be, and gives the seconds that one from a cruise then takes.
    /// </summary>
    private double Allow(double extraAcceleration, double extraJerk, double speed)
    {
        hardest = (SamplingShare * vigour.Acceleration) + extraAcceleration;
        jerkiest = (SamplingShare * vigour.Jerk) + extraJerk;
        return PortableMath.Max(Slowdown.Peak2 * speed / hardest, PortableMath.Sqrt(Slowdown.Peak3 * speed / jerkiest));
    }

    private void Try(double start, double duration)
    {
        Stop = new Slowdown(start, duration);
        until = start;
        stretch = 0;
        State = start + (duration / 2) >= plan.Duration && duration <= longest ? StopState.RunOut : State;
    }

    /// <summary>
    /// One stretch, as in <see cref="PieceWalk"/>. Most stops that fail are found out by samples, before the first.
    /// </summary>
    private void Advance()
    {
        double end = PortableMath.Min(until + stretch, Stop.End);
        if (stretch == 0)
        {
            stretch = LooksGentle() ? Stop.Duration / (2 * Glances) : 0;
        }
        else if (Holds(until, end))
        {
            until = end;
            stretch *= Growth;
            State = end == Stop.End ? StopState.Found : State;
        }
        else
        {
            stretch /= 2;
        }

        if (stretch < ShortestStretch)
        {
            Try(Stop.Start, Stop.Duration * Ladder);
        }
    }

    private bool LooksGentle()
    {
        bool gentle = true;
        for (int k = 1; k < Glances && gentle; k++)
        {
            double seconds = Stop.Start + (Stop.Duration * k / Glances);
            gentle = IsGentle(Stop.Apply(plan.Sample(Stop.PlanTime(seconds)), seconds), default);
        }

        return gentle;
    }

    private bool IsGentle(in ReferencePoint point, in MotionRadii radii) =>
        point.AccelerationNed.Length + radii.Acceleration <= hardest && point.JerkNed.Length + radii.Jerk <= jerkiest;

    /// <summary>A stretch may reach into the next piece, and no farther, so that its work is bounded.</summary>
    private bool Holds(double from, double to)
    {
        double early = Stop.PlanTime(from), late = PortableMath.Max(Stop.PlanTime(to), early);
        int first = plan.PieceAt(early), last = plan.PieceAt(late);
        bool holds = last <= first + 1;

        // The autopilot's own stop would have no more thrust, so a pack that is low rules out only a certified one.
        double left = IsHarder ? 1 : charge - (closure.Discharge.Rate * (to - now));
        for (int i = first; i <= last && holds; i++)
        {
            if (i != loaded)
            {
                enclosure.Load(plan.Piece(loaded = i));
            }

            double begins = plan.StartOf(i);
            enclosure.Cover(PortableMath.Max(early - begins, 0), PortableMath.Min(late - begins, plan.Piece(i).Duration));
            ReferencePoint middle = Stop.Enclose(enclosure.Middle, enclosure.Radii, from, to, out MotionRadii radii);
            holds = IsGentle(middle, radii) && closure.Passed(middle, radii, left) == PlanLimit.None;
        }

        return holds;
    }
}
