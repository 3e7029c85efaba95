using Rccm.Formats;
using Rccm.Planning.Checking;
using Rccm.Planning.Imports;

namespace Rccm.Planning.Tests;

/// <summary>The ground, and the speeds of climb and descent.</summary>
public class HeightTests
{
    private const string OverBarn = """
        bounds = { min = [-3, -3, 0], max = [33, 3, 30] }
        start = [0, 0, 3]
        goal = [30, 0, 3]
        [[box]]
        min = [12, -9, 0]
        max = [18, 9, 16]
        """;

    [Theory]
    [InlineData("", 3, 100, 3)]
    [InlineData("climb_speed = 2\ndescent_speed = 1\n", 1.8, 2, 1)]
    public void A_detour_over_an_obstacle_keeps_the_speeds_of_climb_and_descent(
        string keys, double leastClimb, double climb, double descent)
    {
        LoadedPlan loaded = Given.Planned(keys + OverBarn);

        loaded.AssertFlyable();
        Assert.InRange(loaded.Plan.Dense().Max(point => -point.VelocityNed.Z), leastClimb, climb);
        Assert.InRange(loaded.Plan.Dense().Max(point => point.VelocityNed.Z), 0.9 * descent, descent);
        Assert.Empty(PlanCheck.Warnings(loaded.Plan, loaded.Problem));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("descent_speed = 4", false)]
    public void A_faster_descent_than_the_scene_allows_is_warned_of(string scene, bool warned)
    {
        var plan = new Trajectory([new(2, [0], [0], [-20, 3.5], [])]);

        Assert.Equal(warned, PlanCheck.Warnings(plan, Given.Problem(scene)).Any(each => each.Contains("descends at 3.5 m/s")));
    }

    [Fact]
    public void A_plan_that_dips_under_the_ground_closes_only_if_the_ground_is_said_to_be_lower()
    {
        // Down from 1 m to −1 m and back, passing −0.3 m at 5 − √8.75 s.
        var plan = new Trajectory([new(10, [0], [0], [-1, 0.8, -0.08], [])]);

        PlanFailure failure = PlanCheck.Judge(plan, Given.Problem())!;

        Assert.Contains("under the ground", failure.Words);
        Assert.Equal(5 - Math.Sqrt(8.75), failure.Time, 1e-3);
        Assert.Null(PlanCheck.Judge(plan, Given.Problem("bounds = { min = [-9, -9, -2], max = [9, 9, 9] }")));
        Assert.Null(PlanCheck.Judge(plan, (Given.Loader with { GroundHeight = -2 }).ProblemFor(plan)));
    }

    [Fact]
    public void A_goal_under_the_ground_is_refused_as_that() => Assert.Contains(
        "The goal, at [4, 0, -1], is under the ground",
        Assert.Throws<RefusalException>(() => Given.Planned("start = [0, 0, 1]\ngoal = [4, 0, -1]")).Message);
}
