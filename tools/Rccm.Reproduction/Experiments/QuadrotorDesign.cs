using Rccm.Formats.Certificates;
using Rccm.Formats.Text;
using Rccm.Synthesis.Analysis;
using Rccm.Synthesis.Design;
using Rccm.Synthesis.Proof;
using Rccm.Synthesis.Proof.Claims;

namespace Rccm.Reproduction.Experiments;

/// <summary>
/// The paper's headline design, RCCM-P for the quadrotor, solved as the authors solve it and then with a proof.
/// </summary>
internal static class QuadrotorDesign
{
    public const double Lambda = 3.4, PublishedPosition = 0.316, PublishedState = 20.35;

    public const string ScaleFree =
        "The paper bounds a tube by max(μ, γ/λ). Scaling W and Y together leaves the controller as it is, so the geometric mean "
        + "√(μ·γ/λ) is a bound too, and it is never larger.";

    public static Chapter Run(Setup setup)
    {
        MetricDesign design = Method.RccmP.Design("quadrotor");
        Attempt attempt = MetricSearch.OnGrid(design, Lambda, cancel: setup.Cancel);
        Certificate gridded = attempt.Certificate ?? throw new InvalidOperationException("The paper's design has no solution.");
        var paper = new PaperRefinement(new Subject(gridded, design.Source));
        ProofResult asSolved = Prover.Verify(gridded, cancel: setup.Cancel);
        Certificate? repaired = Refinement.Run(gridded, cancel: setup.Cancel).Sealed;
        setup.Progress(0.4, "with a proof");
        Certificate? proved = MetricSearch.Proved(design, Lambda, cancel: setup.Cancel).Certificate;

        static double Tube(Certificate? certificate, string name) => certificate?.Tubes[name] ?? double.NaN;
        Comparison Smaller(string quantity, double published, double ours) =>
            new(quantity, published, ours, Expectation.NoLarger, ScaleFree);
        return new Chapter(
            "The quadrotor's RCCM-P at λ = 3.4",
            "The metric is solved on the authors' grid, and its tubes are refined there by their OPT_REF. Then the same "
            + "controller is given proved tubes, and last the design is solved again with points added until little is violated "
            + "between them.")
        {
            Comparisons =
            [
                new("position, the paper's form on its grid", PublishedPosition, paper.Gain("position") ?? double.NaN),
                new("state, the paper's form on its grid", PublishedState, paper.Gain("state") ?? double.NaN),
                Smaller("position, the same controller, proved", PublishedPosition, Tube(repaired, "position")),
                Smaller("position, solved again, proved", PublishedPosition, Tube(proved, "position")),
                Smaller("state, solved again, proved", PublishedState, Tube(proved, "state")),
            ],
            Table =
            [
                ["What the paper does not report", ""],
                ["α on the grid", NumberText.Brief(attempt.Objective)],
                ["The gridded solution between the grid's points", asSolved.Verdict.ToString().ToLowerInvariant()],
                ["Roll-rate tube at 1 m/s² (rad/s)", NumberText.Brief(Tube(proved, "phi_dot"))],
                ["Roll rate that the envelope allows (rad/s)", NumberText.Brief(gridded.Envelope["phi_dot"].High)],
            ],
        };
    }
}
