using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Text;
using Rccm.Sdp;
using Rccm.Synthesis.Analysis;
using Rccm.Synthesis.Proof;

namespace Rccm.Synthesis.Design;

/// <summary>Turns a design into a certificate.</summary>
internal static class Synthesizer
{
    /// <summary>Tries each λ, and keeps the proved certificate whose first tube is smallest.</summary>
    /// <exception cref="RefusalException">No λ gave one.</exception>
    public static SynthesisResult Proved(
        MetricDesign design, Action<double, string>? progress = null, CancellationToken cancel = default)
    {
        SynthesisResult result = design.Method == CertificateMethod.Flat
            ? new SynthesisResult(Demand(design, Refinement.Run(FlatMetric.Draft(design), progress, cancel)), null, [])
            : Best(
                design,
                Sweep(design, progress, (lambda, report) => MetricSearch.Proved(design, lambda, report, cancel)),
                attempt => attempt.Certificate!.Tubes[design.Plant.Outputs[0].Name]);

        if (!design.ModelOnly && LoopRefinement.Applies(design.Plant, result.Certificate.Y is not null))
        {
            // A loop that the design asks for must hold. One that is only fitted may fail, and the model's proof stands alone.
            ProofResult whole = LoopRefinement.Run(result.Certificate, design.Loop, cancel);
            result = whole.Sealed is null && design.Loop is null ? result : result with { Certificate = Demand(design, whole) };
        }

        // The proof that counts is of the text that will be saved, and not of the numbers in memory.
        progress?.Invoke(1, "proving the file");
        Certificate reread = CertificateFile.Parse(CertificateFile.Serialize(result.Certificate), design.Source);
        return result with { Certificate = Demand(design, Prover.Verify(reread, design.Source, cancel: cancel)) };
    }

    /// <summary>Solves on the design's grid alone at each λ, and keeps the smallest objective. Nothing is proved.</summary>
    /// <exception cref="RefusalException">No λ gave a solution.</exception>
    public static SynthesisResult OnGrid(
        MetricDesign design, Action<double, string>? progress = null, CancellationToken cancel = default)
    {
        Attempt[] attempts = Sweep(design, progress, (lambda, report) => MetricSearch.OnGrid(design, lambda, report, cancel));
        return Best(design, attempts, attempt => attempt.Objective);
    }

    private static Certificate Demand(MetricDesign design, ProofResult proof) => proof.Sealed ?? throw new RefusalException(
        $"{design.Source}: not proved ({proof.Failures[0]}). "
        + "Try a narrower envelope, or other gains. No certificate was written.");

    private static Attempt[] Sweep(
        MetricDesign design, Action<double, string>? progress, Func<double, Action<double, string>, Attempt> search) =>
    [
        .. design.Lambdas.Select((lambda, i) =>
            search(lambda, (done, doing) => progress?.Invoke((i + done) / design.Lambdas.Count, doing))),
    ];

    private static SynthesisResult Best(MetricDesign design, Attempt[] attempts, Func<Attempt, double> cost) =>
        attempts.Where(attempt => attempt.Certificate is not null).MinBy(cost) is { } best
            ? new SynthesisResult(best.Certificate! with { Provenance = Provenance(design, best) }, best, attempts)
            : throw new RefusalException($"{design.Source}: {Diagnosis(design, attempts)} No certificate was written.");

    private static Dictionary<string, string> Provenance(MetricDesign design, Attempt attempt) => new()
    {
        ["design"] = Path.GetFileName(design.Source),
        ["design_lambda"] = NumberText.Exact(attempt.Lambda),
        [design.Method == CertificateMethod.Ccm ? "condition_number" : "alpha"] = NumberText.Brief(attempt.Objective),
    };

    private static string Diagnosis(MetricDesign design, Attempt[] attempts)
    {
        IEnumerable<string> findings = attempts.GroupBy(attempt => attempt.Status).Select(same =>
        {
            string rates = string.Join(", ", same.Select(attempt => NumberText.Brief(attempt.Lambda)));
            return same.Key switch
            {
                SdpStatus.Infeasible =>
                    $"infeasible at lambda = {rates}: no metric of degree {design.Degree} contracts that fast on this envelope.",
                SdpStatus.Stalled =>
                    $"the solver stalled at lambda = {rates}: the design is nearly infeasible, or its weights are far apart.",
                _ => $"solved at lambda = {rates}, but not proved between the grid's points.",
            };
        });
        bool couldSchedule = design is { Method: CertificateMethod.Rccm, RateScheduled: false }
            && design.Plant.Inputs.All(design.Envelope.ContainsKey);
        string keys = string.Join(", ", design.Plant.EnvelopeKeys.Select(key => key.Key));
        return $"{string.Join(" Also ", findings)} Try a smaller lambda, a narrower envelope ({keys}), "
            + $"{(couldSchedule ? "rate_scheduled = true, " : "")}or a higher degree.";
    }
}
