using Rccm.Records.Traces;

namespace Rccm.Reports.Pages;

/// <summary>Figures and sentences that several pages share.</summary>
internal static class Words
{
    /// <summary>This stands wherever a tube is shown.</summary>
    public static string ScopeOfProof(bool coversLoop) => coversLoop
        ? "The proof covers the loop that flies, with its lag, delay and observers, while the stated conditions hold."
        : "It is proved for the model only: lag, delay and the observers lie outside the proof.";

    public static string ScopeOf(RunSetup setup) => ScopeOfProof(setup.CoversLoop)
        + (setup.PositionError is null ? " No position error was stated, so the tube is about the estimate." : "");

    public static string Metres(double value) => $"{value:0.000} m";

    /// <summary>Rounds down, so that one uncertified tick in a long flight never shows as 100%.</summary>
    public static string Share(double share) => $"{Math.Floor(share * 1000) / 10:0.#}%";

    public static string Count(long count, string thing) => count == 1 ? $"1 {thing}" : $"{count:N0} {thing}s";

    public static string Sentence(string text) =>
        text.Length == 0 ? "" : char.ToUpperInvariant(text[0]) + text[1..].TrimEnd('.') + ".";
}
