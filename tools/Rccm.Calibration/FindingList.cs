using System.Globalization;
using Rccm.Calibration.Fitting;

namespace Rccm.Calibration;

/// <summary>Decides which estimates are good enough to write down.</summary>
internal sealed class FindingList
{
    /// <summary>In seconds. A smaller error changes nothing in flight.</summary>
    public const double NegligibleTime = 0.005;

    /// <summary>A value is shown if two standard errors are within this share of it, or too small to matter.</summary>
    private const double Tolerance = 0.2;

    /// <summary>The models are not truer than this share of a value, however well a log fits them.</summary>
    private const double ModelError = 0.01;

    private readonly List<Finding> all = [];
    private readonly List<string> warnings = [];

    public IReadOnlyList<Finding> All => all;

    public IReadOnlyList<string> Warnings => warnings;

    public static bool IsShown(Estimate? estimate, double negligible) =>
        estimate is { } fit && fit.Uncertainty <= Math.Max(Tolerance * fit.Value, negligible);

    /// <summary>Even a rough estimate is better than a value that it refutes.</summary>
    public static bool Replaces(Estimate? estimate, double negligible, double kept) =>
        estimate is { } fit && (IsShown(fit, negligible) || Math.Abs(fit.Value - kept) > Stated(fit, negligible));

    public void Warn(string warning) => warnings.Add(warning);

    /// <summary>Returns the value to write.</summary>
    /// <param name="key">As in the vehicle file.</param>
    /// <param name="alone">What the log says of it, whatever the other values are.</param>
    /// <param name="negligible">An error that is too small to matter.</param>
    /// <param name="kept">The starting vehicle's.</param>
    /// <param name="advice">What to fly to show it.</param>
    /// <param name="inCompany">What the log says of it, beside the other values that are written.</param>
    public double Take(string key, Estimate? alone, double negligible, double kept, string advice, Estimate? inCompany)
    {
        all.Add(inCompany switch
        {
            { } fit when IsShown(alone, negligible) =>
                new(key, Rounded(fit.Value), Rounded(Stated(alone!.Value, negligible)), null, Fitted: true),
            { } fit when Replaces(fit, negligible, kept) =>
                new(key, Rounded(fit.Value), null, $"this is only rough; {advice}", Fitted: true),
            _ => new Finding(key, kept, null, advice, Fitted: false),
        });
        return all[^1].Value;
    }

    /// <summary>To three figures and at most four decimals, which is more than a log can tell.</summary>
    public static double Rounded(double value) =>
        Math.Round(double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture), 4);

    private static double Stated(Estimate fit, double negligible) =>
        Math.Max(fit.Uncertainty, Math.Max(ModelError * fit.Value, negligible / 2));
}
