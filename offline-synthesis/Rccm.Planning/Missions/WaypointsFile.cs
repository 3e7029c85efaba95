using System.Text.RegularExpressions;
using Rccm.Formats;
using Rccm.Formats.Text;

namespace Rccm.Planning.Missions;

/// <summary>Reads Mission Planner's .waypoints files: a line "QGC WPL 110", the home, and then one item a line.</summary>
internal static partial class WaypointsFile
{
    private const string Signature = "QGC WPL", Version = "110";

    private static readonly string[] Fields =
    [
        "index", "current", "frame", "command", "param1", "param2", "param3", "param4",
        "latitude", "longitude", "height", "autocontinue",
    ];

    /// <summary>Whether the text holds the signature, with any white space in it.</summary>
    public static bool IsMarked(string text) => Mark().IsMatch(text);

    public static Mission Parse(string text, string source, Action<string> warn)
    {
        MissionItem[] items = Items(text, source);

        // A file that was saved before home was set has zeros there. The mission is then measured from its first place.
        bool hasHome = items is [{ Number: 0, Command: MissionCommand.NavWaypoint }, ..];
        if (items.FirstOrDefault(item => item.HasPosition) is not { } origin)
        {
            warn($"{source}: no item has a latitude and a longitude, so the plan is tied to no place on the Earth.");
            return new Mission(source, null, null, hasHome ? items[1..] : items, MissionRules.ArduCopter);
        }

        double? altitude = hasHome && origin == items[0] && double.IsFinite(origin.Height) ? origin.Height : null;
        if (!hasHome || origin != items[0])
        {
            warn($"{source}: the file gives no home, so the plan starts above {origin}, and a return goes there.");
        }

        var map = new TangentPlane(new EarthOrigin(origin.LatitudeDeg, origin.LongitudeDeg));
        return map.Locate(origin.LatitudeDeg, origin.LongitudeDeg) is null
            ? throw new InputException(source, $"{origin} needs a latitude within ±90° and a longitude within ±180°.")
            : new Mission(source, map, altitude, hasHome ? items[1..] : items, MissionRules.ArduCopter);
    }

    /// <summary>Every item, the home included. A geofence is saved in the same way.</summary>
    public static MissionItem[] Items(string text, string source)
    {
        string[] lines = text.Split('\n');
        int header = Array.FindIndex(lines, IsMarked);
        if (header < 0 || string.Concat(lines[header].Where(char.IsAsciiDigit)) != Version)
        {
            throw new InputException(
                source, Math.Max(header, 0) + 1, $"the file must begin with the line '{Signature} {Version}'.");
        }

        return
        [
            .. lines.Index().Skip(header + 1)
                .Where(line => !line.Item.TrimStart().StartsWith('#') && line.Item.Any(char.IsLetterOrDigit))
                .Select(line => ReadItem(line.Item, source, line.Index + 1)),
        ];
    }

    [GeneratedRegex(@"QGC[\s,;""]+WPL", RegexOptions.IgnoreCase)]
    private static partial Regex Mark();

    private static MissionItem ReadItem(string text, string source, int line)
    {
        string[] cells =
            "\t;, ".Select(separator => Cells(text, separator))
                .FirstOrDefault(split => split.Length == Fields.Length && !split.Contains(""))
            ?? throw new InputException(
                source, line, $"an item needs {Fields.Length} fields, with tabs or spaces between: {string.Join(", ", Fields)}.");

        InputException Wrong(int field, string needed) =>
            new(source, line, $"the {Fields[field]} must be {needed}, but is {NumberText.Quote(cells[field])}.");
        double Number(int field) => NumberText.TryParse(cells[field], out double value) ? value
            : cells[field].TrimStart('-').Equals("nan", StringComparison.OrdinalIgnoreCase) ? double.NaN
            : throw Wrong(field, "a number");
        int Whole(int field) => Number(field) is >= 0 and <= ushort.MaxValue and var value && double.IsInteger(value)
            ? (int)value
            : throw Wrong(field, "a whole number");

        return new MissionItem(
            $"item {Whole(0)} on line {line}",
            Whole(0),
            (MissionCommand)Whole(3),
            Whole(2),
            [.. Enumerable.Range(4, MissionItem.ParameterCount).Select(Number)],
            Whole(11) != 0);
    }

    private static string[] Cells(string text, char separator) => CsvTable.Split(text.TrimEnd(',', ';'), separator);
}
