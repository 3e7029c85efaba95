using Rccm.Formats;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Tests;

public class SceneFileTests
{
    [Theory]
    [InlineData("nwu", 1, -2, -3, -30)]
    [InlineData("ned", 1, 2, 3, 30)]
    [InlineData("ENU", 2, 1, -3, 60)]
    public void Positions_yaw_and_up_follow_the_scenes_frame(
        string frame, double north, double east, double down, double headingDeg)
    {
        Scene scene = SceneFile.Parse(
            $"frame = '{frame}'\nstart = {{ position = [1, 2, 3], yaw_deg = 30 }}\ngoal = [0, 0, 0]\n"
            + "[[cylinder]]\nbase = [0, 0, 0]\nheight = 4\nradius = 1",
            "s");

        Assert.Equal(new Vec3(north, east, down), scene.Waypoints[0].Region.Min);
        Assert.Equal(headingDeg, double.RadiansToDegrees(scene.Waypoints[0].Yaw!.Value), 1e-9);
        Assert.Equal(1, scene.Solids[0].Distance(new Vec3(0, 0, -5), out _), 1e-12);
        Assert.Equal("[1, 2, 3]", scene.Describe(scene.Waypoints[0].Region.Min));
    }

    [Fact]
    public void The_starter_scene_plans_as_it_is_and_the_library_agrees()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("scene", SceneFile.Starter);

        Trajectory plan = Planner.Plan(path, Given.Flight, "quad500", Assert.Fail);

        Planner.Check(plan, Given.Flight, "quad500", 0.5, path);
        Assert.Throws<RefusalException>(() => Planner.Check(plan, Given.Flight, "quad500", 2, path));
    }

    [Fact]
    public void An_empty_file_is_not_taken_for_open_space()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("scene.toml", "# Exported obstacles\n");

        Assert.Throws<InputException>(() => Planner.Check(Given.Northward(1, 0), Given.Flight, "paper", 1, path));
    }

    [Fact]
    public void No_break_spaces_are_spaces() =>
        Assert.Equal(2, SceneFile.Parse("vehicle_radius\u00A0=\u00A02", "s").VehicleRadius);

    [Fact]
    public void A_plan_carries_the_disturbance_bound_that_it_has_room_for() =>
        Assert.Equal(0.5, Given.Planned("disturbance_bound = 0.5\nstart = [0, 0, 1]\ngoal = [1, 0, 1]").Plan.DisturbanceBound);

    [Theory]
    [InlineData("disturbance_bund = 2", "line 1: 'disturbance_bund' is not a known key. Did you mean 'disturbance_bound'?")]
    [InlineData("[[boxes]]\nmin = [0, 0, 0]", "'boxes' is not a known key")]
    [InlineData("start = [0, 0, 1]\ngoal = { position = [1, 1, 1], yaw = 3 }", "is not a known key")]
    [InlineData("start = [0, 0, 1]", "the key 'goal' is missing")]
    [InlineData("start = [0, 0, 1]\n[[box]]\nmin = [1, 1, 1]\nmax = [2, 2, 2]\ngoal = [3, 3, 3]", "line 5 counts as 'box.goal'")]
    [InlineData("start = [0, 0]\ngoal = [0, 0, 1]", "line 1: 'start' must have 3 items")]
    [InlineData("start = [0, 0, nan]\ngoal = [0, 0, 1]", "must be a finite number")]
    [InlineData("[[box]]\nmin = [0, 2, 0]\nmax = [1, 1, 1]", "line 3: 'box")]
    [InlineData("[[cylinder]]\nbase = [0, 0, 0]\nradius = 1", "give either 'height'")]
    [InlineData("[[polytope]]\nvertices = [[0, 0, 0], [1, 1, 1], [2, 2, 2]]", "all lie on one line")]
    [InlineData("version = 2", "only up to version 1")]
    [InlineData("[[sphere]]\ncenter = [0, 0, 0]\nradius = 1", "there is nothing to plan")]
    public void What_is_wrong_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Given.Planned(text)).Message);

    [Fact]
    public void A_damaged_scene_is_read_or_refused_and_never_crashes() => SavedAs.Damaged(SceneFile.Starter).ForAll(500, text =>
        Assert.True(Record.Exception(() => SceneFile.Parse(text, "scene.toml")) is null or InputException));
}
