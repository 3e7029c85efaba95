using System.Globalization;
using System.Text.Json;
using Rccm.Formats;
using Rccm.Mavlink;
using static Rccm.Planning.Maps.Readers.FenceFile;

namespace Rccm.Guiding.Missions;

/// <summary>
/// Gives the mission and the fence that an autopilot holds as QGroundControl would save them, so that they are planned as its
/// files are.
/// </summary>
internal static class StoredMission
{
    /// <summary>Bits of ArduPilot's FENCE_TYPE.</summary>
    private const int HasCeiling = 1, HasCircle = 2;

    private const double UnitsPerDegree = 1e7, UnitsPerMetre = 1e3;

    private static readonly JsonSerializerOptions Style = new() { WriteIndented = true, NewLine = "\n" };

    /// <exception cref="RefusalException">The autopilot does not answer, or has nothing to fly.</exception>
    public static string Read(AutopilotReader reader)
    {
        MavAutopilot kind = reader.Hello()?.Autopilot
            ?? throw new RefusalException("No autopilot was heard. Check the link, --system and --signing-key.");
        bool arduPilot = kind == MavAutopilot.Ardupilotmega;
        HomePosition home = reader.Home()
            ?? throw new RefusalException(
                "The autopilot has no home yet, and a mission starts there. Wait for its position fix.");
        double[] place = [home.Latitude / UnitsPerDegree, home.Longitude / UnitsPerDegree];

        // ArduPilot keeps its home as item 0.
        MissionItemInt[] items = [.. reader.List(AutopilotReader.Mission).Skip(arduPilot ? 1 : 0)];
        if (items.Length == 0)
        {
            throw new RefusalException("The autopilot holds no mission. Upload one from the ground station.");
        }

        (List<object> polygons, List<object> circles) = Zones(reader.List(AutopilotReader.Fence));
        (double radius, double ceiling) = Limits(reader, arduPilot);
        circles.AddRange(radius > 0 ? [Circle(place, radius, inclusion: true)] : []);
        var file = new
        {
            fileType = "Plan",
            version = 1,
            groundStation = "rccm",
            mission = new
            {
                version = 2,
                firmwareType = (int)kind,
                plannedHomePosition = place.Append(home.Altitude / UnitsPerMetre),
                items = items.Select(ItemOf),
            },
            geoFence = new { version = 2, polygons, circles, rccmCeiling = ceiling },
            rallyPoints = new { version = 2, points = Array.Empty<double>() },
        };
        return JsonSerializer.Serialize(file, Style) + "\n";
    }

    /// <summary>The radius about home and the height that parameters allow, or 0 for no limit.</summary>
    private static (double Radius, double Ceiling) Limits(AutopilotReader reader, bool arduPilot)
    {
        double Parameter(string name) => reader.Parameter(name) is { } value && double.IsFinite(value)
            ? value
            : throw new RefusalException($"The autopilot does not give its parameter {name}, so its fence is not known.");
        if (!arduPilot)
        {
            return (Parameter("GF_MAX_HOR_DIST"), Parameter("GF_MAX_VER_DIST"));
        }

        int types = Parameter("FENCE_ENABLE") + Parameter("FENCE_AUTOENABLE") > 0 ? (int)Parameter("FENCE_TYPE") : 0;
        return ((types & HasCircle) != 0 ? Parameter("FENCE_RADIUS") : 0,
            (types & HasCeiling) != 0 ? Parameter("FENCE_ALT_MAX") : 0);
    }

    private static object ItemOf(MissionItemInt item)
    {
        double? Coordinate(int units) =>
            units == int.MaxValue ? null : item.Frame == MavFrame.Mission ? units : units / UnitsPerDegree;
        return new
        {
            type = "SimpleItem",
            doJumpId = item.Seq,
            command = (int)item.Command,
            frame = (int)item.Frame,
            autoContinue = item.Autocontinue != 0,
            @params = new[]
            {
                Number(item.Param1), Number(item.Param2), Number(item.Param3), Number(item.Param4), Coordinate(item.X),
                Coordinate(item.Y), Number(item.Z),
            },
        };
    }

    /// <summary>With the digits that the user typed. JSON has no NaN.</summary>
    private static double? Number(float value) =>
        float.IsFinite(value) ? double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : null;

    private static double[] PlaceOf(MissionItemInt item) => [item.X / UnitsPerDegree, item.Y / UnitsPerDegree];

    private static object Circle(double[] center, double? radius, bool inclusion) =>
        new { version = 1, inclusion, circle = new { center, radius } };

    /// <summary>Each corner of a polygon has the count of them all as its first parameter, and a circle has its radius.</summary>
    private static (List<object> Polygons, List<object> Circles) Zones(List<MissionItemInt> items)
    {
        (List<object> polygons, List<object> circles) = ([], []);
        for (int i = 0; i < items.Count; i++)
        {
            (MissionItemInt item, int command) = (items[i], (int)items[i].Command);
            MissionItemInt[] corners =
                [.. items.Skip(i)
                    .TakeWhile((each, n) => n < item.Param1 && (each.Command, each.Param1) == (item.Command, item.Param1))];
            if (command is InsidePolygon or OutsidePolygon && corners.Length >= 3 && corners.Length == item.Param1)
            {
                polygons.Add(new { version = 1, inclusion = command == InsidePolygon, polygon = corners.Select(PlaceOf) });
                i += corners.Length - 1;
            }
            else if (command is InsideCircle or OutsideCircle)
            {
                circles.Add(Circle(PlaceOf(item), Number(item.Param1), command == InsideCircle));
            }
            else if (command != ReturnPoint)
            {
                throw new RefusalException(
                    $"Item {i} of the autopilot's fence begins no whole polygon or circle. Upload it again.");
            }
        }

        return (polygons, circles);
    }
}
