using Rccm.Formats.Vehicles;
using Rccm.Planning.Geometry;
using Rccm.Planning.Splines;

namespace Rccm.Planning.Tests;

public class SplineTests
{
    [Fact]
    public void The_spline_of_least_snap_through_points_of_one_polynomial_is_that_polynomial()
    {
        // From rest to rest the least snap is had by 35s⁴ − 84s⁵ + 70s⁶ − 20s⁷, and is 100800.
        TrajectoryPiece whole = Given.Northward(1, 0, 0, 0, 0, 35, -84, 70, -20).Piece(0);
        double[] times = [0, 0.2, 0.22, 0.7, 1];
        var spline = new MinimumSnap(times.Length - 1);
        for (int i = 0; i < times.Length; i++)
        {
            spline.States[Hermite.Orders * i] = whole.Sample(times[i]).PositionNed;
            spline.Durations[Math.Max(i - 1, 0)] = times[i] - times[Math.Max(i - 1, 0)];
        }

        Assert.True(spline.Solve());

        Assert.Equal(100_800, spline.Snap(), 10.0);
        Assert.Equal(whole.Sample(0.22).JerkNed.X, spline.States[11].X, 1e-4);
        Assert.Equal(
            whole.Sample(0.5).PositionNed.X, Hermite.Piece(spline.States.AsSpan(8), 0.48).Sample(0.28).PositionNed.X, 1e-7);
    }

    [Fact]
    public void The_gradient_of_a_windows_cost_agrees_with_differences_where_limits_and_obstacles_press()
    {
        PlanningProblem problem = Given.Problem("[[sphere]]\ncenter = [2, 1.4, 1]\nradius = 0.5", BuiltInVehicles.Quad500)
            .With(Given.ModelOnly);
        Vec3[] places = [Given.Nwu(0, 0, 1), Given.Nwu(2, 0.5, 1.2), Given.Nwu(4, 2, 2), Given.Nwu(5, 0, 1)];
        var pace = new Scenes.Pace(2.5, Climb: 0.5, Descent: 0.7);
        Knot[] knots =
            [.. places.Select((place, i) => new Knot(Knot.AtRest(place), i == 1 ? Freedom.Place : Freedom.Motion, 1.3, pace))];
        var limits = new LimitPenalty(problem.Closure);
        var cost = new WindowCost(
            knots, [.. knots.Zip(knots[1..], (a, b) => new PiecePenalty(a, b, limits, problem.Obstacles, problem.Inflation, 0))],
            100);
        double[] x = cost.Start(1), gradient = new double[x.Length];

        Assert.InRange(cost.Evaluate(x, gradient), 6, 1e4);

        double Nudged(int i, double step) => cost.Evaluate([.. x.Select((value, k) => k == i ? value + step : value)], null);
        Assert.All(gradient.Index(), slope =>
            Assert.Equal((Nudged(slope.Index, 1e-6) - Nudged(slope.Index, -1e-6)) / 2e-6, slope.Item, 1e-2));
        Assert.NotNull(problem.Obstacles.Nearest(places[1], problem.Inflation));
        Assert.True(places[1].DistanceTo(cost.Knots(Numerics.Bfgs.Minimize(cost.Evaluate, x, 100))[1].Position) > 0.1);
    }
}
