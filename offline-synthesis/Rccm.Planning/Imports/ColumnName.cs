using System.Text.RegularExpressions;

namespace Rccm.Planning.Imports;

/// <summary>A column's heading taken apart: "Pos_X [cm]" has the stem "posx" and the unit "cm".</summary>
/// <param name="Stem">Only the letters and digits.</param>
/// <param name="Unit">Empty if the heading gives none.</param>
internal sealed partial record ColumnName(string Stem, string Unit)
{
    private const double Foot = 0.3048, Degree = Math.PI / 180;

    /// <summary>Each spelling with its worth in seconds.</summary>
    public static IReadOnlyDictionary<string, double> Times { get; } = Table(
        ("s sec secs second seconds", 1), ("ms msec millis milliseconds", 1e-3), ("us µs μs usec micros microseconds", 1e-6),
        ("ns nsec nanos nanoseconds", 1e-9), ("min minutes", 60));

    /// <summary>In metres.</summary>
    public static IReadOnlyDictionary<string, double> Lengths { get; } = Table(
        ("m metre metres meter meters", 1), ("cm", 0.01), ("mm", 1e-3), ("km", 1e3), ("ft feet", Foot), ("in inches", Foot / 12));

    /// <summary>In radians.</summary>
    public static IReadOnlyDictionary<string, double> Angles { get; } =
        Table(("rad radian radians", 1), ("deg degs degree degrees °", Degree));

    /// <summary>In m/s.</summary>
    public static IReadOnlyDictionary<string, double> Speeds { get; } =
        Table(("m/s mps", 1), ("km/h kph", 1 / 3.6), ("cm/s", 0.01), ("ft/s", Foot), ("mph", 0.44704));

    /// <param name="heading">In lower case.</param>
    public static ColumnName Of(string heading)
    {
        // In brackets anything is a unit, known or not. Without them, only what is known to be one.
        (string name, string unit) = Bracketed().Match(heading) is { Success: true } bracketed
            ? (heading[..bracketed.Index], bracketed.Groups[1].Value.Trim())
            : heading.LastIndexOfAny(['_', ' ', '/']) is > 0 and var cut && IsUnit(heading[(cut + 1)..])
                ? (heading[..cut], heading[(cut + 1)..])
                : (heading, "");
        string stem = string.Concat(name.Where(char.IsLetterOrDigit));

        // As in ArduPilot's TimeUS, or yawDeg.
        return unit.Length == 0 && Joined().Match(stem) is { Success: true } joined
            ? new ColumnName(joined.Groups[1].Value, joined.Groups[2].Value)
            : new ColumnName(stem, unit);
    }

    private static bool IsUnit(string word) => new[] { Times, Lengths, Angles, Speeds }.Any(units => units.ContainsKey(word));

    private static Dictionary<string, double> Table(params (string Spellings, double Worth)[] units) => units
        .SelectMany(unit => unit.Spellings.Split(' ').Select(spelling => (spelling, unit.Worth))).ToDictionary();

    [GeneratedRegex(@"[\[(]([^\[\]()]*)[\])]$")]
    private static partial Regex Bracketed();

    [GeneratedRegex("^(time|timestamp|yaw)(ms|us|ns|sec|deg|rad)$")]
    private static partial Regex Joined();
}
