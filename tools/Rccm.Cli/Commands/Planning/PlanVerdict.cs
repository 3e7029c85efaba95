using Rccm.Control;
using Rccm.Formats.Plans;
using Rccm.Planning;
using Rccm.Planning.Checking;
using Rccm.Planning.Imports;

namespace Rccm.Cli.Commands.Planning;

/// <summary>The words for what a plan is promised, and for what to change if it is promised nothing.</summary>
internal static class PlanVerdict
{
    /// <summary>A clause to follow "closes".</summary>
    public static string Scope(PlanningProblem problem)
    {
        string wind = $"for {StatedConditions.Describe(problem.Conditions)}";
        return (problem.Certificate.CoversLoop ? wind : $"for the model only, and {wind}") + (problem.Conditions.HasPositionError
            ? $", with a position error of up to {problem.Conditions.PositionError} m"
            : ", about the estimate: no --position-error was stated");
    }

    /// <summary>For a plan that does not close.</summary>
    public static IEnumerable<string> Advice(LoadedPlan loaded, PlanFailure failure)
    {
        (Trajectory plan, PlanningProblem problem) = (loaded.Plan, loaded.Problem);
        PlanLimit incurable = failure.Limit == PlanFailure.Endurance ? PlanLimit.Endurance : problem.Closure.Budget.Unfit;
        if (incurable != PlanLimit.None)
        {
            yield return new Breach(incurable, 0).Cure;
            yield break;
        }

        if (problem.Certificate.CoversLoop && loaded.Fit is null && plan.Terms.Tube == 0)
        {
            yield return "If release 0.1 passed this plan, this is a corrected result: its tube left out lag and the observers.";
        }

        if (plan.Terms.Loop is not null && !loaded.WasPlanned)
        {
            yield return "The plan keeps the loop that it was made with. `rccm plan` fits one to this vehicle and this wind.";
        }

        yield return Obstruction.Advice(Obstruction.Weaker(problem, weaker => PlanCheck.Judge(plan, weaker) is null));
        yield return Retiming.CanCure(plan, problem) ? "`rccm check --retime -o OUT.csv` slows it until it closes."
            : failure.Limit == PlanFailure.Clearance
            ? "Flying more slowly, as --retime does, cannot cure that. Plan it again with `rccm plan`, among the same obstacles."
            : HoverRoom.Lack(problem.Hovering()) is { } lack ? $"{lack.Words} {lack.Cure}".TrimEnd()
            : "Slowed by --retime, it would still be too near an obstacle. Plan it again with `rccm plan`.";
    }
}
