using Rccm.Formats.Certificates;
using Rccm.Formats.Text;
using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Proof;

/// <summary>What the prover found for one inequality.</summary>
/// <param name="Inequality">Its name, such as "contraction" or "tube position".</param>
/// <param name="Verdict">The answer.</param>
internal sealed record Finding(string Inequality, Verdict Verdict)
{
    /// <summary>The pieces of the envelope that were tested.</summary>
    public int Cells { get; init; }

    /// <summary>The variables that the inequality depends on.</summary>
    public IReadOnlyList<Variable> Variables { get; init; } = [];

    /// <summary>Where it is refuted, or where it could not be decided, indexed by <see cref="Variable.Index"/>.</summary>
    public IReadOnlyList<double[]> Points { get; init; } = [];

    /// <summary>Why it is undecided, as a clause.</summary>
    public string? Reason { get; init; }

    /// <summary>The first point by the names of its variables, or nothing if there is none.</summary>
    public Dictionary<string, double> Point =>
        Points is [var point, ..] ? Variables.ToDictionary(variable => variable.Name, variable => point[variable.Index]) : [];

    /// <summary>One line for people.</summary>
    public override string ToString()
    {
        string place = string.Join(", ", Point.Select(each => $"{each.Key} = {NumberText.Exact(each.Value)}"));
        return $"{Inequality}: {Verdict.ToString().ToLowerInvariant()}"
            + (place.Length > 0 ? $" at {place}" : "")
            + (Reason is null ? "" : $", because {Reason}");
    }
}

/// <summary>What the prover found for a certificate.</summary>
/// <param name="Findings">One for each inequality that was tried.</param>
/// <param name="Sealed">The certificate with its proof record and digest, if all of it was proved.</param>
internal sealed record ProofResult(IReadOnlyList<Finding> Findings, Certificate? Sealed)
{
    public Verdict Verdict => Sealed is not null ? Verdict.Proved
        : Findings.Any(finding => finding.Verdict == Verdict.Refuted) ? Verdict.Refuted
        : Verdict.Undecided;

    /// <summary>The findings that stand in the way of a proof, with the refuted ones first.</summary>
    public IReadOnlyList<Finding> Failures =>
        [.. Findings.Where(finding => finding.Verdict != Verdict.Proved).OrderBy(finding => finding.Verdict != Verdict.Refuted)];

    /// <summary>Every point at which an inequality failed.</summary>
    public IReadOnlyList<double[]> Points => [.. Failures.SelectMany(finding => finding.Points)];
}
