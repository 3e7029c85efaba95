using Rccm.Formats;
using Rccm.Planning.Checking;
using Rccm.Planning.Routes;
using Rccm.Planning.Scenes;
using Rccm.Planning.Splines;

namespace Rccm.Planning;

/// <summary>From a scene to a plan whose guarantee closes: a route, then its timing, then the check that any plan gets.</summary>
internal static class ScenePlanner
{
    /// <summary>A plan that is made again with less thrust is slower. It is expected to use this many times the charge.</summary>
    private const double Slower = 1.2;

    /// <summary>
    /// A plan leaves this much of the charge out of account if it can, since few packs are quite full at take-off.
    /// </summary>
    private const double Shortfall = 0.15;

    private const int MostAttempts = 3;

    /// <summary>
    /// The plan closes, unless it outlasts the battery. That one can still be simulated, and no check passes it.
    /// </summary>
    /// <param name="problem">The scene, the certificate and the vehicle.</param>
    /// <param name="report">Is told the share that is done, and what is being done.</param>
    /// <param name="cancel">Stops the work.</param>
    /// <exception cref="RefusalException">There is no such plan.</exception>
    public static Trajectory Plan(
        PlanningProblem problem, Action<double, string>? report = null, CancellationToken cancel = default)
    {
        if (problem.Scene.Waypoints.Count == 0)
        {
            throw new InputException(problem.Scene.Source, "there is nothing to plan: the scene needs a 'start' and a 'goal'.");
        }

        Trajectory plan = Draft(AtCharge(problem, 1), report, cancel);
        PlanFailure? failure = PlanCheck.Judge(plan, problem);
        for (int i = 1; i < MostAttempts && failure is { Limit: PlanFailure.VehicleThrust }; i++)
        {
            PlanClosure judged = problem.For(plan).Closure;
            _ = judged.Judge(plan, problem.Vehicle.SpeedLimit);
            PlanningProblem spent = AtCharge(problem, 1 - (Slower * judged.Discharge.Rate * plan.Duration));
            if (!HoverRoom.HasRoom(spent.Hovering()))
            {
                break;
            }

            plan = Draft(spent, report, cancel);
            failure = PlanCheck.Judge(plan, problem);
        }

        return failure is null or { Limit: PlanFailure.Endurance } ? plan : throw new RefusalException(failure.Message);
    }

    private static PlanningProblem AtCharge(PlanningProblem problem, double left) =>
        problem.AtCharge(Math.Max(left - Shortfall, Pack.Reserve)) is var lower && HoverRoom.HasRoom(lower.Hovering())
            ? lower
            : problem.AtCharge(Math.Max(left, Pack.Reserve));

    private static Trajectory Draft(PlanningProblem problem, Action<double, string>? report, CancellationToken cancel)
    {
        Itinerary itinerary =
            Itinerary.Find([.. VigourChoice.Of(problem)], done => report?.Invoke(done / 2, "finding the route"), cancel);
        problem = itinerary.Problem;
        var limits = new LimitPenalty(problem.Closure);
        Pace pace = problem.Pace.Within(new Pace(problem.Vigour.Speed));
        var timeline =
            new Timeline(itinerary.Hops, new StraightLeg(problem.Closure, limits), pace, problem.Vehicle.Limits.YawRate);
        new Smoother(problem, itinerary.Obstacles, limits)
            .Smooth(timeline.Knots, done => report?.Invoke((1 + done) / 2, "smoothing"), cancel);
        return problem.Stamp(timeline.ToPlan(problem.Scene.Origin));
    }
}
