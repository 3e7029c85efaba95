using Rccm.Synthesis.Proof;
using Rccm.Synthesis.Proof.Claims;

namespace Rccm.Synthesis.Analysis;

/// <summary>
/// One λ of a sweep: the proved μ and first tube, and that tube by the paper's method. Null where there is none.
/// </summary>
internal sealed record SweepPoint(double Lambda, double? Mu, double? Tube, double? PaperTube);

/// <summary>A refinement with the paper's figures beside it.</summary>
/// <param name="Proof">The scale-free tubes, if they were proved.</param>
/// <param name="PaperTubes">The same tubes by the paper's method, on its grid.</param>
/// <param name="SweptTube">The tube that <paramref name="Sweep"/> follows.</param>
/// <param name="Sweep">Even steps of λ, up to the fastest rate at which the metric contracts.</param>
internal sealed record RefinementStudy(
    ProofResult Proof, IReadOnlyDictionary<string, double?> PaperTubes, string SweptTube, IReadOnlyList<SweepPoint> Sweep)
{
    /// <summary>The last step of a sweep, as a share of the fastest rate. At that rate itself nothing can be proved.</summary>
    private const double SweepEnd = 0.995;

    /// <param name="subject">The metric and its gain.</param>
    /// <param name="lambda">The λ to prove the tubes at, or null to search for the best.</param>
    /// <param name="steps">The steps of the sweep, or zero for none.</param>
    /// <param name="progress">Takes the share that is done, and what is being done.</param>
    /// <param name="cancel">Stops the work.</param>
    public static RefinementStudy Of(
        Subject subject, double? lambda, int steps, Action<double, string>? progress, CancellationToken cancel)
    {
        string first = subject.Plant.Outputs[0].Name;
        var refinement =
            new Refinement(new Subject(subject.Certificate with { Loop = null }, subject.Plant, "certificate"), cancel);
        ProofResult proof = refinement.Prove(lambda, (done, doing) => progress?.Invoke(done / (steps + 1), doing));
        if (proof.Sealed is not { } best)
        {
            return new RefinementStudy(proof, new Dictionary<string, double?>(), first, []);
        }

        // A loop that the file has must hold. One that is only fitted may fail, and the model's proof then stands alone.
        if (LoopRefinement.Applies(subject.Plant, subject.HasGain))
        {
            ProofResult whole = LoopRefinement.Run(best, subject.Certificate.Loop?.Gains, cancel);
            proof = whole.Sealed is not null || subject.Certificate.Loop is not null ? whole : proof;
        }

        var paper = new PaperRefinement(subject);
        double end = SweepEnd * refinement.FastestRate;
        SweepPoint Step(int step)
        {
            double rate = end * step / steps;
            progress?.Invoke((double)step / (steps + 1), $"lambda {rate:G4}");
            var proved = refinement.Prove(rate).Sealed;
            return new SweepPoint(rate, proved?.Mu, proved?.Tubes[first], paper.Gain(first, rate));
        }

        return new RefinementStudy(
            proof,
            best.Tubes.Keys.ToDictionary(tube => tube, tube => paper.Gain(tube, lambda)),
            first,
            [.. Enumerable.Range(1, steps).Select(Step)]);
    }
}
