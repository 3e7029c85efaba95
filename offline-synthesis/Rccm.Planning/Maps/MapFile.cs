using System.Text;
using System.Text.RegularExpressions;
using Rccm.Formats;
using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Planning.Maps.Readers;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Maps;

/// <summary>A kind of map that we read.</summary>
/// <param name="Name">How a message calls a file of this kind.</param>
/// <param name="Read">Hands all that is in the file to the builder.</param>
internal sealed record MapKind(string Name, Action<ArraySegment<byte>, MapBuilder> Read)
{
    /// <summary>Whether it is in latitude and longitude, and so has no axes to choose.</summary>
    public bool IsOnEarth { get; init; }

    public bool HasFootprints { get; init; }
}

/// <summary>A map file whose kind is known. docs/maps.md describes them.</summary>
internal sealed partial record MapFile(string Source, ArraySegment<byte> Content, MapKind Kind)
{
    public const long SizeLimit = 1L << 30;

    /// <summary>The bytes by which a text's kind is judged.</summary>
    private const int Opening = 16 << 10;

    private static readonly MapKind
        Ply = new("a PLY map", PlyFile.Read),
        Pcd = new("a PCD point cloud", PcdFile.Read),
        Las = new("a LAS point cloud", LasFile.Read),
        Xyz = new("a list of points", XyzFile.Read),
        Obj = new("an OBJ mesh", ObjFile.Read),
        Stl = new("an STL mesh", StlFile.Read),
        OctoMap = new("an OctoMap", OctoMapFile.Read),
        GeoJson = new("a GeoJSON map", GeoJsonFile.Read) { IsOnEarth = true, HasFootprints = true },
        FenceItems = new("a geofence", FenceFile.ReadItems) { IsOnEarth = true },
        FenceCorners = new("a geofence", FenceFile.ReadCorners) { IsOnEarth = true };

    /// <summary>Reads a file that may be a map. One that we could never read is refused unopened, whatever its size.</summary>
    public static byte[] ReadBytes(string path) => ForeignFile.Refusal("", path, readsMaps: true) is { } foreign
        ? throw foreign
        : TextFile.ReadBytes(path, IsSceneOrMission(path) ? TextFile.DefaultSizeLimit : SizeLimit);

    /// <summary>Null if it is no map, and so may be a scene or a mission.</summary>
    /// <exception cref="InputException">It is of a kind that we do not read.</exception>
    public static MapFile? Recognize(byte[] bytes, string source)
    {
        if (IsSceneOrMission(source))
        {
            return null;
        }

        if (StlFile.IsBinary(bytes))
        {
            return new(source, bytes, Stl);
        }

        ArraySegment<byte> content = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => new ArraySegment<byte>(bytes)[3..],
            [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..] or [not 0, 0, not 0, 0, ..] or [0, not 0, 0, not 0, ..]
                when bytes.Length <= TextFile.DefaultSizeLimit => Encoding.UTF8.GetBytes(TextFile.Decode(bytes, source)),
            _ => bytes,
        };
        string opening = Encoding.Latin1.GetString(content[..Math.Min(Opening, content.Count)]).ReplaceLineEndings("\n");
        return ByMark(opening) is { } marked ? new(source, content, marked)
            : ForeignFile.Refusal(content, source, readsMaps: true) is { } foreign ? throw foreign
            : opening.Contains("<kml", StringComparison.Ordinal) ? throw new InputException(
                source, "this is KML, which is read only as a route. Convert obstacles to GeoJSON with heights, as ogr2ogr does.")
            : (ByEnding(source) ?? ByContent(opening)) is { } kind ? new(source, content, kind)
            : null;
    }

    /// <summary>As <c>--scene</c> takes it: where it lies.</summary>
    /// <param name="asked">The frame that the user names.</param>
    /// <param name="beside">That of the path or the scene that it is given with.</param>
    /// <param name="origin">That of the same.</param>
    public Scene ToScene(WorldFrame? asked, WorldFrame beside, EarthOrigin? origin) =>
        asked is null && beside != default && !Kind.IsOnEarth
            ? throw new InputException(Source, "a map does not say which frame it is in, and the file beside it is in "
                + $"{beside.Describe()}. Say --frame {beside.Letters()} if the map is too, or name it in a scene's [[map]].")
            : ToScene(new Placement(asked ?? beside) { Origin = origin });

    /// <summary>A scene of nothing but this map.</summary>
    public Scene ToScene(Placement placement, string? name = null)
    {
        var builder = new MapBuilder(Source, $"map {NumberText.Quote(name ?? Path.GetFileName(Source))}", placement);
        Kind.Read(Content, builder);
        return builder.ToScene();
    }

    private static MapKind? ByMark(string opening) => opening switch
    {
        ['L', 'A', 'S', 'F', ..] => Las,
        ['p' or 'P', 'l' or 'L', 'y' or 'Y', '\n' or ' ', ..] => Ply,
        _ when opening.StartsWith("# Octomap OcTree binary", StringComparison.Ordinal) => OctoMap,
        _ when opening.StartsWith("# .PCD", StringComparison.Ordinal) => Pcd,
        _ when FenceFile.HasOnlyItems(opening) => FenceItems,
        _ => null,
    };

    private static bool IsSceneOrMission(string path) => Path.GetExtension(path).ToLowerInvariant() is ".toml" or ".plan";

    private static MapKind? ByEnding(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".ply" => Ply,
        ".pcd" => Pcd,
        ".las" => Las,
        ".xyz" or ".xyzn" or ".xyzrgb" or ".pts" => Xyz,
        ".obj" => Obj,
        ".stl" => Stl,
        ".bt" => OctoMap,
        ".geojson" => GeoJson,
        ".fen" or ".poly" => FenceCorners,
        _ => null,
    };

    private static MapKind? ByContent(string opening) => opening switch
    {
        _ when opening.AsSpan().TrimStart() is ['{', ..] => GeoJsonType().IsMatch(opening) ? GeoJson : null,
        _ when opening.Contains('\0') || NoMap().IsMatch(opening) => null,
        _ when opening.AsSpan().TrimStart().StartsWith("solid", StringComparison.OrdinalIgnoreCase) => Stl,
        _ when ObjVertex().IsMatch(opening) => Obj,
        _ => NumberRows.WidthOf(Encoding.Latin1.GetBytes(opening)) switch { 2 => FenceCorners, > 2 => Xyz, _ => null },
    };

    [GeneratedRegex("\"type\"\\s*:\\s*\"(Feature|Polygon|MultiPolygon|GeometryCollection)|\"coordinates\"\\s*:")]
    private static partial Regex GeoJsonType();

    /// <summary>A line of a scene or of XML, or the first of a mission.</summary>
    [GeneratedRegex(@"^[ \t]*([\[<]|(?!sep=)[\w.""']+[ \t]*=)|QGC\s+WPL", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex NoMap();

    [GeneratedRegex(@"^v[ \t]+[-+.\d]", RegexOptions.Multiline)]
    private static partial Regex ObjVertex();
}
