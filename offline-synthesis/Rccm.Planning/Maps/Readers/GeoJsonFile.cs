using System.Text.Json;
using System.Text.RegularExpressions;
using Rccm.Formats;
using Rccm.Formats.Text;
using Rccm.Planning.Geometry;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Maps.Readers;

/// <summary>
/// Reads GeoJSON (RFC 7946): a polygon is a solid up to its height, a line is a wall and a point is a mast. It goes through the
/// document itself, as a city's file is large, and has keys that differ only in their letter case.
/// </summary>
internal sealed partial class GeoJsonFile(MapBuilder map)
{
    private const int SizeLimit = 128 << 20;
    private const double Foot = 0.3048;

    /// <summary>As OpenStreetMap, Overture, map tiles and CityGML name them.</summary>
    private static readonly string[]
        Tops = ["height", "height_m", "building:height", "render_height", "measuredheight"],
        Bottoms = ["min_height", "building:min_height", "render_min_height"];

    private readonly Globe globe = new(map);
    private readonly List<string> withoutHeight = [];
    private int features;
    private (double Top, double Bottom) down;

    private string Feature => $"feature {Math.Max(1, features)}";

    public static void Read(ArraySegment<byte> bytes, MapBuilder map)
    {
        if (bytes.Count > SizeLimit)
        {
            throw map.Error($"the file is larger than the limit of {SizeLimit >> 20} MB for its kind. Crop it to the site.");
        }

        var file = new GeoJsonFile(map);
        try
        {
            using var document = JsonDocument.Parse(
                TextFile.Decode(bytes, map.Source),
                new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            file.ReadObject(document.RootElement);
        }
        catch (JsonException error)
        {
            throw new InputException(
                map.Source, (int)(error.LineNumber ?? 0) + 1, $"this is not valid JSON: {error.Message.Split(" LineNumber")[0]}");
        }
        catch (Exception error) when (error is InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw map.Error($"{file.Feature} is not as GeoJSON has it: a key is missing, or holds the wrong kind of value.");
        }

        if (file.withoutHeight is [string first, .. var others])
        {
            map.Note($"{first}{(others.Count > 0 ? $" and {others.Count} more have" : " has")} no 'height', so no plan flies "
                + "over. A scene's [[map]] can give them one.");
        }
    }

    private void ReadObject(JsonElement item)
    {
        if (item.TryGetProperty("crs", out JsonElement crs) && crs.ValueKind != JsonValueKind.Null
            && !Wgs84().IsMatch(crs.GetRawText()))
        {
            throw map.Error("its 'crs' is not WGS 84. Convert it, as `ogr2ogr -t_srs EPSG:4326 site.geojson FILE` does.");
        }

        if (item.GetProperty("type").ValueEquals("FeatureCollection"))
        {
            item.GetProperty("features").EnumerateArray().ToList().ForEach(ReadObject);
            return;
        }

        features++;
        JsonElement geometry = item.GetProperty("type").ValueEquals("Feature") ? item.GetProperty("geometry") : item;
        if (geometry.ValueKind == JsonValueKind.Null)
        {
            return;
        }

        // Without a height of its own for its bottom, it reaches down however low the ground is.
        double? top = Heights(item, Tops).Max() ?? map.Placement.Height, bottom = Heights(item, Bottoms).Min();
        double ground = map.Placement.PositionNed.Z;
        down = (ground - top ?? -Prism.Endless, bottom < top ? ground - bottom.Value : Prism.Endless);
        withoutHeight.AddRange(top is null ? [Feature] : []);
        ReadGeometry(geometry);
    }

    /// <summary>Data sets write 0 or −1 for a height that they do not know.</summary>
    private static IEnumerable<double?> Heights(JsonElement item, string[] keys) =>
        !item.TryGetProperty("properties", out JsonElement properties) || properties.ValueKind == JsonValueKind.Null
            ? []
            : properties.EnumerateObject().Where(each => keys.Contains(each.Name, StringComparer.OrdinalIgnoreCase))
                .Select(each => Metres(each.Value.ToString())).Where(metres => metres is > 0 and <= SceneFile.Farthest);

    private static double? Metres(string text) =>
        Length().Match(text) is { Success: true } match && NumberText.TryParse(match.Groups["number"].Value, out double number)
            ? number * (match.Groups["feet"].Success ? Foot : 1)
            : null;

    private void ReadGeometry(JsonElement geometry)
    {
        string type = geometry.GetProperty("type").GetString() ?? "";
        if (type == "GeometryCollection")
        {
            geometry.GetProperty("geometries").EnumerateArray().ToList().ForEach(ReadGeometry);
            return;
        }

        JsonElement all = geometry.GetProperty("coordinates");
        bool isMulti = type.StartsWith("Multi", StringComparison.Ordinal);
        foreach (JsonElement part in isMulti ? [.. all.EnumerateArray()] : new[] { all })
        {
            IEnumerable<Triangle> bases = (isMulti ? type[5..] : type) switch
            {
                "Point" => Outline.Triangles([Corner(part)]),
                "LineString" when Corners(part) is var line =>
                    line.Select((corner, i) => new Triangle(line[Math.Max(0, i - 1)], corner, corner))
                        .Skip(line.Length > 1 ? 1 : 0),
                "Polygon" => part.EnumerateArray().Select(Ring).ToArray() is [[_, ..] outer, .. var holes]
                    ? Outline.Triangles(outer, holes)
                    : [],
                _ => throw map.Error($"{Feature} has the type {NumberText.Quote(type)}, which GeoJSON does not have."),
            };
            bases.ToList().ForEach(each => map.Add(new Prism(each, down.Top, down.Bottom)));
        }
    }

    private Vec3[] Ring(JsonElement ring) =>
        Corners(ring) is var corners && corners is [var first, .., var last] && first.Equals(last) ? corners[..^1] : corners;

    private Vec3[] Corners(JsonElement line) => [.. line.EnumerateArray().Select(Corner)];

    private Vec3 Corner(JsonElement position) => position.GetArrayLength() >= 2
        ? globe.Locate(position[1].GetDouble(), position[0].GetDouble(), $"a corner of {Feature}")
            + new Vec3(map.Placement.PositionNed.X, map.Placement.PositionNed.Y, 0)
        : throw map.Error($"a corner of {Feature} needs a longitude and a latitude.");

    [GeneratedRegex(
        @"^\s*(?<number>\d+([.,]\d+)?(e[-+]?\d+)?)\s*(m|met(er|re)s?|(?<feet>ft|feet|'))?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Length();

    [GeneratedRegex("CRS:?84|4326|4979")]
    private static partial Regex Wgs84();
}
