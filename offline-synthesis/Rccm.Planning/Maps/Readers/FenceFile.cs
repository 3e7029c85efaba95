using System.Text.RegularExpressions;
using Rccm.Formats.Text;
using Rccm.Planning.Missions;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Maps.Readers;

/// <summary>Reads the two kinds of file in which ArduPilot's ground stations save a geofence.</summary>
internal static partial class FenceFile
{
    /// <summary>MAV_CMD_NAV_FENCE_…</summary>
    public const int ReturnPoint = 5000, InsidePolygon = 5001, OutsidePolygon = 5002, InsideCircle = 5003, OutsideCircle = 5004;

    private const int MostCorners = 10_000;

    /// <summary>Whether a text is in the format of a mission, but holds a fence from its first item, after any home.</summary>
    public static bool HasOnlyItems(string opening) => FirstItem().IsMatch(opening);

    /// <summary>Each corner of a polygon has the count of them all as its first parameter, and a circle has its radius.</summary>
    public static void ReadItems(ArraySegment<byte> bytes, MapBuilder map)
    {
        MissionItem[] items = bytes.Count <= TextFile.SettingsSizeLimit
            ? WaypointsFile.Items(TextFile.Decode(bytes, map.Source), map.Source)
            : throw TooLarge(map);
        if (items is [{ Number: 0, Command: MissionCommand.NavWaypoint } home, .. var rest])
        {
            // A plan that has a place of its own keeps it.
            bool isHome = map.Placement.Origin is null && home.HasPosition && Math.Abs(home.LatitudeDeg) <= 90
                && Math.Abs(home.LongitudeDeg) <= 180;
            (items, map.Home) = (rest, isHome ? new EarthOrigin(home.LatitudeDeg, home.LongitudeDeg) : null);
        }

        var globe = items.Length <= MostCorners ? new Globe(map) : throw TooLarge(map);
        Vec3 Locate(MissionItem item) => item.Frame is 0 or 3 or 5 or 6 or 10 or 11
            ? globe.Locate(item.LatitudeDeg, item.LongitudeDeg, item.Place)
            : throw map.Error($"{item.Place} is in frame {item.Frame}, which does not give a latitude and a longitude.");
        for (int i = 0; i < items.Length; i++)
        {
            (MissionItem item, int command, double size) = (items[i], (int)items[i].Command, items[i].Parameters[0]);
            string name = $"the geofence from {item.Place} of {Path.GetFileName(map.Source)}";
            if (command is InsidePolygon or OutsidePolygon)
            {
                var kind = (item.Command, size);
                MissionItem[] corners =
                    [.. items.Skip(i).TakeWhile((each, n) => n < size && (each.Command, each.Parameters[0]) == kind)];
                map.Add(corners.Length >= 3 && corners.Length == size
                    ? new Fence(name, [.. corners.Select(Locate)], command == InsidePolygon)
                    : throw map.Error(
                        $"{item.Place} begins a polygon of {size} corners, but has {corners.Length}. 3 is the least."));
                i += corners.Length - 1;
            }
            else if (command is InsideCircle or OutsideCircle)
            {
                map.Add(size is >= 0.1 and <= SceneFile.Farthest
                    ? Fence.Circle(name, Locate(item), size, command == InsideCircle)
                    : throw map.Error($"{item.Place} needs a radius from 0.1 to {SceneFile.Farthest} m."));
            }
            else if (command != ReturnPoint)
            {
                throw map.Error($"{item} is no part of a fence.");
            }
        }
    }

    /// <summary>
    /// A latitude and a longitude a line: the return point, and then a polygon to stay inside, which ends as it begins. Mission
    /// Planner's .poly has only the polygon.
    /// </summary>
    public static void ReadCorners(ArraySegment<byte> bytes, MapBuilder map)
    {
        (var lines, var globe, List<Vec3> points) = (new Lines(bytes, map.Source), new Globe(map), []);
        for (bool more = NumberRows.Open(lines, () => { }); more; more = NumberRows.Next(lines))
        {
            points.Add(points.Count > MostCorners + 1 ? throw TooLarge(map)
                : lines.Count == 2 ? globe.Locate(lines.Real(0), lines.Real(1), $"line {lines.Number}")
                : throw lines.Error("a line of a fence must have a latitude and a longitude, and no more."));
        }

        List<Vec3> corners = points switch
        {
            [_, var second, _, _, .., var last] when second.Equals(last) => points[1..^1],
            [var first, _, _, .., var last] when first.Equals(last) => points[..^1],
            [_, _, _, ..] when map.Source.EndsWith(".poly", StringComparison.OrdinalIgnoreCase) => points,
            _ => throw map.Error(
                "a fence needs a return point, then 3 or more corners, and then the first corner again. Is it cut short?"),
        };
        map.Add(new Fence($"the geofence of {Path.GetFileName(map.Source)}", corners, KeepsIn: true));
    }

    private static Formats.InputException TooLarge(MapBuilder map) =>
        map.Error($"the fence is over the limit of {MostCorners} corners.");

    [GeneratedRegex(
        @"QGC\s+WPL[^\n]*\n(?>([\s,;]*(#[^\n]*|0([ \t,;]+\d+){2}[ \t,;]+16\b[^\n]*)\n)*)[\s,;]*(\d+[ \t,;]+){3}500[0-4]\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex FirstItem();
}
