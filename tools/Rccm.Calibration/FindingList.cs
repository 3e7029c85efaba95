using System.Globalization;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration;

/// <summary>Gathers what is written to the vehicle file, and what its reader should be told.</summary>
/// <param name="start">The starting vehicle.</param>
internal sealed class FindingList(Vehicle start)
{
    private readonly List<Finding> all = [];
    private readonly List<string> warnings = [];

    public IReadOnlyList<Finding> All => all;

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>To three figures and at most four decimals, which is more than a log can tell.</summary>
    public static double Rounded(double value) =>
        Math.Round(double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture), 4);

    public void Warn(string warning) => warnings.Add(warning);

    /// <summary>
    /// An error that the starting vehicle's tolerance allows, or null if this part of it was never measured: it is still that
    /// of a built-in vehicle, in a file that no calibration has given its noise.
    /// </summary>
    public double? IfMeasured<T>(Func<Vehicle, T> part, double error) =>
        start.Noise is null && BuiltInVehicles.All.Any(builtIn => Equals(part(builtIn), part(start))) ? null : error;

    /// <summary>Notes a key of the vehicle file, and returns the value to write.</summary>
    /// <param name="key">As in the file.</param>
    /// <param name="verdict">On its value.</param>
    /// <param name="advice">What to fly to show it, or what it was derived from.</param>
    public double Add(string key, Verdict verdict, string advice)
    {
        double value = verdict.Evidence == Evidence.Kept ? verdict.Value : Rounded(verdict.Value);
        all.Add(verdict.Evidence switch
        {
            Evidence.Shown => new(key, value, Rounded(verdict.Uncertainty ?? 0), null, Fitted: true),
            Evidence.Rough => new(key, value, null, $"this is only rough; {advice}", Fitted: true),
            Evidence.Derived => new(key, value, null, advice, Fitted: true),
            Evidence.Typical => new(key, value, null, $"this is only typical; {advice}", Fitted: false),
            _ => new Finding(key, value, null, advice, Fitted: false),
        });
        return value;
    }
}
