using Rccm.Reports.Charts;

namespace Rccm.Reproduction;

/// <summary>How a figure of ours is expected to stand to the one that it is compared with.</summary>
internal enum Expectation
{
    /// <summary>Within <see cref="Comparison.Tolerance"/> of it.</summary>
    Close,

    /// <summary>Close, or smaller.</summary>
    NoLarger,

    /// <summary>Close, or larger.</summary>
    NoSmaller,
}

/// <summary>A figure of ours beside the published one.</summary>
/// <param name="Quantity">What is measured, with its unit.</param>
/// <param name="Published">By Zhao et al., in the paper or with its code.</param>
/// <param name="Ours">Computed in this run.</param>
/// <param name="Expected">A figure that breaks this fails the run.</param>
/// <param name="Why">The cause of an expected difference. It is shown only when there is one.</param>
internal sealed record Comparison(string Quantity, double Published, double Ours, Expectation Expected = Expectation.Close, string Why = "")
{
    public const double Tolerance = 0.03;

    public bool Agrees => Math.Abs(Ours / Published - 1) <= Tolerance;

    public bool IsAsExpected => Agrees || (Expected == Expectation.NoLarger ? Ours < Published : Expected == Expectation.NoSmaller && Ours > Published);
}

/// <summary>A statement of the paper that is not one figure, and whether it held in this run.</summary>
internal sealed record Check(string Statement, bool Holds);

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

    public bool Holds => Comparisons.All(comparison => comparison.IsAsExpected) && Checks.All(check => check.Holds);
}
