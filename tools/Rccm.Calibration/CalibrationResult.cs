using Rccm.Calibration.Logs;
using Rccm.Calibration.Noise;
using Rccm.Formats;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration;

/// <summary>One key of the vehicle file.</summary>
/// <param name="Key">As in the file, such as "thrust.hover".</param>
/// <param name="Value">What is written.</param>
/// <param name="Uncertainty">About two standard errors, or null if the log cannot show it.</param>
/// <param name="Advice">If it cannot, the flight that would.</param>
/// <param name="Fitted">Whether the value is a fit of this key, if only a rough one.</param>
internal sealed record Finding(string Key, double Value, double? Uncertainty, string? Advice, bool Fitted)
{
    public bool Shown => Uncertainty is not null;
}

/// <param name="Vehicle">The starting vehicle, with each value that the log shows.</param>
/// <param name="Findings">Every key that a log can show.</param>
/// <param name="Tolerances">Every key of its <c>[tolerance]</c>.</param>
/// <param name="Seconds">Of commanded flight that was used.</param>
/// <param name="Warnings">What the reader should know before trusting it.</param>
internal sealed record CalibrationResult(
    Vehicle Vehicle, IReadOnlyList<Finding> Findings, IReadOnlyList<ToleranceFinding> Tolerances, double Seconds,
    IReadOnlyList<string> Warnings)
{
    /// <summary>Null if these logs could not show it.</summary>
    public NoiseCalibration? Noise { get; init; }

    /// <summary>The flights that the fitted model explains, each with its wind.</summary>
    public IReadOnlyList<LoggedFlight> Flights { get; init; } = [];

    public IReadOnlyList<Incident> Incidents { get; init; } = [];

    /// <summary>The battery alone does not make a vehicle file worth writing.</summary>
    public bool ShowsAnything => OfFlight.Any(finding => finding.Shown);

    private IEnumerable<Finding> OfFlight => Findings.Where(each => !each.Key.StartsWith("battery.", StringComparison.Ordinal));

    public RefusalException Refusal(string log)
    {
        string advice = string.Join("; ", OfFlight.Select(each => each.Advice?.Split("; ")[^1]).Distinct());
        string[] flown = Seconds > 0 ? [$"It has only {Seconds:F0} s of usable flight. For a minute or more: {advice}."] : [];
        return new(string.Join(' ', [$"{log}: this log cannot show any of the vehicle's values.", .. flown, .. Warnings]));
    }

    /// <summary>The vehicle file, under a heading that says which of its values were measured.</summary>
    public string ToVehicleFile()
    {
        string Keys(bool shown) => string.Join(", ", Findings.Where(each => each.Shown == shown).Select(each => each.Key));
        string unshown = Findings.All(each => each.Shown) ? "" : $"# The log could not show: {Keys(shown: false)}.\n";
        return $"# Fitted by rccm calibrate: {Keys(shown: true)}.\n{unshown}"
            + "# No log shows mass, radius, speed_limit, inertia or the rotors' geometry. Check them.\n"
            + VehicleFile.Serialize(Vehicle);
    }
}
