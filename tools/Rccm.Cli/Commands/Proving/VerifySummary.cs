using Rccm.Cli.Shell;
using Rccm.Formats.Certificates;
using Rccm.Reports.Pages;
using Rccm.Synthesis.Analysis;
using Rccm.Synthesis.Proof;
using static Rccm.Cli.Commands.Proving.SweepOutput;
using static Rccm.Formats.Text.NumberText;

namespace Rccm.Cli.Commands.Proving;

/// <summary>What <c>rccm verify</c> prints.</summary>
/// <param name="Stated">The certificate as it was read.</param>
/// <param name="Result">The proof of its claims, or of the refined ones.</param>
internal sealed record VerifySummary(Certificate Stated, ProofResult Result)
{
    public RefinementStudy? Study { get; init; }

    public VehicleMargins? Margins { get; init; }

    /// <summary>Where the proved certificate was written.</summary>
    public string? Output { get; init; }

    private bool IsEdited => Stated.StatedDigest is not null && !Stated.IsIntact;

    public void Print(Terminal terminal)
    {
        if (Result.Sealed is { } proved)
        {
            PrintProof(terminal, proved);
        }
        else
        {
            PrintFailure(terminal);
        }

        WarnOfSeal(terminal);
        terminal.Json(new
        {
            Result.Verdict,
            Proved = Result.Verdict == Verdict.Proved,
            Digest = Stated.StatedDigest is null ? "absent" : IsEdited ? "wrong" : "intact",
            (Result.Sealed ?? Stated).Lambda,
            (Result.Sealed ?? Stated).Mu,
            Result.Sealed?.Tubes,
            CoversLoop = Result.Sealed?.Loop is not null,
            Findings = Result.Findings.Select(each => new { each.Inequality, each.Verdict, each.Cells, each.Point, each.Reason }),
            Study?.PaperTubes,
            Study?.Sweep,
            Vehicle = Margins,
            Output,
        });
    }

    private double? StatedTube(string name) => Stated.Tubes.TryGetValue(name, out double gain) ? gain : null;

    private void PrintProof(Terminal terminal, Certificate proved)
    {
        terminal.Line($"Proved on the whole envelope, with lambda = {Brief(proved.Lambda)} 1/s and mu = {Figure(proved.Mu)}: "
            + $"{Result.Findings.Count} inequalities in {Result.Findings.Sum(finding => finding.Cells)} cells.");
        terminal.Line();
        if (Study is not null)
        {
            string[] Row(string tube) =>
                [tube, Brief(proved.Tubes[tube]), Figure(Study.PaperTubes[tube]), Figure(StatedTube(tube))];
            string[] heading = ["tube per m/s²", "scale-free, proved", "the paper's form, on a grid", "the file stated"];
            terminal.Table([heading, .. proved.Tubes.Keys.Select(Row)]);
            SweepOutput.Print(terminal, Study);
            WarnOfDroppedTubes(terminal, proved);
        }
        else if (proved.Tubes.Count > 0)
        {
            terminal.Table(
                [["tube on the model", "per m/s²"], .. proved.Tubes.Select(tube => new[] { tube.Key, Brief(tube.Value) })]);
        }
        else
        {
            terminal.Line("The certificate states no tube. --refine finds them.");
        }

        LoopOutputs.Print(terminal, proved.Loop);
        if (Margins is not null)
        {
            MarginOutput.Print(terminal, Margins);
        }

        terminal.Line();
        terminal.Line(Words.ScopeOfProof(proved.Loop is not null));
        if (proved is { Loop: null, PlantName: "quadrotor", Y: not null })
        {
            terminal.Line(Study is null
                ? "'rccm verify --refine -o FILE' brings it up to date."
                : "No stable loop was found around this law's own feedback. Give its design a [loop].");
        }

        if (Output is not null)
        {
            terminal.Line($"Wrote {Output}.");
        }
    }

    private void PrintFailure(Terminal terminal)
    {
        terminal.Line(
            Result.Verdict == Verdict.Refuted ? "Refuted." : "Undecided: the certificate is neither proved nor refuted.");
        foreach (Finding failure in Result.Failures)
        {
            terminal.Line($"  {failure}");
        }

        terminal.Line(Study is null
            ? "'rccm verify --refine -o FILE' looks for a lambda, mu and tubes that hold for the same W and Y."
            : "Nothing was written. Try a smaller --lambda or none, a narrower envelope, or a new synthesis.");
    }

    private void WarnOfDroppedTubes(Terminal terminal, Certificate proved)
    {
        foreach (string tube in Stated.Tubes.Keys.Except(proved.Tubes.Keys, StringComparer.OrdinalIgnoreCase))
        {
            terminal.Warn($"the tube '{tube}' is left out: nothing bounds the input of a certificate without Y.");
        }
    }

    private void WarnOfSeal(Terminal terminal)
    {
        string remedy = Result.Sealed is not null && Output is null
            ? " -o FILE writes a sealed copy of what was proved here."
            : "";
        if (IsEdited)
        {
            terminal.Warn("the file does not match its digest: it was edited or damaged after it was sealed, "
                + $"and the flight code refuses it.{remedy}");
        }
        else if (!Stated.IsProved && remedy.Length > 0)
        {
            terminal.Warn($"the file has no proof record and digest, so the flight code certifies nothing with it.{remedy}");
        }
    }
}
