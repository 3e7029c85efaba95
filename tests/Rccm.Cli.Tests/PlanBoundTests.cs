using System.Text.Json;

namespace Rccm.Cli.Tests;

public sealed class PlanBoundTests
{
    [Fact]
    public void A_plan_is_checked_and_flown_with_the_tube_that_it_left_room_for()
    {
        using var scratch = new Scratch();
        string scene = scratch.Write("scene.toml", "disturbance_bound = 0.5\nstart = [0, 0, 1]\ngoal = [1, 0, 1]\n");
        string plan = scratch.PathOf("plan.csv");
        Tool.Run("plan", scene, "-o", plan).Expect(0);

        Tool.Run("sim", plan, "--wind", "none", "--out", scratch.Folder).Expect(0);

        JsonElement setup = JsonElement.Parse(File.ReadAllText(scratch.PathOf("run.json"))).GetProperty("setup");
        Assert.Equal(0.5, setup.GetProperty("disturbance_bound").GetDouble());
        Assert.Equal(0.5, Tool.Json(0, "check", plan).GetProperty("disturbance_bound").GetDouble());
        Assert.Equal(
            0.25, Tool.Json(0, "check", plan, "--disturbance-bound", "0.25").GetProperty("disturbance_bound").GetDouble());
    }
}
