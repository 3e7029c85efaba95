using System.Globalization;
using Rccm.Calibration.Fitting;

namespace Rccm.Calibration;

/// <summary>Decides which estimates are good enough to write down.</summary>
internal sealed class FindingList
{
    /// <summary>A value is shown if two standard errors are within this share of it, or too small to matter.</summary>
    private const double Tolerance = 0.2;

    /// <summary>The models are not truer than this share of a value, however well a log fits them.</summary>
    private const double ModelError = 0.01;

    private readonly List<Finding> all = [];

    public IReadOnlyList<Finding> All => all;

    public static bool IsShown(Estimate? estimate, double negligible) =>
        estimate is { } fit && fit.Uncertainty <= Math.Max(Tolerance * fit.Value, negligible);

    /// <summary>Returns the value to write.</summary>
    public double Take(string key, Estimate? estimate, double negligible, double otherwise, string advice)
    {
        all.Add(IsShown(estimate, negligible)
            ? new Finding(key, Rounded(estimate!.Value.Value), Rounded(Stated(estimate.Value, negligible)), null)
            : new Finding(key, otherwise, null, advice));
        return all[^1].Value;
    }

    /// <summary>To three figures and at most four decimals, which is more than a log can tell.</summary>
    public static double Rounded(double value) =>
        Math.Round(double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture), 4);

    private static double Stated(Estimate fit, double negligible) =>
        Math.Max(fit.Uncertainty, Math.Max(ModelError * fit.Value, negligible / 2));
}
