using Rccm.Formats.Text;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Maps;

/// <summary>A scene's <c>[[map]]</c>: a file, and how it lies.</summary>
internal sealed class MapTable
{
    private const int MostMaps = 256;

    /// <summary>Keys that mean nothing for a file in latitude and longitude.</summary>
    private static readonly string[] MetricKeys = ["frame", "scale", "anchor", "roll_deg", "pitch_deg", "yaw_deg"];

    private readonly Section table;
    private readonly Entry file;
    private readonly string? name;
    private readonly Placement placement;

    private MapTable(Section table, WorldFrame frame)
    {
        const double FarthestAnchor = 1e12;
        double Angle(string key) => double.DegreesToRadians(table.Find(key)?.Number(-360, 360) ?? 0);
        Vec3 Point(string key, double most) => table.Find(key) is { } entry ? Triple(entry, -most, most) : Vec3.Zero;
        (this.table, file, name) = (table, table["file"], table.Find("name")?.Text());
        placement = new Placement(frame)
        {
            FileFrame = table.Find("frame") is { } own ? SceneFile.FrameOf(own) : null,
            Scale = table.Find("scale") is { } scale ? Scale(scale) : null,
            Anchor = Point("anchor", FarthestAnchor),
            Turn = new Vec3(Angle("roll_deg"), Angle("pitch_deg"), Angle("yaw_deg")),
            PositionNed = Frames.ToNed(frame, Point("position", SceneFile.Farthest)),
            Radius = table.Find("radius")?.Number(0, 100) ?? 0,
            Height = table.Find("height")?.Positive(SceneFile.Farthest),
        };
    }

    /// <summary>Reads the keys, and opens no file yet.</summary>
    public static MapTable[] In(Section root, WorldFrame frame) => root.Tables("map") is { Count: <= MostMaps } tables
        ? [.. tables.Select(table => new MapTable(table, frame))]
        : throw root["map"].Error($"has more than the limit of {MostMaps} items.");

    /// <summary>The file's name is taken from the scene's folder.</summary>
    public Scene Load(EarthOrigin? origin)
    {
        string path = Path.Combine(Path.GetDirectoryName(file.Source) ?? "", file.Text());
        if (!File.Exists(path))
        {
            throw file.Error($"names no file. It was looked for at {path.Replace('\0', '?')}.");
        }

        MapFile map = MapFile.Recognize(MapFile.ReadBytes(path), path) ?? throw file.Error(
            "is not a map. rccm reads PLY, PCD, LAS, XYZ, OBJ, STL, OctoMap's .bt, GeoJSON and ArduPilot's fence files.");
        string[] unused = map.Kind.HasFootprints ? MetricKeys
            : map.Kind.IsOnEarth ? [.. MetricKeys, "position", "radius", "height"]
            : ["height"];
        return unused.Select(table.Peek).FirstOrDefault(entry => entry is not null) is { } given
            ? throw given.Error($"does not apply to {map.Kind.Name}.")
            : map.ToScene(placement with { Origin = origin }, name);
    }

    private static Vec3 Scale(Entry entry)
    {
        const double Least = 1e-6, Most = 1e4;
        return entry.IsList ? Triple(entry, Least, Most) : entry.Number(Least, Most) * new Vec3(1, 1, 1);
    }

    private static Vec3 Triple(Entry entry, double least, double most)
    {
        double[] xyz = entry.Numbers(3, least, most);
        return new Vec3(xyz[0], xyz[1], xyz[2]);
    }
}
