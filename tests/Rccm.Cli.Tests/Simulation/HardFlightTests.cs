using System.Text.Json;

namespace Rccm.Cli.Tests.Simulation;

/// <summary>Vehicles and winds at the edge of the stated conditions, flown by <c>rccm sim</c>. The files are in Inputs.</summary>
public sealed class HardFlightTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("hover.csv --vehicle sag9.toml --disturbance-bound 1.6 --wind flip-1.6.csv")]
    [InlineData("hover.csv --vehicle sag15.toml --wind flip-1.csv")]
    [InlineData("hover.csv --vehicle lag-tolerance-1.toml --true-vehicle lag-doubled.toml --wind worst")]
    public void What_closes_holds_its_tube_and_does_not_oscillate(string command)
    {
        JsonElement verdict = Sim(command).GetProperty("verdict");

        Assert.True(Is(verdict, "within_conditions"), $"{verdict}");
        Assert.True(Is(verdict, "plan_does_not_close") || Flies(verdict), $"{verdict}");
    }

    [Theory]
    [InlineData("bob.csv --vehicle sag9.toml --wind none --disturbance-bound 0.1")]
    [InlineData("hover.csv --wind updraft.csv")]
    [InlineData("hover.csv --true-vehicle lag-plus-25.toml --wind shake.csv")]
    [InlineData("hover.csv --wind worst")]
    [InlineData("window.toml --vehicle agile")]
    public void A_flight_within_its_conditions_is_certified(string command)
    {
        JsonElement verdict = Sim(command).GetProperty("verdict");

        Assert.True(Is(verdict, "within_conditions") && Is(verdict, "certified") && Flies(verdict), $"{verdict}");
    }

    [Fact]
    public void A_long_delay_flies_in_every_run_or_does_not_close()
    {
        Sim("hover.csv --vehicle delay100.toml --wind none --runs 8");

        Assert.All(Runs(), verdict => Assert.True(Is(verdict, "plan_does_not_close") || Flies(verdict), $"{verdict}"));
    }

    [Fact]
    public void A_vehicle_that_is_weighed_too_heavy_for_its_plan_lands_and_breaks_no_promise()
    {
        JsonElement verdict =
            Sim("climb.csv --disturbance-bound 0.5 --true-vehicle loaded.toml --wind down.csv").GetProperty("verdict");

        Assert.True(Is(verdict, "within_conditions"), $"{verdict}");
        Assert.All(["completed", "left_tube", "broke_promise", "collided"], key => Assert.False(Is(verdict, key), $"{verdict}"));
    }

    [Theory]
    [InlineData("--true-lag 0.0555", null)]
    [InlineData("--true-lag 0.07", "rate_loop.lag")]
    [InlineData("--vehicle tight.toml --true-lag 0.0682", "rate_loop.lag")]
    [InlineData("--delay 0.02 --ignore-link-limits", "latency")]
    public void The_files_tolerances_decide_what_is_within_the_conditions(string options, string? violated)
    {
        JsonElement verdict = Sim($"climb.csv --wind none {options}").GetProperty("verdict");

        Assert.Equal(violated is null, Is(verdict, "within_conditions"));
        Assert.Contains(violated ?? "", verdict.TryGetProperty("violated_condition", out JsonElement why) ? $"{why}" : "");
    }

    [Fact]
    public void A_campaign_keeps_to_a_tight_files_tolerances_and_the_vehicle_to_its_tube()
    {
        JsonElement summary = Sim("hover.csv --vehicle tight.toml --runs 6").GetProperty("summaries")[0];

        Assert.All(Campaign().GetProperty("runs").EnumerateArray(), run =>
        {
            Assert.Equal(1, run.GetProperty("lag_scale").GetDouble(), 0.01);
            Assert.Equal(1, run.GetProperty("mass_scale").GetDouble(), 0.015);
        });
        Assert.Equal((6, 0), (summary.GetProperty("within_conditions").GetInt32(), summary.GetProperty("left_tube").GetInt32()));
    }

    private static bool Is(JsonElement verdict, string key) => verdict.GetProperty(key).GetBoolean();

    private static bool Flies(JsonElement verdict) =>
        Is(verdict, "completed") && !Is(verdict, "left_tube") && !Is(verdict, "oscillated");

    private JsonElement Campaign() => JsonElement.Parse(File.ReadAllText(scratch.PathOf("out/campaign.json")));

    private IEnumerable<JsonElement> Runs() =>
        Campaign().GetProperty("runs").EnumerateArray().Select(run => run.GetProperty("verdict"));

    private JsonElement Sim(string command)
    {
        string inputs = Path.Combine(Needs.Repository, "tests", "Rccm.Cli.Tests", "Simulation", "Inputs");
        IEnumerable<string> words =
            command.Split(' ').Select(word => Path.GetExtension(word) is ".csv" or ".toml" ? Path.Combine(inputs, word) : word);
        ProcessRun run = Tool.Run(["sim", .. words, "--out", scratch.PathOf("out"), "--json"]);
        Assert.True(run.ExitCode is 0 or 1, run.Error);
        return JsonElement.Parse(run.Output);
    }
}
