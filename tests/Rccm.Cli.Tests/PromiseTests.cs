using System.Text.Json;
using Rccm.Formats.Certificates;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;

namespace Rccm.Cli.Tests;

/// <summary>What the commands say before a flight is what the flight then does.</summary>
public sealed class PromiseTests : IDisposable
{
    private const string Survey = """
        start = [0, 0, 4]
        waypoints = [{ position = [12, 0, 4], speed = 2 }]
        """;

    private readonly Scratch scratch = new();

    private string Plan => scratch.PathOf("plan.csv");

    private string Hover => scratch.Write("hover.csv", "duration,x^0,y^0,z^0\n8,0,0,4\n");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("flight")]
    [InlineData("flat")]
    public void A_plan_that_only_just_clears_a_ceiling_holds_in_the_worst_wind(string certificate)
    {
        double tube = Tool.Json(0, "plan", Scene("start = [0, 0, 2]\ngoal = [9, 0, 2]"), "--cert", certificate, "-o", Plan)
            .GetProperty("tube").GetDouble();
        string Ceiling(double room) => Scene($"box = [{{ min = [1, -4, {2.38 + tube + room}], max = [8, 4, 5] }}]");

        Tool.Run("check", Plan, "--scene", Ceiling(-0.01)).Expect(1);
        Tool.Run("check", Plan, "--scene", Ceiling(0.01)).Expect(0);
        Assert.StartsWith("Certified", Verdict(0, Plan, "--scene", Ceiling(0.01), "--wind", "worst"));
    }

    [Fact]
    public void A_campaign_that_leaves_a_tube_which_is_too_narrow_exits_1()
    {
        Certificate flat = CertificateFile.Load("flat");
        var tubes = new Dictionary<string, double>(flat.Tubes) { ["position"] = flat.Tubes["position"] / 8 };
        string narrow = scratch.PathOf("narrow.rccm.json");
        CertificateFile.Save(CertificateFile.Seal(flat with { Loop = null, Tubes = tubes }), narrow);

        Assert.Contains("Refuted", Tool.Run("verify", narrow).Expect(1).Output);
        Assert.StartsWith("BROKEN PROMISE", Verdict(1, Hover, "--cert", narrow, "--runs", "2", "--wind", "worst"));
    }

    [Fact]
    public void A_gust_closes_when_it_is_stated_as_a_wind_and_a_bound_that_is_as_strong_points_to_that()
    {
        JsonElement closed = Tool.Json(
            0, "plan", Scene(Survey), "--wind-speed", "8", "--gust-speed", "12", "--position-error", "0.25", "-o", Plan);

        double[] parts = [.. closed.GetProperty("budget").EnumerateObject().Select(part => part.Value.GetDouble())];
        Assert.Equal(closed.GetProperty("tube").GetDouble(), parts.Sum(), 1e-3);
        Assert.InRange(parts.Sum() - 0.25, 0.3, 0.6);
        Assert.Equal(
            (8, 12, 0.25), PlanFile.Load(Plan).Terms.Conditions is var c ? (c.WindSpeed, c.GustSpeed, c.PositionError) : default);
        Assert.DoesNotContain("about the estimate", Verdict(0, Plan, "--wind", "dryden"));
        Assert.Contains(
            "--gust-speed", Tool.Run("plan", Scene(Survey), "--disturbance-bound", "3.8", "-o", Plan).Expect(1).Error);
    }

    [Fact]
    public void A_refusal_names_a_wind_that_passes()
    {
        string refusal = Tool.Run("plan", Scene(Survey), "--wind-speed", "14", "-o", Plan).Expect(1).Error;

        string[] named = [.. System.Text.RegularExpressions.Regex.Match(refusal, @"([\d.]+) m/s gusting to ([\d.]*\d)[^\d]*$")
            .Groups.Values.Skip(1).Select(group => group.Value)];
        Assert.True(named.Length == 2, refusal);
        Tool.Run("plan", Scene(Survey), "--wind-speed", named[0], "--gust-speed", named[1], "-o", Plan).Expect(0);
    }

    [Fact]
    public void With_no_position_error_a_verdict_is_about_the_estimate()
    {
        Assert.Contains("about the estimate", Tool.Run("check", Hover).Expect(0).Output);
        Assert.StartsWith("Certified about the estimate", Verdict(0, Hover, "--wind", "random", "--autopilot", "ardupilot"));
    }

    [Fact]
    public void A_weave_whose_jerk_steps_closes_only_where_it_can_be_certified()
    {
        // A jerk of 6 m/s³ that changes sign each half second.
        string[] cycle = ["0.25,0,0,0,1", "0.5,0.015625,0.1875,0.75,-1", "0.25,0.171875,0.1875,-0.75,1",
            "0.25,0.1875,0,0,-1", "0.5,0.171875,-0.1875,-0.75,1", "0.25,0.015625,-0.1875,0.75,-1"];
        string weave = scratch.Write("weave.csv", "duration,x^0,x^1,x^2,x^3,y^0,z^0\n"
            + string.Concat(Enumerable.Repeat(cycle, 5).SelectMany(rows => rows).Select(row => $"{row},0,4\n")));

        Tool.Run("check", weave, "--disturbance-bound", "1.5").Expect(1);
        Assert.All(["0.25", "1"], bound =>
        {
            Tool.Run("check", weave, "--disturbance-bound", bound).Expect(0);
            Assert.Contains("100% of ticks were certified", Verdict(0, weave, "--disturbance-bound", bound, "--runs", "10"));
        });
    }

    [Fact]
    public void A_rate_loop_that_preflight_would_refuse_is_refused_by_the_planner()
    {
        string slow = scratch.PathOf("slow.toml");
        Vehicle usual = BuiltInVehicles.Default;
        VehicleFile.Save(slow, usual with { RateLoop = usual.RateLoop with { Delay = 0.09, Lag = 0.21 } });

        Assert.Contains("rate loop", Tool.Run("plan", Scene(Survey), "--vehicle", slow, "-o", Plan).Expect(1).Error);
        Assert.Matches("^Not certified.*rate loop is too slow", Verdict(1, Hover, "--vehicle", slow));
        Assert.StartsWith("Not certified, from 0.00 s", Verdict(0, Hover, "--vehicle", slow, "--ignore-link-limits"));
        Assert.Contains("rate loop and link take more", Tool.Run("check", Hover, "--vehicle", slow).Expect(1).Output);
    }

    [Theory]
    [InlineData("box = [{ min = [3, -1, 0], max = [3.1, 1, 6] }]")]
    [InlineData("bounds = { min = [-2, -2, 0], max = [3, 2, 6] }")]
    public void A_flight_through_a_wall_or_out_of_the_bounds_is_not_certified(string obstacle)
    {
        Tool.Run("plan", Scene("start = [0, 0, 2]\ngoal = [6, 0, 2]"), "-o", Plan).Expect(0);

        Assert.DoesNotContain("Certified", Verdict(1, Plan, "--scene", Scene(obstacle), "--wind", "none"));
    }

    private string Scene(string text) => scratch.Write("scene.toml", text);

    /// <summary>The line of <c>sim</c> that follows the frame.</summary>
    private string Verdict(int status, params string[] arguments) =>
        Tool.Run(["sim", .. arguments, "-o", scratch.PathOf("run")]).Expect(status).Output.Split('\n')[1];
}
