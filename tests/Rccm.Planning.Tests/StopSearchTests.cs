using Rccm.Formats.Vehicles;
using Rccm.Planning.Checking;
using Rccm.Planning.Imports;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Tests;

/// <summary>A stop along a plan is a reference like any other, and is held to the same limits.</summary>
public class StopSearchTests
{
    private const double Period = 0.004;

    private static readonly LoadedPlan Demo =
        Given.Planned(SceneFile.Demo, Given.Loader with { Vehicle = BuiltInVehicles.Quad500 });

    [Fact]
    public void Each_derivative_of_a_stop_is_the_slope_of_the_one_before_and_up_to_the_jerk_none_steps()
    {
        const double Step = 1e-6;
        var stop = new Slowdown(3.1, 2.5);
        foreach (double time in (double[])[stop.Start, 3.3, 4.05, 4.9, 5.5, stop.End])
        {
            (Vec3[] before, Vec3[] now, Vec3[] after) =
                (Motion(stop, time - Step), Motion(stop, time), Motion(stop, time + Step));
            for (int order = 0; order < 4; order++)
            {
                Assert.InRange((after[order] - before[order]).Length, 0, 1e-4);
                bool snapSteps = order == 3 && (time == stop.Start || time == stop.End);
                Assert.InRange(snapSteps ? 0 : (((after[order] - before[order]) / (2 * Step)) - now[order + 1]).Length, 0, 1e-4);
            }
        }
    }

    [Fact]
    public void The_balls_of_a_stretch_hold_every_instant_of_it()
    {
        var plan = Given.Northward(9, 0, 2, 0.3, -0.05, 0.004, -0.0003);
        var enclosure = new PieceEnclosure();
        enclosure.Load(plan.Piece(0));
        var stop = new Slowdown(1, 2);
        foreach (double from in Enumerable.Range(0, 19).Select(i => 1.001 + (0.1 * i)))
        {
            enclosure.Cover(stop.PlanTime(from), stop.PlanTime(from + 0.1));
            ReferencePoint middle = stop.Enclose(enclosure.Middle, enclosure.Radii, from, from + 0.1, out MotionRadii radii);
            foreach (double time in Enumerable.Range(0, 11).Select(k => from + (0.01 * k)))
            {
                ReferencePoint point = stop.Apply(plan.Sample(stop.PlanTime(time)), time);
                Assert.InRange((point.VelocityNed - middle.VelocityNed).Length, 0, radii.Velocity);
                Assert.InRange((point.AccelerationNed - middle.AccelerationNed).Length, 0, radii.Acceleration);
                Assert.InRange((point.JerkNed - middle.JerkNed).Length, 0, radii.Jerk);
                Assert.InRange((point.SnapNed - middle.SnapNed).Length, 0, radii.Snap);
            }
        }
    }

    [Fact]
    public void At_any_time_of_the_demo_a_stop_is_found_that_keeps_the_plans_limits_and_says_if_it_is_harder()
    {
        Vigour vigour = Demo.Problem.Vigour;
        int gentle = 0;
        for (double asked = 0; asked < Demo.Plan.Duration; asked += 0.1)
        {
            StopSearch search = Search(asked, charge: 1);
            Assert.True(search.State is StopState.Found or StopState.RunOut, $"{search.State} at {asked} s");
            Assert.InRange(search.State == StopState.RunOut ? Demo.Plan.Duration - asked : 0, 0, 6);
            Assert.InRange(search.State == StopState.Found ? search.Stop.End - asked : 0, 0, 9);
            gentle += search is { State: StopState.Found, IsHarder: false } ? 1 : 0;
            for (int k = 0; k <= 100 && search.State == StopState.Found; k++)
            {
                ReferencePoint point = At(search.Stop, search.Stop.Start + (search.Stop.Duration * k / 100));
                Assert.Equal(PlanLimit.None, Demo.Problem.Closure.Passed(point, default));
                Assert.InRange(point.AccelerationNed.Length, 0, (1.04 * vigour.Acceleration) + (search.IsHarder ? 3 : 0));
                Assert.InRange(point.JerkNed.Length, 0, (1.04 * vigour.Jerk) + (search.IsHarder ? 5 : 0));
            }
        }

        Assert.InRange(gentle, 60, 200);
    }

    [Fact]
    public void One_that_needs_more_thrust_than_the_battery_has_is_not_promised() =>
        Assert.True(Search(1, charge: 0.05) is { State: StopState.Found, IsHarder: true });

    [Fact]
    public void None_is_found_where_none_keeps_the_limits()
    {
        PlanningProblem weak =
            Given.Problem("", BuiltInVehicles.Quad500 with { Thrust = new(Hover: 0.8, Expo: 0) }).For(Demo.Plan);

        Assert.Equal(StopState.None, Search(1, charge: 1, weak.Closure).State);
    }

    [Fact]
    public void The_autopilots_own_stop_needs_room_that_grows_with_speed_and_names_what_it_would_meet()
    {
        PlanningProblem problem = Given.Problem("[[box]]\nname = 'wall'\nmin = [14, -1, 0]\nmax = [15, 1, 3]");
        (StopRoom slow, StopRoom fast) =
            (StopRoom.Of(Given.Northward(10, 0, 1), problem), StopRoom.Of(Given.Northward(2, 0, 5), problem));

        Assert.Equal((null, "box 'wall'"), (slow.Obstacle, fast.Obstacle));
        Assert.InRange(slow.Room, 1.3, 4);
        Assert.InRange(fast.Room, (5 * 0.3) + (25 / 6.0), 14);
    }

    private static StopSearch Search(double asked, double charge, PlanClosure? closure = null)
    {
        var search = new StopSearch(Demo.Plan, closure ?? Demo.Problem.Closure, Demo.Problem.Vigour, Period);
        for (double time = asked; search.State == StopState.Searching; time += Period)
        {
            search.Step(time, charge);
            Assert.True(search.State != StopState.Found || search.Stop.Start > time);
        }

        return search;
    }

    private static ReferencePoint At(Slowdown stop, double time) => stop.Apply(Demo.Plan.Sample(stop.PlanTime(time)), time);

    private static Vec3[] Motion(Slowdown stop, double time) =>
        At(stop, time) is var p ? [p.PositionNed, p.VelocityNed, p.AccelerationNed, p.JerkNed, p.SnapNed] : [];
}
