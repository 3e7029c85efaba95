namespace Rccm.Reports.Pages;

/// <summary>Figures and sentences that several pages share.</summary>
internal static class Words
{
    /// <summary>This stands wherever a tube is shown.</summary>
    public const string ScopeOfProof =
        "The proof covers the certificate's model of the vehicle, inside its envelope, under a bounded disturbance. Lag "
        + "and estimator " +
        "error lie outside it: lag is watched by the energy monitor and bounded by a margin check, and neither is proved.";

    public static string Metres(double value) => $"{value:0.000} m";

    /// <summary>Rounds down, so that one uncertified tick in a long flight never shows as 100%.</summary>
    public static string Share(double share) => $"{Math.Floor(share * 1000) / 10:0.#}%";

    public static string Count(long count, string thing) => count == 1 ? $"1 {thing}" : $"{count:N0} {thing}s";

    public static string Sentence(string text) =>
        text.Length == 0 ? "" : char.ToUpperInvariant(text[0]) + text[1..].TrimEnd('.') + ".";
}
