using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Planning.Geometry;
using Rccm.Planning.Maps;

namespace Rccm.Planning.Scenes;

/// <summary>Reads our scene files, which docs/planning.md describes.</summary>
internal sealed class SceneFile
{
    // Limits far above real use.
    public const int MostWaypoints = 20_000;
    public const double Farthest = 100_000, LongestHold = 3600;

    private const string Format = "rccm-scene";
    private const int Version = 1;

    private readonly Section root;
    private readonly WorldFrame frame;

    private SceneFile(Section root)
    {
        this.root = root;
        FormatStamp.Check(root, Format, Version);
        frame = root.Find("frame") is { } named ? FrameOf(named) : WorldFrame.Nwu;
    }

    /// <summary>The text of the scene that the demo flies.</summary>
    public static string Demo => Embedded("demo");

    /// <summary>A commented scene that shows every key.</summary>
    public static string Starter => Embedded("starter");

    /// <param name="text">Of the file.</param>
    /// <param name="source">Its path, from whose folder its maps are named.</param>
    /// <param name="origin">Of the plan that it is given with. It places the maps on the Earth, if the scene has none.</param>
    public static Scene Parse(string text, string source, EarthOrigin? origin = null) =>
        new SceneFile(TomlDocument.Parse(text, source)).Read(origin);

    public static WorldFrame FrameOf(Entry entry) => Enum.Parse<WorldFrame>(entry.Choice("nwu", "ned", "enu"), ignoreCase: true);

    private static string Embedded(string name)
    {
        using var reader = new StreamReader(typeof(SceneFile).Assembly.GetManifestResourceStream($"scene/{name}.toml")!);
        return reader.ReadToEnd();
    }

    private static double? Speed(Section table, string key) => table.Find(key)?.Number(Pace.Slowest, Pace.Fastest);

    private static EarthOrigin OriginOf(Section table) =>
        new(table["latitude_deg"].Number(-90, 90), table["longitude_deg"].Number(-180, 180));

    private Scene Read(EarthOrigin? origin)
    {
        Vec3? Pad(string key) => root.Find(key) is { } pad ? Point(pad) : null;
        (Vec3? takeOff, Vec3? landing) = (Pad("takeoff"), Pad("landing"));
        var scene = new Scene(root.Source)
        {
            TakeOff = takeOff,
            Landing = landing,
            Frame = frame,
            Origin = root.Find("origin") is { } place ? OriginOf(place.Section()) : null,
            Solids =
            [
                .. Each("box", ReadBox), .. Each("sphere", ReadSphere),
                .. Each("cylinder", ReadCylinder), .. Each("polytope", ReadPolytope),
            ],
            Waypoints = ReadRoute(takeOff, landing),
            Vertical = (Speed(root, "climb_speed"), Speed(root, "descent_speed")),
            VehicleRadius = root.Find("vehicle_radius")?.Number(0, 100),
            Conditions = ReadConditions(),
        };
        scene = root.Find("bounds") is { } bounds ? scene.Within(Extent(bounds.Section())) : scene;
        MapTable[] maps = MapTable.In(root, frame);
        root.RejectUnknownKeys();
        return maps.Aggregate(scene, (all, map) => all.Among(map.Load(all.Origin ?? origin)));
    }

    private StatedConditions ReadConditions()
    {
        Section wind = root.Table("wind");
        double? speed = wind.Find("speed")?.Number(0, StatedConditions.FastestWind);
        return new(
            root.Find("disturbance_bound")?.Number(StatedConditions.LeastDisturbance, StatedConditions.MostDisturbance),
            speed,
            wind.Find("gust")?.Number(speed ?? 0, StatedConditions.FastestWind),
            root.Find("position_error")?.Number(0, StatedConditions.LargestPositionError));
    }

