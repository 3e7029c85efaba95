namespace Rccm.Guiding;

/// <summary>Keeps the goals: the newest that was asked for, and those that the vehicle is still to fly to.</summary>
internal sealed class Errands
{
    /// <summary>In seconds: how long a goal waits for a vehicle that takes none, and a refusal stands for its repeats.</summary>
    private const double Patience = 2;

    private List<Goal> ahead = [];
    private Goal? newest;
    private double askedAt;

    /// <summary>The goal that waits for a plan. Only the newest ever does, so a flood of them is thinned.</summary>
    public Goal? Waiting => newest is { State: GoalState.Planning } && newest != Offered ? newest : null;

    /// <summary>The one whose plan is on its way to the vehicle.</summary>
    public Goal? Offered { get; private set; }

    /// <summary>Where the vehicle is to go next, of the goals that it has taken.</summary>
    public Goal? Next => ahead.FirstOrDefault();

    public bool HasWaitedLong(double now) => now - askedAt >= Patience;

    /// <summary>Returns the goal, or the earlier one that it repeats.</summary>
    public Goal Ask(Goal goal, double now)
    {
        if (goal.Fault is { } fault)
        {
            goal.Refuse(fault);
            return goal;
        }

        if (newest is not null && goal.Repeats(newest) && (newest.State != GoalState.Refused || !HasWaitedLong(now)))
        {
            return newest;
        }

        Waiting?.State = GoalState.Replaced;
        askedAt = now;
        return newest = goal;
    }

    public void Offer(Goal? goal) => Offered = goal;

    /// <summary>The vehicle has taken the offer. A new goal takes the place of all that were ahead.</summary>
    public void Confirm()
    {
        if (Offered is { State: GoalState.Planning } goal)
        {
            ahead.ForEach(old => old.State = GoalState.Replaced);
            (ahead, goal.State) = ([goal], GoalState.Flying);
        }

        Offered = null;
    }

    /// <summary>The offer has come to nothing. Its goal waits again, unless there is a newer one.</summary>
    public void Withdraw()
    {
        if (Offered is { State: GoalState.Planning } goal && goal != newest)
        {
            goal.State = GoalState.Replaced;
        }

        Offered = null;
    }

    public void ReachNext()
    {
        ahead[0].State = GoalState.Reached;
        ahead.RemoveAt(0);
    }

    /// <summary>Those that follow one that cannot be reached are given up with it.</summary>
    public void Refuse(Goal goal, string reason)
    {
        goal.Refuse(reason);
        if (ahead.Contains(goal))
        {
            Restart([], reason);
        }
    }

    /// <summary>Gives up all that were ahead, for these.</summary>
    public void Restart(List<Goal> goals, string reason)
    {
        ahead.ForEach(goal => goal.Refuse(reason));
        ahead = goals;
        newest = newest is { State: GoalState.Reached } ? null : newest;
    }
}
