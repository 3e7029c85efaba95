using System.Text.Json;
using Rccm.Formats.Plans;
using Rccm.Planning.Scenes;

namespace Rccm.Cli.Tests.Planning;

public sealed class PlanCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Output => scratch.PathOf("plan.csv");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("nwu")]
    [InlineData("enu")]
    public void What_plan_writes_check_passes_among_the_same_obstacles(string frame)
    {
        string scene = scratch.Write("scene.toml", SceneFile.Starter);

        JsonElement planned = Tool.Json(0, "plan", scene, "--frame", frame, "-o", Output);
        JsonElement judged = Tool.Json(0, "check", Output, "--scene", scene);

        Assert.Equal(planned.GetProperty("duration").GetDouble(), judged.GetProperty("duration").GetDouble());
        Assert.Equal(frame, judged.GetProperty("frame").GetString());
        Assert.True(judged.GetProperty("spare_clearance").GetDouble() > 0);
    }

    [Fact]
    public void A_plan_is_not_written_over_a_map_that_its_scene_names()
    {
        string cloud = scratch.Write("cloud.csv", "x,y,z\n2,5,1\n");
        string scene = scratch.Write("scene.toml", "start = [0, 0, 1]\ngoal = [1, 0, 1]\n[[map]]\nfile = 'cloud.csv'");

        Tool.Run("plan", scene, "-o", cloud).Expect(2);

        Assert.Equal("x,y,z\n2,5,1\n", File.ReadAllText(cloud));
    }

    [Fact]
    public void A_refusal_exits_1_and_leaves_the_old_plan_as_it_was()
    {
        string scene =
            scratch.Write("scene.toml", "start = [0, 0, 1]\ngoal = [5, 0, 1]\n[[sphere]]\ncenter = [5, 1.5, 1]\nradius = 1");
        scratch.Write("plan.csv", "old");

        ProcessRun run = Tool.Run("plan", scene, "-o", Output).Expect(1);

        Assert.Contains("The goal, at [5, 0, 1], is 0.500 m from sphere 1", run.Error);
        Assert.Equal("old", File.ReadAllText(Output));
    }

    [Fact]
    public void No_plan_is_written_over_a_file_that_it_is_made_from()
    {
        const string Route =
            "start = [0, 0, 1]\ngoal = [1, 0, 1]\n", Samples = "t,p_x,p_y,p_z\n0,0,0,1\n1,0,0,1\n2,0,0,1\n3,0,0,1\n";
        (string scene, string samples) = (scratch.Write("scene.toml", Route), scratch.Write("samples.csv", Samples));

        Tool.Run("plan", scene, "-o", scene).Expect(2);
        Tool.Run("plan", samples, "--scene", scene, "-o", scene).Expect(2);
        Tool.Run("check", samples, "--retime", "-o", samples).Expect(2);

        Assert.Equal((Route, Samples), (File.ReadAllText(scene), File.ReadAllText(samples)));
    }

    [Fact]
    public void A_mission_of_two_flights_writes_nothing_until_one_is_chosen()
    {
        string mission = scratch.Write("hops.waypoints", "QGC WPL 110\n0 1 0 16 0 0 0 0 52 5 9 1\n" + string.Concat(
            ((int[])[22, 21, 22, 21]).Select((command, i) => $"{i + 1} 0 3 {command} 0 0 0 0 0 0 {3 + i} 1\n")));

        Assert.Contains("--flight 2", Tool.Run("plan", mission, "-o", Output).Expect(1).Error);
        Assert.False(File.Exists(Output));
        Assert.Equal(9, Tool.Json(0, "plan", mission, "--flight", "2", "-o", Output).GetProperty("length").GetDouble(), 0.01);
    }

    [Fact]
    public void Retiming_needs_a_file_to_write() => Tool.Run("check", "plan.csv", "--retime").Expect(2);

    [Fact]
    public void The_figure_eight_closes_and_flies_a_metre_up()
    {
        string file = Needs.Shared("samples/crazyswarm-figure8.csv");

        JsonElement judged = Tool.Json(0, "check", file, "--wind-speed", "3");

        Assert.InRange(judged.GetProperty("largest_gaps").GetProperty("position").GetDouble(), 1e-7, 1e-5);
        Assert.Contains("1 m above the ground", judged.GetProperty("warnings")[0].GetString());
        Flies(file, "--wind-speed", "3");

        // Its jerk reaches 11 m/s³, which leaves this law too little for a push of 1 m/s² that may reverse at any instant.
        Assert.Contains("corrected result", Tool.Run("check", file, "--cert", "flight").Expect(1).Output);
    }

    [Fact]
    public void The_racing_trajectory_is_refused_as_it_is_and_flies_once_slowed()
    {
        string file = Needs.Shared("samples/togt-racing-sampled.csv");

        JsonElement judged = Tool.Json(1, "check", file, "--vehicle", "paper");
        Tool.Run("sim", file, "--out", scratch.PathOf("refused")).Expect(1);
        JsonElement slowed = Tool.Json(0, "check", file, "--retime", "-o", Output);

        Assert.Equal(82, judged.GetProperty("largest_tilt_deg").GetDouble(), 2.0);
        Assert.InRange(judged.GetProperty("fit_error").GetDouble(), 1e-5, 0.003);
        Assert.InRange(slowed.GetProperty("slowed_by").GetDouble(), 2, 4);
        Flies(Output);
    }

    [Fact]
    public void The_QGroundControl_mission_is_planned_with_a_warning_that_names_its_camera_command_and_is_flown()
    {
        ProcessRun run = Tool.Run("plan", Needs.Shared("samples/qgroundcontrol.plan"), "-o", Output).Expect(0);

        Assert.Contains("item 3 (camera command 2000, IMAGE_START_CAPTURE)", run.Error);
        Assert.Equal(47.3977507, PlanFile.Load(Output).Origin!.LatitudeDeg);
        Flies(Output);
    }

    [Fact]
    public void The_Mission_Planner_mission_is_refused_for_its_heights_until_they_are_called_relative()
    {
        string file = Needs.Shared("samples/mission-planner.waypoints");

        ProcessRun refused = Tool.Run("plan", file, "-o", Output).Expect(1);

        Assert.Contains("484 m below home", refused.Error);
        Assert.Contains("--relative-heights", refused.Error);
        Tool.Run("plan", file, "--relative-heights", "-o", Output).Expect(0);
    }

    [Fact]
    public void The_Mission_Planner_mission_flies_with_relative_heights()
    {
        Needs.Variable("RCCM_LONG_TESTS");
        Flies(Needs.Shared("samples/mission-planner.waypoints"), "--relative-heights");
    }

    private void Flies(params string[] plan)
    {
        Tool.Run(["sim", .. plan, "--out", scratch.PathOf("run")]).Expect(0);

        JsonElement verdict = JsonElement.Parse(File.ReadAllText(scratch.PathOf("run/run.json"))).GetProperty("verdict");
        Assert.Equal("completed", verdict.GetProperty("outcome").GetString());
        Assert.True(verdict.GetProperty("certified").GetBoolean());
    }
}
