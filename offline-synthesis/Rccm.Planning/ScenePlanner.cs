using Rccm.Formats;
using Rccm.Planning.Checking;
using Rccm.Planning.Routes;
using Rccm.Planning.Scenes;
using Rccm.Planning.Splines;

namespace Rccm.Planning;

/// <summary>From a scene to a plan whose guarantee closes: a route, then its timing, then the check that any plan gets.</summary>
internal static class ScenePlanner
{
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

        Itinerary itinerary =
            Itinerary.Find([.. VigourChoice.Of(problem)], done => report?.Invoke(done / 2, "finding the route"), cancel);
        problem = itinerary.Problem;
        var limits = new LimitPenalty(problem.Closure);
        Pace pace = problem.Scene.Pace.Within(new Pace(problem.Vigour.Speed));
        var timeline = new Timeline(itinerary.Hops, new StraightLeg(problem.Closure, limits), pace);
        new Smoother(problem, itinerary.Obstacles, limits)
            .Smooth(timeline.Knots, done => report?.Invoke((1 + done) / 2, "smoothing"), cancel);
        Trajectory path = timeline.ToPlan(problem.Scene.Origin);
        return PlanCheck.Require(new([.. path.Pieces()], path.Origin, problem.For(path).Terms), problem);
    }
}