    private Waypoint[] ReadRoute(Vec3? takeOff, Vec3? landing)
    {
        (Entry? start, Entry? list, Entry? goal) = (root.Find("start"), root.Find("waypoints"), root.Find("goal"));
        if ((start ?? list ?? goal) is null && (takeOff is null || landing is null))
        {
            return [];
        }

        IReadOnlyList<Entry> between = list?.List() ?? [];
        if (between.Count > MostWaypoints)
        {
            throw list!.Error($"has {between.Count} items, and the limit is {MostWaypoints}.");
        }

        static Waypoint[] Over(Vec3? pad, string name) => pad is { } place
            ? [new(name, Aabb.Around(place.Plus(PlanTerms.PadHeight, Space.UpNed))) { IsAboveGround = true, Hold = 0 }]
            : [];
        return
        [
            .. Over(takeOff, "the take-off point"),
            .. start is null && takeOff is not null ? [] : new[] { ReadWaypoint(root["start"], "the start") },
            .. between.Select((item, index) => ReadWaypoint(item, $"waypoint {index + 1}")),
            .. goal is null && (between.Count > 0 || landing is not null) ? [] : new[] { ReadWaypoint(root["goal"], "the goal") },
            .. Over(landing, "the landing point"),
        ];
    }

    private Waypoint ReadWaypoint(Entry entry, string name)
    {
        if (!entry.IsSection)
        {
            return new Waypoint(name, Aabb.Around(Point(entry)));
        }

        Section table = entry.Section();
        bool isBox = table.Peek("position") is null && (table.Peek("min") ?? table.Peek("max")) is not null;
        return new Waypoint(name, isBox ? Extent(table) : Aabb.Around(Point(table["position"])))
        {
            Hold = table.Find("hold")?.Number(0, LongestHold),
            Yaw = table.Find("yaw_deg") is { } yaw
                ? Frames.ConvertYaw(frame, double.DegreesToRadians(yaw.Number(-360, 360)))
                : null,
            Pace = new Pace(Speed(table, "speed") ?? double.MaxValue),
        };
    }

    private IEnumerable<Obstacle> Each(string kind, Func<Section, string, Obstacle> read) =>
        root.Tables(kind).Select((table, index) => read(table, $"{kind} {Label(table, index)}"));

    private static string Label(Section table, int index) =>
        table.Find("name") is { } name ? NumberText.Quote(name.Text()) : $"{index + 1} (line {table.Line})";

    private Box ReadBox(Section table, string name) => new(name, Extent(table));

    private Sphere ReadSphere(Section table, string name) =>
        new(name, Point(table["center"]), table["radius"].Positive(Farthest));

    private Cylinder ReadCylinder(Section table, string name)
    {
        Vec3 from = Point(table["base"]);
        Vec3 to = (table.Find("top"), table.Find("height")) switch
        {
            ({ } top, null) => Point(top),
            (null, { } height) => from.Plus(height.Positive(Farthest), Space.UpNed),
            _ => throw table.Error("give either 'height', for an upright cylinder, or 'top', the centre of its other end."),
        };
        return from.DistanceTo(to) > 1e-9
            ? new Cylinder(name, from, to, table["radius"].Positive(Farthest))
            : throw table.Error("the two ends of the cylinder are the same point.");
    }

    private Polytope ReadPolytope(Section table, string name)
    {
        Entry vertices = table["vertices"];
        if (vertices.List().Count is < 3 or > Polytope.MostVertices)
        {
            throw vertices.Error($"needs from 3 to {Polytope.MostVertices} points, but has {vertices.List().Count}.");
        }

        var polytope = new Polytope(name, vertices.List().Select(Point));
        return polytope.HasFaces ? polytope : throw vertices.Error("all lie on one line. Use a thin cylinder for a wire.");
    }

    private Aabb Extent(Section table)
    {
        (Vec3 min, Vec3 max) = (Point(table["min"]), Point(table["max"]));
        Vec3 size = Frames.FromNed(frame, max - min);
        return size is { X: >= 0, Y: >= 0, Z: >= 0 }
            ? Aabb.Around(min, max)
            : throw table["max"].Error("must be at least 'min' in each of x, y and z.");
    }

    private Vec3 Point(Entry entry)
    {
        double[] xyz = entry.Numbers(3, -Farthest, Farthest);
        return Frames.ToNed(frame, new Vec3(xyz[0], xyz[1], xyz[2]));
    }
}
