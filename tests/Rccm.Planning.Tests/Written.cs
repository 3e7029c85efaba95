namespace Rccm.Planning.Tests;

/// <summary>Missions about a home on the equator, as the ground stations write them.</summary>
internal static class Written
{
    /// <summary>At the equator, a ten-thousandth of a degree is this many metres north, and this many east.</summary>
    public const double North = 11.0574, East = 11.1319;

    public const string Home = "QGC WPL 110\n0\t1\t0\t16\t0\t0\t0\t0\t0\t30\t500.5\t1\n";

    /// <summary>Ten-thousandths of a degree from home. None at all is written as zeros, which means "here".</summary>
    private static (double, double) Degrees(double north, double east) =>
        (north, east) == (0, 0) ? (0, 0) : (north / 1e4, 30 + (east / 1e4));

    public static string Place(double north, double east) => $"[{Degrees(north, east).Item1}, {Degrees(north, east).Item2}]";

    public static string Item(int command, double north, double east, double height, double first = 0) => $$"""
        { "type": "SimpleItem", "command": {{command}}, "frame": 3,
          "params": [{{first}}, 0, 0, null, {{Place(north, east)[1..^1]}}, {{height}}] }
        """;

    public static string Qgc(string[] items, string fence = "") => $$"""
        { "fileType": "Plan", "version": 1, "geoFence": { {{fence}} },
          "mission": { "hoverSpeed": 5, "plannedHomePosition": [0, 30, 500], "items": [{{string.Join(",\n", items)}}] } }
        """;

    public static string Row(
        int index, int command, double north, double east, double height, int frame = 3, double first = 0,
        double second = 0, double third = 0, double fourth = 0) =>
        string.Join('\t', index, 0, frame, command, first, second, third, fourth, Degrees(north, east).Item1,
            Degrees(north, east).Item2, height, 1) + "\n";
}
