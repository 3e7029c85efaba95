using Rccm.Formats.Certificates;
using Rccm.Synthesis.Analysis;
using Rccm.Synthesis.Plants;
using Rccm.Synthesis.Plants.Symbolic;
using Rccm.Synthesis.Proof;
using Rccm.Synthesis.Proof.Claims;
using Rccm.Synthesis.Tests.Proof;

namespace Rccm.Synthesis.Tests.Analysis;

public class RefinementTests
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("quadrotor-gridded", 0.218, 3.03)]
    [InlineData("pvtol-rccm", 1.189, 1.76)]
    [InlineData("pvtol-rccm-p", 0.573, 2.87)]
    public void A_reference_metric_is_refuted_as_it_stands_and_repaired_by_refinement(string name, double position, double state)
    {
        Certificate stated = Reference(name);

        Finding failure = Prover.Verify(stated, cancel: Cancel).Failures[0];
        Certificate repaired = Refinement.Run(stated, cancel: Cancel).Sealed!;

        Assert.Equal(("contraction", Verdict.Refuted), (failure.Inequality, failure.Verdict));
        Assert.InRange(new Sampler(stated).Margins(failure.Points[0])["contraction"], double.MinValue, -Sampler.Noise);
        Assert.Equal(1, repaired.Tubes["position"] / position, 0.005);
        Assert.Equal(1, repaired.Tubes["state"] / state, 0.005);
        Assert.Same(stated.W, repaired.W);
        Assert.Same(stated.Y, repaired.Y);
    }

    [Theory]
    [InlineData("quadrotor-gridded", "position", 0.316)]
    [InlineData("quadrotor-gridded", "state", 20.35)]
    [InlineData("pvtol-rccm-p", "position", 0.571)]
    [InlineData("pvtol-rccm-p", "state", 13.82)]
    [InlineData("pvtol-rccm", "position", 1.411)]
    [InlineData("pvtol-ccm", "state", 14.07)]
    public void The_papers_refinement_gives_the_published_tubes(string name, string tube, double published) =>
        Assert.Equal(1, new PaperRefinement(new Subject(Reference(name), name)).Gain(tube)!.Value / published, 0.02);

    /// <summary>
    /// With u = −k·x, the rate λ needs μ = 1/(W·(2k − λ)). The best λ is k, and the tube is 1/k, which a steady wind reaches.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(1e4)]
    public void An_integrator_gets_its_exact_tube_whatever_the_scale_of_its_metric(double scale)
    {
        var refinement = new Refinement(Integrator(scale, gain: 4), Cancel);

        Certificate best = refinement.Prove(lambda: null).Sealed!, slow = refinement.Prove(lambda: 2).Sealed!;

        Assert.Equal(4, best.Lambda, 0.01);
        Assert.InRange(best.Tubes["x"], 0.25, 0.25 * 1.002);
        Assert.InRange(best.Tubes["u"], 1, 1.002);
        Assert.InRange(slow.Mu!.Value * scale * 6, 1, 1.002);
        Assert.Equal(Verdict.Refuted, refinement.Prove(lambda: 8.1).Verdict);
    }

    [Fact]
    public void A_controller_that_does_not_contract_is_refuted_at_every_rate() =>
        Assert.Equal(Verdict.Refuted, new Refinement(Integrator(1, gain: -0.1), Cancel).Prove(lambda: null).Verdict);

    [Fact]
    public void No_step_of_a_sweep_beats_the_search_and_the_papers_form_is_never_smaller()
    {
        var study = RefinementStudy.Of(new Subject(CertificateFile.Load("pvtol-rccm-p"), "pvtol"), null, steps: 6, null, Cancel);

        Assert.Equal(6, study.Sweep.Count);
        Assert.All(study.Sweep, step =>
            Assert.InRange(step.Tube!.Value, study.Proof.Sealed!.Tubes["position"] * 0.999, double.MaxValue));
        Assert.All(
            study.Sweep.SkipLast(1), step => Assert.InRange(step.PaperTube!.Value, step.Tube!.Value * 0.99, double.MaxValue));
    }

    private static Certificate Reference(string name) => CertificateFile.Load(Needs.Shared($"reference/{name}.rccm.json"));

    private static Subject Integrator(double scale, double gain) => new(
        new Certificate
        {
            PlantName = "integrator",
            PlantParameters = new Dictionary<string, double>(),
            Method = CertificateMethod.Rccm,
            Lambda = 1,
            Mu = 1,
            Envelope = new Dictionary<string, Bounds>(),
            Tubes = new Dictionary<string, double>(),
            Basis = new Basis([], [], [], [[]]),
            W = [[[scale]]],
            Y = [[[-gain * scale]]],
        },
        new IntegratorPlant(),
        "integrator");

    private sealed class IntegratorPlant : Plant
    {
        public IntegratorPlant()
            : base("integrator", null)
        {
            Variable x = State("x"), u = Input("u"), w = Disturbance("w");
            Dynamics = [u + w];
            Outputs = [new(x), new(u)];
        }
    }
}
