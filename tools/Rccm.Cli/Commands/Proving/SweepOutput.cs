using Rccm.Cli.Shell;
using Rccm.Formats.Certificates;
using Rccm.Formats.Text;
using Rccm.Reports.Charts;
using Rccm.Synthesis.Analysis;

namespace Rccm.Cli.Commands.Proving;

/// <summary>A sweep of λ as a table and as a chart.</summary>
internal static class SweepOutput
{
    public static string Figure(double? value) => value is { } number ? NumberText.Brief(number) : "-";

    public static void Print(Terminal terminal, RefinementStudy study)
    {
        if (study.Sweep.Count > 0)
        {
            terminal.Line();
            terminal.Table(
            [
                ["lambda", "mu", $"{study.SweptTube}, proved", "the paper's form"],
                .. study.Sweep.Select(step =>
                    new[] { Figure(step.Lambda), Figure(step.Mu), Figure(step.Tube), Figure(step.PaperTube) }),
            ]);
        }
    }

    public static Chart Chart(RefinementStudy study)
    {
        Certificate chosen = study.Proof.Sealed!;
        double[] rates = [.. study.Sweep.Select(step => step.Lambda)];
        Line[] lines =
        [
            new("scale-free, proved", rates, [.. study.Sweep.Select(step => step.Tube ?? double.NaN)], Stroke.Marked),
            new("the paper's form, on a grid", rates, [.. study.Sweep.Select(step => step.PaperTube ?? double.NaN)],
                Stroke.Dashed),
            new("chosen", [chosen.Lambda], [chosen.Tubes[study.SweptTube]], Stroke.Points),
        ];
        return new Chart($"The {study.SweptTube} tube of one controller against λ", "λ (1/s)", "gain per m/s²")
        {
            LogY = true,
            Lines = [.. lines.Where(line => line.Y.Any(double.IsFinite))],
        };
    }
}
