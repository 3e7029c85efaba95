using Rccm.Flight;
using Rccm.Formats;
using Rccm.Guiding.Plans;
using Rccm.Guiding.Wire;
using Rccm.Planning.Geometry;
using static System.FormattableString;

namespace Rccm.Guiding;

/// <summary>
/// Decides what to offer the flight next: a stop, a way to a new goal, or a way on to the old one. It has one offer out at a
/// time, and changes its copy of the course only when the flight has accepted. It has no clock and no I/O.
/// </summary>
internal sealed class Conductor
{
    /// <summary>The least seconds between two plans.</summary>
    private const double Rest = 0.2;

    private readonly Trajectory first;
    private readonly uint firstId;
    private readonly FlightLink link;
    private readonly Action<string> tell;
    private readonly Errands errands = new();

    /// <summary>A stop has its own, so that goals which are slow to plan do not put it off.</summary>
    private readonly Lead goalLead = new(0.7), stopLead = new(0.4);

    /// <summary>The goal that the course was planned to. The first plan and a stop have none.</summary>
    private Goal? aim;

    /// <summary>The scene as it was when the last offer was made.</summary>
    private Airspace? plannedIn;

    /// <summary>By the plan's clock, which goes back only when another flight begins.</summary>
    private double joinedAt, reportedAt;

    private uint courseId;
    private double now, plannedAt = Timeouts.Never;
    private bool paused, sceneIsLost, stopped;

    /// <param name="space">The scene as it is now.</param>
    /// <param name="first">The plan that the flight was started with.</param>
    /// <param name="link">To the flight.</param>
    /// <param name="tell">Hears what happens, a sentence at a time.</param>
    public Conductor(Airspace space, Trajectory first, FlightLink link, Action<string> tell)
    {
        FirstPlan.Require(first);
        (Space, this.first, this.link, this.tell) = (space, first, link, tell);
        (Course, courseId) = (new Timetable(0, first), firstId = Flight.Course.IdOf(first));
        errands.Restart(FirstPlan.Waypoints(first, space), "");
        Survey();
    }

    public Airspace Space { get; private set; }

    public Timetable Course { get; private set; }

    public bool IsPaused => paused || sceneIsLost;

    public bool IsOpen => link.IsHeard(now) && link.Report.IsOpen;

    /// <summary>Whether the course is known to come too near to something in the scene.</summary>
    public bool IsBlocked { get; private set; }

    /// <summary>Whether even the best stop is, so that only the pilot can help.</summary>
    public bool IsLost => IsBlocked && stopped && IsOpen;

    private bool IsOnFirstPlan => courseId == firstId;

    private double PlanTime => link.PlanTime(now);

    /// <inheritdoc cref="Errands.Ask"/>
    public Goal Ask(Goal goal) => errands.Ask(goal, now);

    public void SetPaused(bool value)
    {
        if (paused != value)
        {
            paused = value;
            tell(value ? "Pausing." : "Going on.");
        }
    }

    public void Change(Airspace space)
    {
        (Space, sceneIsLost, plannedAt) = (space, false, Timeouts.Never);
        tell("The scene has changed.");
        Survey();

        // A stop that is under way may itself be blocked now.
        stopped &= !IsBlocked;
    }

    /// <summary>Stops the vehicle until there is a scene again.</summary>
    public void LoseScene(string cause)
    {
        sceneIsLost = true;
        tell($"The scene cannot be read, so the vehicle is stopped until it can. {cause}");
    }

    public void Step(double seconds)
    {
        now = seconds;
        if (link.IsHeard(now))
        {
            Settle();
            Recognize(link.Report);
            Follow(link.Report);
        }

        if (errands.Waiting is { } goal && WhyNoGoals() is { } reason)
        {
            Refuse(goal, reason);
        }

        if (IsOpen && link.Offer is null && now - plannedAt >= Rest && CanJoinAt(joinedAt))
        {
            Decide();
        }

        link.Send(now);
    }

    private bool CanJoinAt(double planTime) => planTime - PlanTime < PlanExam.FarthestJoin / 2;

    private string? WhyNoGoals() =>
        sceneIsLost ? "The scene cannot be read."
        : paused ? "The flight is paused."
        : IsOpen || !errands.HasWaitedLong(now) ? null
        : link.IsHeard(now) ? link.WhyClosed
        : "The vehicle does not answer.";

    /// <summary>A blocked course is stopped first, since a way round may take long to find, and there may be none.</summary>
    private void Decide()
    {
        bool runsOut = stopped || (!IsOnFirstPlan && PlanTime + goalLead.Seconds >= Course.End && !EndsAt(aim));
        if ((IsPaused || IsBlocked) && !stopped)
        {
            Stop();
        }
        else if (!IsPaused && (errands.Waiting ?? (runsOut ? errands.Next : null)) is { } goal)
        {
            Plan(goal);
        }
    }

    private bool EndsAt(Goal? goal) =>
        goal is not null && goal == errands.Next && Course.EndNed.DistanceTo(goal.PositionNed) < Goal.SamePlace;

