using Rccm.Formats.Text;
using Rccm.Reports.Charts;

namespace Rccm.Reproduction;

/// <summary>How a figure of ours is expected to stand to the one that it is compared with.</summary>
internal enum Expectation
{
    /// <summary>Within <see cref="Comparison.Tolerance"/> of it.</summary>
    Close,

    /// <summary>Close, or smaller.</summary>
    NoLarger,
}

/// <summary>A figure of ours beside the published one.</summary>
/// <param name="Quantity">What is measured, with its unit.</param>
/// <param name="Published">By Zhao et al., in the paper or with its code.</param>
/// <param name="Ours">Computed in this run.</param>
/// <param name="Expected">A figure that breaks this fails the run.</param>
/// <param name="Why">The cause of an expected difference. It is shown only when there is one.</param>
internal sealed record Comparison(
    string Quantity, double Published, double Ours, Expectation Expected = Expectation.Close, string Why = "")
{
    public const double Tolerance = 0.03;

    public bool Agrees => Math.Abs(Ours / Published - 1) <= Tolerance;

    public bool IsAsExpected => Agrees || (Expected == Expectation.NoLarger && Ours < Published);

    /// <summary>How ours stands to the published figure, in a word.</summary>
    public string Outcome => Agrees ? "agrees" : IsAsExpected ? "smaller" : "UNEXPECTED";
}

/// <summary>A statement of the paper that is not one figure, and whether it held in this run.</summary>
internal sealed record Check(string Statement, bool Holds)
{
    public override string ToString() => $"{(Holds ? "Holds" : "DOES NOT HOLD")}: {Statement}";
}

/// <summary>What one experiment found.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="Method">What was done, in a paragraph.</param>
internal sealed record Chapter(string Title, string Method)
{
    public IReadOnlyList<Comparison> Comparisons { get; init; } = [];

    public IReadOnlyList<Check> Checks { get; init; } = [];

    /// <summary>Figures that the paper has no number for. The first row is the heading.</summary>
    public IReadOnlyList<string[]> Table { get; init; } = [];

    public IReadOnlyList<Chart> Charts { get; init; } = [];

    /// <summary>The comparisons as a table with a heading. A difference points to its entry in <see cref="Causes"/>.</summary>
    public IEnumerable<string[]> ComparisonTable() =>
    [
        ["", "published", "ours", ""],
        .. Comparisons.Select(each => new[]
        {
            each.Quantity,
            NumberText.Brief(each.Published),
            double.IsFinite(each.Ours) ? NumberText.Brief(each.Ours) : "none",
            Explained(each) ? $"{each.Outcome} ({Whys().IndexOf(each.Why) + 1})" : each.Outcome,
        }),
    ];

    /// <summary>Why our figures differ where they do, numbered.</summary>
    public IEnumerable<string> Causes() => Whys().Select((why, index) => $"({index + 1}) {why}");

    public bool Holds => Comparisons.All(comparison => comparison.IsAsExpected) && Checks.All(check => check.Holds);

    private static bool Explained(Comparison comparison) => comparison is { Agrees: false, IsAsExpected: true };

    private List<string> Whys() => [.. Comparisons.Where(Explained).Select(comparison => comparison.Why).Distinct()];
}
