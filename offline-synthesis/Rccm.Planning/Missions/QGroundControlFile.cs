using Rccm.Formats.Text;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Missions;

/// <summary>
/// Reads QGroundControl's .plan files. The format is not ours, so keys that mean nothing to a plan are let pass.
/// </summary>
internal static class QGroundControlFile
{
    private const int NewestVersion = 1, NewestMissionVersion = 2, NewestFenceVersion = 2;
    private const int ArduPilot = 3;
    private const int MostFenceCorners = 10_000;

    public static Mission Parse(string text, string source, Action<string> warn)
    {
        Section root = JsonText.Parse(text, source);
        root["fileType"].Choice("Plan");
        RequireVersion(root, NewestVersion);
        Section mission = root["mission"].Section();
        RequireVersion(mission, NewestMissionVersion);
        IReadOnlyList<Entry> home = mission["plannedHomePosition"].List(3);
        var map = new TangentPlane(new EarthOrigin(home[0].Number(-90, 90), home[1].Number(-180, 180)));
        if (root.Table("rallyPoints").Find("points")?.List().Count is > 0 and var count)
        {
            warn($"{source}: the {count} rally points are not used. Upload them to the autopilot, for its own failsafes.");
        }

        MissionRules rules = mission.Find("firmwareType")?.Number() == ArduPilot ? MissionRules.ArduCopter : MissionRules.Px4;
        if (mission.Find("hoverSpeed")?.Number() is > 0 and var speed)
        {
            rules = rules with { Pace = rules.Pace with { Speed = Math.Max(speed, Pace.Slowest) } };
        }

        double? altitude = home[2].Value is null ? null : home[2].Number();
        return new Mission(source, map, altitude, [.. Items(mission["items"], warn)], rules)
        {
            Fences = [.. Fences(root.Table("geoFence"), map)],

            // The format has no place for it, so a mission that was read from an autopilot keeps it under a key of ours.
            Ceiling = root.Table("geoFence").Find("rccmCeiling")?.Number(0, double.MaxValue) is > 0 and var top ? top : null,
        };
    }

    private static void RequireVersion(Section table, int newest)
    {
        if (table.Find("version") is { } version && version.Number() > newest)
        {
            throw version.Error($"is {version.Number()}, but this rccm reads only up to version {newest} here. Update rccm.");
        }
    }

    private static IEnumerable<MissionItem> Items(Entry list, Action<string> warn) => list.List()
        .SelectMany(item => Expanded(item.Section(), warn)).Select((item, index) => SimpleItem(item, index + 1));

    /// <summary>A survey or a corridor scan is saved with the simple items that it stands for. Other patterns are not.</summary>
    private static IEnumerable<Section> Expanded(Section item, Action<string> warn)
    {
        if (item["type"].Choice("SimpleItem", "ComplexItem") == "SimpleItem")
        {
            return [item];
        }

        string kind = NumberText.Quote(item["complexItemType"].Text());
        IReadOnlyList<Section> parts = item.Table("TransectStyleComplexItem").Tables("Items");
        if (parts.Count == 0)
        {
            throw new Formats.RefusalException(
                $"{item.Source}, line {item.Line}: the pattern {kind} cannot be flown, since the file does not hold its "
                + "waypoints. Replace it by waypoints.");
        }

        warn($"{item.Source}: the pattern {kind} is flown as its {parts.Count} items, on curves that only pass through its "
            + "waypoints.");
        return parts;
    }

    private static MissionItem SimpleItem(Section item, int number)
    {
        // Files from before 2018 keep the last three parameters apart.
        Entry[] parameters = item.Find("coordinate") is { } coordinate
            ? [.. item["params"].List(4), .. coordinate.List(3)]
            : [.. item["params"].List(MissionItem.ParameterCount)];
        return new MissionItem(
            $"item {number}",
            item.Find("doJumpId")?.Integer(0, int.MaxValue) ?? number,
            (MissionCommand)item["command"].Integer(0, ushort.MaxValue),
            item["frame"].Integer(0, byte.MaxValue),
            [.. parameters.Select(entry => entry.Value is null ? double.NaN : entry.Number())],
            item.Find("autoContinue")?.Boolean() ?? true);
    }

    private static IEnumerable<Fence> Fences(Section fence, TangentPlane map)
    {
        RequireVersion(fence, NewestFenceVersion);
        Vec3 Point(Entry entry) => map.Locate(entry.List(2)[0].Number(), entry.List(2)[1].Number())
            ?? throw entry.Error($"must be a latitude and a longitude within {TangentPlane.Reach / 1000} km of home.");
        Fence Polygon(string name, Entry corners, bool keepsIn) => corners.List().Count is >= 3 and <= MostFenceCorners
            ? new Fence(name, [.. corners.List().Select(Point)], keepsIn)
            : throw corners.Error($"needs from 3 to {MostFenceCorners} corners.");

        // Version 1 has a single polygon, which keeps the vehicle in.
        if (fence.Find("polygon") is { } only && only.List().Count > 0)
        {
            yield return Polygon("the geofence", only, keepsIn: true);
        }

        foreach ((int index, Section polygon) in fence.Tables("polygons").Index())
        {
            yield return Polygon($"geofence polygon {index + 1}", polygon["polygon"], polygon["inclusion"].Boolean());
        }

        foreach ((int index, Section zone) in fence.Tables("circles").Index())
        {
            Section circle = zone["circle"].Section();
            yield return Fence.Circle(
                $"geofence circle {index + 1}", Point(circle["center"]), circle["radius"].Number(0.1, SceneFile.Farthest),
                zone["inclusion"].Boolean());
        }
    }
}