    /// <summary>The flight checks a plan only once the last has begun.</summary>
    private double Earliest(Lead lead) => Math.Max(PlanTime + lead.Seconds, joinedAt + (lead.Seconds / 2));

    /// <summary>One that only rests at the course's end is still sent, for it keeps the flight from landing there.</summary>
    private void Stop()
    {
        plannedAt = now;
        Leg leg = new Replanner(Space, link.Report.Charge).Stop(Course, Earliest(stopLead));
        if (CanJoinAt(leg.JoinAt))
        {
            Send(leg, null, stopLead);
        }
    }

    private void Plan(Goal goal)
    {
        plannedAt = now;
        try
        {
            Send(new Replanner(Space, link.Report.Charge).To(goal, Course, Earliest(goalLead)), goal, goalLead);
        }
        catch (RefusalException refusal)
        {
            Refuse(goal, refusal.Message);
        }
    }

    private void Send(Leg leg, Goal? goal, Lead lead)
    {
        errands.Offer(goal);
        link.Begin(new Offer(leg, courseId, Space.Problem.Tube), lead);
        plannedIn = Space;
    }

    private void Settle()
    {
        (Offer? offer, Goal? goal, OfferVerdict verdict) = (link.Offer, errands.Offered, link.Settle());
        Lead lead = goal is null ? stopLead : goalLead;
        if (verdict == OfferVerdict.Accepted)
        {
            lead.Shorten();
            errands.Confirm();
            Adopt(offer!, goal);
        }
        else if (verdict != OfferVerdict.Pending)
        {
            errands.Withdraw();
            if (verdict is not (OfferVerdict.Late or OfferVerdict.Damaged) || !lead.Lengthen())
            {
                Refuse(goal, offer!.Explain(verdict, link.Report));
            }
        }
    }

    private void Adopt(Offer offer, Goal? goal)
    {
        Course = Course.With(offer.Leg, link.Report.Time);
        (courseId, joinedAt, aim, stopped) = (offer.Id, offer.Leg.JoinAt, goal, goal is null);
        string end = Invariant($"{Space.Scene.Describe(Course.EndNed)}, in {Course.End - link.Report.Time:0.0} s");
        tell(goal is null ? $"Stopping at {end}." : offer.Leg.IsLast ? $"Landing from {end}." : $"Flying to {end}.");
        Survey();
        if (stopped && IsBlocked && plannedIn != Space)
        {
            // The scene changed while this stop was on its way, and another may be clear.
            stopped = false;
        }
        else if (IsLost)
        {
            tell("The vehicle cannot stop short of it. THE GUARANTEE IS LOST: take over.");
        }
    }

    /// <summary>Takes in a course that this guide did not make: another guide's, or the first plan of the next flight.</summary>
    private void Recognize(CourseReport report)
    {
        if (link.Offer is not null)
        {
            return;
        }

        (bool isKnown, reportedAt) = (report.CourseId == courseId && report.Time >= reportedAt, report.Time);
        if (isKnown)
        {
            return;
        }

        (courseId, aim) = (report.CourseId, null);
        (Course, joinedAt, stopped) = IsOnFirstPlan
            ? (new Timetable(0, first), 0, false)
            : (Timetable.RestingAt(report.RestNed, report.End), report.End, true);
        errands.Restart(IsOnFirstPlan ? FirstPlan.Waypoints(first, Space) : [], "The vehicle is on another plan.");
        if (!IsOnFirstPlan)
        {
            tell("The vehicle is on a plan that this guide does not know. It can be guided from that plan's end.");
        }

        Survey();
    }

    /// <summary>Takes in how far the flight has got.</summary>
    private void Follow(CourseReport report)
    {
        while (errands.Next is { } goal
            && (IsOnFirstPlan ? report.Time >= goal.PassedAt : report.Time >= report.End && EndsAt(aim)))
        {
            errands.ReachNext();
            tell($"Reached {Space.Scene.Describe(goal.PositionNed)}.");
        }

        if (!report.IsOpen && report.Time > 0)
        {
            errands.Restart([], "The flight has left its plan.");
        }
    }

    private void Survey()
    {
        string? blocked = Space.Blocked(Course.From(link.Report.Time).Plan)
            ?? (aim is { IsLanding: true } && Space.WhyNoLanding(Course.EndNed) is { } cause ? $"ends where {cause}" : null);
        IsBlocked = blocked is not null;
        if (IsBlocked)
        {
            tell($"The plan {blocked}.");
        }
    }

    /// <summary>With no goal, it is a stop that was refused. That is tried again.</summary>
    private void Refuse(Goal? goal, string reason)
    {
        if (goal is not null)
        {
            errands.Refuse(goal, reason);
        }

        tell(goal is null ? $"The vehicle refused a stop. {reason}"
            : goal.IsLanding ? $"Refused to land. {reason}"
            : $"Refused the goal {Space.Scene.Describe(goal.PositionNed)}. {reason}");
    }
}
