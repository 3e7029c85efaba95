using Rccm.Control;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration;

/// <summary>One key of the vehicle file's <c>[tolerance]</c>.</summary>
/// <param name="Key">As in the file, such as "tolerance.drag".</param>
/// <param name="Value">What is written.</param>
/// <param name="Measured">The most that the log shows, or null if it cannot show it.</param>
/// <param name="Advice">If it cannot, the flight that would. Null too for a key that <c>[noise]</c> replaces.</param>
internal sealed record ToleranceFinding(string Key, double Value, double? Measured, string? Advice);

/// <summary>
/// Gathers the vehicle file's <c>[tolerance]</c>. One flight can refute a tolerance and cannot prove one, so none is written
/// below its default.
/// </summary>
internal sealed class ToleranceCalibration(Vehicle start, FindingList findings)
{
    /// <summary>The keys that bound by their peaks what <c>[noise]</c> describes by its spectra.</summary>
    private static readonly string[] Peaks =
        ["push", "drift", "tilt", "velocity_noise", "position_noise", "offset", "offset_drift"];

    private readonly Tolerances usual = new(), values = new();
    private readonly List<ToleranceFinding> all = [];

    public VehicleTolerances Tolerances => new(values);

    /// <summary>In the file's order.</summary>
    public IReadOnlyList<ToleranceFinding> All =>
        [.. ToleranceKey.All.SelectMany(key => all.Where(each => each.Key == $"tolerance.{key.Name}"))];

    /// <summary>The share by which a time may be wrong. A very short one is not charged for a negligible error.</summary>
    public static double ShareOf(Verdict time) =>
        time.Error / Math.Max(time.Value, Sampling.NegligibleTime / new Tolerances().Lag);

    /// <summary>Takes the share by which some fitted values may be wrong, and the advice for those that were not shown.</summary>
    public void TakeShare(string name, double share, params (Verdict Verdict, string Advice)[] parts)
    {
        string[] advice = [.. parts.Where(part => part.Verdict.Evidence != Evidence.Shown).Select(part => part.Advice)];
        Write(name, Math.Max(share, Key(name).Get(usual)), advice.Length == 0 ? share : null, string.Join(", and ", advice));
    }

    /// <summary>Takes the most that was seen of something, or null to keep the starting vehicle's bound.</summary>
    public void TakePeak(string name, double? seen, string advice) => Write(
        name, seen is { } peak ? Math.Max(Quantity.Margin * peak, Key(name).Get(usual)) : Key(name).Get(start.Tolerances.Values),
        seen, advice);

    /// <summary>Writes the bounds that the spectra replace as zero, or keeps them if no spectra were measured.</summary>
    public void TakeNoise(bool measured, string advice)
    {
        foreach (string name in Peaks)
        {
            Write(name, measured ? 0 : Key(name).Get(start.Tolerances.Values), null, measured ? null : advice);
        }
    }

    private static ToleranceKey Key(string name) => ToleranceKey.All.Single(each => each.Name == name);

    private void Write(string name, double value, double? measured, string? advice)
    {
        ToleranceKey key = Key(name);
        value = FindingList.Rounded(value);
        if (value > key.Most)
        {
            findings.Warn(
                $"tolerance.{name} came to {value}, more than the {key.Most} that a file may state. Do not fly near anything.");
        }

        key.Set(values, Math.Min(value, key.Most));
        all.Add(measured is { } seen
            ? new($"tolerance.{name}", key.Get(values), FindingList.Rounded(seen), null)
            : new($"tolerance.{name}", key.Get(values), null, advice));
    }
}
