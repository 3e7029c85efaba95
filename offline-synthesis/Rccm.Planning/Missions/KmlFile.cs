using System.Text.RegularExpressions;
using System.Xml;
using Rccm.Formats;
using Rccm.Formats.Text;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Missions;

/// <summary>
/// Reads a route in KML as a mission that starts below its first point: a line or a track, or else the placemarks in order.
/// </summary>
internal static partial class KmlFile
{
    public const string Signature = "<kml";

    /// <summary>KML names no autopilot, and gives no speed. The slower one's are taken.</summary>
    private static readonly MissionRules Rules = MissionRules.Px4;

    public static Mission Parse(string text, string source, Action<string> warn)
    {
        ILookup<string, Shape> shapes = Shapes(text, source).ToLookup(shape => shape.Kind is "Track" ? "LineString" : shape.Kind);
        bool isLine = shapes.Contains("LineString");
        Shape[] route = [.. shapes[isLine ? "LineString" : "Point"]];
        if (route.Length == 0)
        {
            throw new InputException(source, "there is no line, track or point to fly. Save areas to keep clear of as GeoJSON.");
        }

        // Programs write a route as one line for each leg, too.
        if (isLine && route.Zip(route.Skip(1)).FirstOrDefault(pair => !Meet(pair.First, pair.Second)).Second is { } apart)
        {
            throw new InputException(source, apart.Line, "this line does not begin where the last ends. Keep only one route.");
        }

        if (shapes.Sum(kind => kind.Count()) - route.Length is > 0 and var others)
        {
            warn($"{source}: only the route is used, and not the {others} other points or areas.");
        }

        if (route.Any(shape => shape.Kind == "Track"))
        {
            warn($"{source}: the track's times are not used. Its points are planned as waypoints.");
        }

        if (route.Any(shape => shape.Mode == "relativeToGround"))
        {
            warn($"{source}: the heights are above the ground, which is taken to be level with that below the first point.");
        }

        MissionItem[] items = [.. route.SelectMany(shape => shape.Points.Select(point => (shape, point)))
            .Select((each, index) => Item(each.shape, each.point, index + 1, source))];
        var map = new TangentPlane(new EarthOrigin(items[0].LatitudeDeg, items[0].LongitudeDeg));

        // A route may be drawn from the ground, and back to it.
        static bool IsOnGround(MissionItem item) => item is { Frame: 3, Height: 0 };
        items[^1] = IsOnGround(items[^1]) ? items[^1] with { Command = MissionCommand.NavLand } : items[^1];
        return new Mission(source, map, null, [.. items.SkipWhile(IsOnGround)], Rules);
    }

    private static bool Meet(Shape first, Shape second) => first.Points[^1].SequenceEqual(second.Points[0]);

    private static MissionItem Item(Shape shape, double[] point, int number, string source)
    {
        int frame = (shape.Mode, point.Length) switch
        {
            ("relativeToGround", 3) => 3,
            ("absolute", 3) => 0,
            _ => throw new InputException(
                source, shape.Line, "this lies on the ground, and has no height to fly at. Give each point a height, "
                + "and an altitudeMode of relativeToGround."),
        };
        double[] parameters = [0, 0, 0, double.NaN, point[1], point[0], point[2]];
        return new MissionItem($"point {number}", number, MissionCommand.NavWaypoint, frame, parameters, Continues: true)
        {
            IsWritten = false,
        };
    }

    private static List<Shape> Shapes(string text, string source)
    {
        // The text is decoded already, and a document type could only make the reader fetch or expand things.
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, IgnoreComments = true };
        using var reader = XmlReader.Create(new StringReader(text.TrimStart()), settings);
        List<Shape> shapes = [];
        (Shape? open, string element, int points) = (null, "", 0);
        try
        {
            while (reader.Read())
            {
                int line = ((IXmlLineInfo)reader).LineNumber;
                bool isShape = reader.LocalName is "LineString" or "Track" or "Point" or "Polygon" or "Model";
                element = reader.NodeType == XmlNodeType.Element ? reader.LocalName : element;
                if (isShape)
                {
                    open = reader is { NodeType: XmlNodeType.Element, IsEmptyElement: false } ? new Shape(element, line) : null;
                    shapes.AddRange(open is null ? [] : [open]);
                }
                else if (open is not null && reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                {
                    points += open.Take(element, reader.Value, source, line);
                }

                if (points > SceneFile.MostWaypoints)
                {
                    throw new InputException(source, line, $"there are more than the limit of {SceneFile.MostWaypoints} points.");
                }
            }
        }
        catch (XmlException error)
        {
            throw new InputException(
                source, error.LineNumber, $"this is not valid XML: {error.Message.Split(" Line ")[0]}", error);
        }

        return shapes.FindAll(shape => shape.Points.Count > 0);
    }

    [GeneratedRegex(@"\s*,\s*", RegexOptions.NonBacktracking)]
    private static partial Regex Comma();

    private sealed record Shape(string Kind, int Line)
    {
        public string Mode { get; private set; } = "";

        /// <summary>Longitude, latitude, and the height if there is one.</summary>
        public List<double[]> Points { get; } = [];

        /// <summary>Takes the text of an element inside the shape, and says how many points that added.</summary>
        public int Take(string element, string text, string source, int line)
        {
            Mode = element == "altitudeMode" ? text.Trim() : Mode;
            string[][] tuples = element switch
            {
                "coordinates" => [.. CsvTable.Split(Comma().Replace(text, ","), ' ').Select(tuple => tuple.Split(','))],
                "coord" => [CsvTable.Split(text, ' ')],
                _ => [],
            };
            foreach (string[] tuple in tuples)
            {
                double[] point = [.. tuple.Select(cell => NumberText.TryParse(cell, out double value) ? value : double.NaN)];
                Points.Add(point is [>= -180 and <= 180, >= -90 and <= 90, .. var rest] && rest is [] or [not double.NaN]
                    ? point
                    : throw new InputException(
                        source, line, $"{NumberText.Quote(string.Join(',', tuple))} is not a longitude, latitude and height."));
            }

            return tuples.Length;
        }
    }
}
