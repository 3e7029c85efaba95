using System.Text.Json;
using Rccm.Formats.Vehicles;

namespace Rccm.Cli.Tests.Simulation;

public sealed class ReplayTests : IDisposable
{
    private readonly Scratch scratch = new();

    private static string Log => Needs.Shared("logs/octo-gnss-march.ulg");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_real_flights_residuals_move_the_vehicle_and_count_as_within_a_file_that_has_noise()
    {
        double[] faint = [.. Enumerable.Repeat(0.001, 12)];
        string measured = scratch.PathOf("measured.toml");
        VehicleFile.Save(measured, BuiltInVehicles.Quad500 with { Noise = new(faint, faint, faint, 60, 3, 2) });

        JsonElement quiet = JsonElement.Parse(Sim("--vehicle", measured).Output).GetProperty("verdict");
        JsonElement rough = JsonElement.Parse(Sim("--vehicle", measured, "--replay", Log).Output);

        Assert.Equal(Path.GetFileName(Log), rough.GetProperty("setup").GetProperty("replay").GetString());
        JsonElement verdict = rough.GetProperty("verdict");
        Assert.InRange(verdict.GetProperty("rms_error").GetDouble() / quiet.GetProperty("rms_error").GetDouble(), 5, 1000);
        Assert.Equal(0, verdict.GetProperty("largest_estimator_error").GetDouble());
        Assert.True(verdict.GetProperty("within_conditions").GetBoolean());
    }

    [Fact]
    public void A_file_without_noise_does_not_allow_for_a_replay()
    {
        ProcessRun run = Sim("--replay", Log);

        Assert.Contains("no [noise]", run.Error);
        Assert.False(JsonElement.Parse(run.Output).GetProperty("verdict").GetProperty("within_conditions").GetBoolean());
    }

    [Fact]
    public void A_replay_is_refused_where_there_is_no_modelled_estimate()
    {
        Assert.Contains("--replay has no meaning", Sim("--replay", Log, "--autopilot", "none").Expect(2).Error);
        Assert.Contains(
            "--replay has no meaning",
            Tool.Run("hil", "--physics-for", "px4", "--connect", "tcpin://127.0.0.1:0", "--duration", "0.1", "--replay", Log)
                .Expect(2).Error);
    }

    [Fact]
    public void A_log_that_is_missing_or_is_no_log_is_named()
    {
        Assert.Contains("absent.ulg", Sim("--replay", scratch.PathOf("absent.ulg")).Expect(2).Error);
        Assert.Contains("notes.ulg", Sim("--replay", scratch.Write("notes.ulg", "not a log")).Expect(2).Error);
    }

    private ProcessRun Sim(params string[] options) => Tool.Run(
    [
        "sim", scratch.Write("hover.csv", "duration,x^0,y^0,z^0\n10,0,0,3\n"), "--wind", "none", "--out", scratch.PathOf("out"),
        "--json", .. options,
    ]);
}
