using System.Text.Json;
using Rccm.Formats.Certificates;

namespace Rccm.Cli.Tests;

public sealed class SynthCommandTests : IDisposable
{
    private const string Small = """
        plant = "pvtol"
        lambda = 1
        degree = 2
        envelope = { tilt_deg = 20, vx_m_per_s = 1, vz_m_per_s = 0.5, tilt_rate_deg_per_s = 20, disturbance_m_per_s2 = 1 }
        weights = { position = 1, input = 1 }
        """;

    private readonly Scratch scratch = new();

    private string Output => scratch.PathOf("out.rccm.json");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_saved_file_is_proved_and_the_same_on_every_run()
    {
        string design = scratch.Write("small.toml", Small), again = scratch.PathOf("again.rccm.json");

        JsonElement result = Tool.Json(0, "synth", design, "-o", Output);
        ProcessRun run = Tool.Run("synth", design, "-o", again).Expect(0);

        Certificate saved = CertificateFile.Load(Output);
        Assert.True(saved.IsProved);
        Assert.Equal(saved.Tubes["position"], result.GetProperty("tubes").GetProperty("position").GetDouble());
        Assert.Equal(File.ReadAllText(Output), File.ReadAllText(again));
        Assert.Contains("round 1", run.Error);
        Tool.Run("verify", Output).Expect(0);
    }

    [Fact]
    public void A_list_of_rates_keeps_the_smallest_tube_and_passes_over_an_infeasible_one()
    {
        string design = scratch.Write("list.toml", Small.Replace("lambda = 1", "lambda = [0.3, 1.5, 50]"));

        JsonElement[] attempts = [.. Tool.Json(0, "synth", design, "-o", Output).GetProperty("attempts").EnumerateArray()];

        Assert.Equal(["solved", "solved", "infeasible"], attempts.Select(attempt => attempt.GetProperty("status").GetString()));
        double[] tubes = [.. attempts[..2].Select(attempt => attempt.GetProperty("tubes").GetProperty("position").GetDouble())];
        Assert.True(tubes[1] < tubes[0]);
        Assert.Equal(tubes[1], CertificateFile.Load(Output).Tubes["position"]);
    }

    [Fact]
    public void An_infeasible_design_exits_1_and_leaves_the_old_file()
    {
        File.WriteAllText(Output, "old");
        string design = scratch.Write("fast.toml", Small.Replace("lambda = 1", "lambda = 50"));

        ProcessRun run = Tool.Run("synth", design, "-o", Output).Expect(1);

        Assert.Contains("infeasible at lambda = 50", run.Error);
        Assert.Contains("Try a smaller lambda", run.Error);
        Assert.Equal("old", File.ReadAllText(Output));
    }

    [Fact]
    public void A_stalled_solve_says_so_exits_1_and_writes_nothing()
    {
        // The design has a solution, but its numbers span more digits than a double holds.
        string lopsided = Small.Replace("degree = 2", "degree = 1\nparameters = { m = 1e-6, J = 1e-6, l = 1e6 }")
            .Replace("position = 1, input = 1", "position = 1000, input = 1e-6");

        ProcessRun run = Tool.Run("synth", scratch.Write("lopsided.toml", lopsided), "-o", Output).Expect(1);

        Assert.Contains("stalled at lambda = 1", run.Error);
        Assert.Contains("weights are far apart", run.Error);
        Assert.False(File.Exists(Output));
    }

    [Fact]
    public void A_gridded_solution_claims_nothing()
    {
        string problem = scratch.PathOf("small.dat-s");

        JsonElement result = Tool.Json(0, "synth", scratch.Write("s.toml", Small), "--gridded", "--sdpa", problem, "-o", Output);

        Certificate saved = CertificateFile.Load(Output);
        Assert.False(saved.IsProved);
        Assert.Empty(saved.Tubes);
        Assert.Contains("not proved", result.GetProperty("warnings")[0].GetString());
        JsonElement unknowns = result.GetProperty("attempts")[0].GetProperty("effort").GetProperty("unknowns");
        Assert.Equal(unknowns.GetRawText(), File.ReadLines(problem).First());
    }

    [Fact]
    public void The_design_is_never_replaced_by_its_certificate()
    {
        string design = scratch.Write("small.toml", Small);

        Tool.Run("synth", design, "-o", design).Expect(2);

        Assert.Equal(Small, File.ReadAllText(design));
    }

    [Fact]
    public void The_closed_form_has_no_grid() =>
        Assert.Contains("closed form", Tool.Run("synth", "flat", "--gridded", "-o", Output).Expect(2).Error);
}
