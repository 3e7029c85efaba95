using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Sdp;
using Rccm.Synthesis.Design;
using Rccm.Synthesis.Design.Grids;
using Rccm.Synthesis.Design.Polynomials;
using Rccm.Synthesis.Plants.Symbolic;
using Rccm.Synthesis.Proof;

namespace Rccm.Synthesis.Tests.Design;

public sealed class GriddedSynthesisTests
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public void The_papers_design_has_its_published_gain_on_the_authors_grid()
    {
        Attempt attempt = MetricSearch.OnGrid(DesignFile.Load("quadrotor-rccm-p"), 3.4, null, Cancel);

        Assert.Equal(0.429, attempt.Objective, 0.01 * 0.429);
        Assert.Equal(19, attempt.Certificate!.Basis.Exponents.Length);
        Assert.False(attempt.Certificate.IsProved);
    }

    [Fact]
    public void The_built_in_is_the_shared_example()
    {
        MetricDesign example = DesignFile.Load(Needs.Shared("examples/paper-rccm-p.toml"));
        MetricDesign builtIn = DesignFile.Load("quadrotor-rccm-p");

        Assert.Equivalent(
            example with { Source = builtIn.Source, Plant = builtIn.Plant, ModelOnly = true }, builtIn, strict: true);
    }

    [Theory]
    [InlineData("flight")]
    [InlineData("pvtol-rccm")]
    [InlineData("pvtol-ccm")]
    public void Using_the_mirrors_shrinks_the_problem_and_keeps_its_optimum(string name)
    {
        MetricDesign symmetric = SmallDesigns.From(name);
        MetricDesign skewed = symmetric with
        {
            Envelope =
                symmetric.Envelope.ToDictionary(pair => pair.Key, pair => pair.Value with { High = pair.Value.High + 1e-9 }),
        };

        Attempt reduced = MetricSearch.OnGrid(symmetric, 1, null, Cancel), full = MetricSearch.OnGrid(skewed, 1, null, Cancel);

        Assert.Equal(full.Objective, reduced.Objective, 1e-3 * full.Objective);
        Assert.InRange(reduced.Effort.Unknowns, 1, 0.6 * full.Effort.Unknowns);
    }

    [Fact]
    public void Rotors_that_weigh_differently_are_not_taken_for_mirror_images()
    {
        MetricDesign design = SmallDesigns.From("pvtol-rccm");
        var weights = new Dictionary<Variable, double>(design.Weights) { [design.Plant.Inputs[0]] = 3 };

        Assert.Equal([0, 1], new Symmetry(design).InputModes.Select(mode => mode.Parity));
        Assert.Equal([0, 0], new Symmetry(design with { Weights = weights }).InputModes.Select(mode => mode.Parity));
    }

    [Fact]
    public void Adding_the_violated_points_closes_the_gaps_in_a_grid()
    {
        Needs.Variable("RCCM_LONG_TESTS");
        var program = new GriddedProgram(DesignFile.Load("pvtol-rccm-p"), 1.2, margin: 0);
        double Round() => program.AddViolatedPoints(
            SdpSolver.Solve(program.Problem(), new() { Tolerance = 1e-4 }, null, Cancel).Unknowns, 1e-3, Cancel);

        double[] worst = [.. Enumerable.Range(0, 6).Select(_ => Round())];

        Assert.InRange(worst[0], 0.03, 1);
        Assert.InRange(worst.Min(), 0, 0.003);
    }

    [Fact]
    public void The_points_that_the_prover_refutes_are_enough_to_close_the_gaps()
    {
        MetricDesign design = DesignFile.Load("pvtol-rccm-p");
        design = design with { Degree = 2, GridPoints = design.GridPoints.ToDictionary(pair => pair.Key, _ => 4) };
        static double Tube(Certificate? proved) => proved!.Tubes["position"];

        Attempt grid = MetricSearch.OnGrid(design, 0.6, null, Cancel), sampled = MetricSearch.Proved(design, 0.6, null, Cancel);
        Attempt refuted = MetricSearch.ProvedWithoutSampling(design, 0.6, Cancel);

        Assert.Equal(Verdict.Refuted, Prover.Verify(grid.Certificate!, cancel: Cancel).Verdict);
        Assert.InRange(refuted.Effort.Rounds, 2, 15);
        Assert.True(refuted.Effort.Inequalities > grid.Effort.Inequalities);
        Assert.Equal(Tube(sampled.Certificate), Tube(refuted.Certificate), 0.03 * Tube(sampled.Certificate));
    }

    [Fact]
    public void A_weight_so_large_that_the_design_would_seem_infeasible_is_refused()
    {
        static MetricDesign Weighing(int weight) =>
            DesignFile.Parse(
                SmallDesigns.Impossible.Replace("170", "20").Replace("position = 1", $"position = {weight}"), "d.toml");

        Assert.Equal(SdpStatus.Solved, MetricSearch.OnGrid(Weighing(1000) with { Degree = 1 }, 1, null, Cancel).Status);
        Assert.Contains("weights.position", Assert.Throws<InputException>(() => Weighing(100_000)).Message);
    }

    [Fact]
    public void An_impossible_design_is_called_infeasible_with_what_to_relax()
    {
        MetricDesign design = DesignFile.Parse(SmallDesigns.Impossible, "d.toml");

        string message = Assert.Throws<RefusalException>(() => Synthesizer.Proved(design, null, Cancel)).Message;

        Assert.Contains("infeasible at lambda = 1", message);
        Assert.Contains("tilt_deg", message);
    }

    [Fact]
    public void The_closed_form_metric_has_a_triple_pole_on_each_axis()
    {
        Certificate flat = FlatMetric.Draft(DesignFile.Load("flat") with { Omega = 2, Loop = null });

        // Y = K·W with K = −[ω³, 3ω², 3ω].
        double[][] w = flat.W[0];
        foreach ((int axis, double[] row) in flat.Y![0].Index())
        {
            IEnumerable<double> expected = row.Select((_, j) => -8 * w[axis][j] - 12 * w[axis + 3][j] - 6 * w[axis + 6][j]);
            Assert.Equal(expected, row, (a, b) => Math.Abs(a - b) < 1e-12);
        }

        // The response of position to an impulse is e^(−t)·(t + t²) at ω = 1, and ∫ h²·e^(λt) dt / λ has its minimum at 3.388².
        Assert.Equal(3.388 / 4, Math.Sqrt(w[0][0] * flat.Mu!.Value / flat.Lambda), 0.001);
    }
}
