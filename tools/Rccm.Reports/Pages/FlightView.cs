using System.Text.Json;
using Rccm.Control;
using Rccm.Planning.Geometry;
using Rccm.Records.Traces;
using Rccm.Reports.Html;

namespace Rccm.Reports.Pages;

/// <summary>The 3-D view: the data and the controls that view.js brings to life.</summary>
internal static class FlightView
{
    private const int MostLabels = 30;

    public static Page View(this Page page, IReadOnlyList<TraceRow> rows, IReadOnlyList<ObstacleMesh> obstacles)
    {
        if (rows.Count == 0)
        {
            return page;
        }

        // The default encoder escapes '<', so the data cannot end its script element.
        string scene = JsonSerializer.Serialize(new
        {
            tube = rows.Max(row => row.Tube),
            plan = rows.Where(row => row.Phase == TraceRow.Tracking).Select(row => Point(row.ReferenceNed)),
            flown = rows.Select(row => Point(row.PositionNed)),
            status = rows.Select(StatusOf),
            faces = obstacles.SelectMany(Faces),
            dots = obstacles.SelectMany(Dots),
            labels = Labels(obstacles, rows),
        });
        return page.Script("view.js").Add($"""
            <figure>
            <div class="key">
            {Key(rows)}<span id="grid-step"></span><span>drag to turn</span>
            <span><button data-view="slant">slant</button> <button data-view="top">top</button>
            <button data-view="side">side</button>
            <button data-zoom="1.4" aria-label="zoom in">+</button>
            <button data-zoom="0.714" aria-label="zoom out">−</button></span>
            </div>
            <canvas id="view" tabindex="0" role="img" aria-label="The obstacles, the plan, its tube and the flown path"></canvas>
            <script id="scene" type="application/json">{Markup.Trusted(scene)}</script>
            </figure>
            """);
    }

    private static Markup Key(IReadOnlyList<TraceRow> rows) => Markup.Trusted(rows.Any(row => row.Phase == TraceRow.Tracking)
        ? """
            <span><i data-colour="plan"></i>plan</span><span><i data-colour="tube"></i>tube</span>
            <span><i data-colour="certified"></i>flown, certified</span>
            <span><i data-colour="uncertified"></i>flown, not certified</span>
            <span><i data-colour="other"></i>take-off and landing</span>
            """
        : """<span><i data-colour="other"></i>flown</span>""");

    /// <summary>Over the middle of each of the obstacles that are nearest to the flight: its own name, if it has one.</summary>
    private static IEnumerable<object> Labels(IReadOnlyList<ObstacleMesh> obstacles, IReadOnlyList<TraceRow> rows) => (
        from mesh in obstacles
        let points = mesh.VerticesNed.Where(ned => ned is { Length: 3 }).ToArray()
        where mesh.Name is not null && points.Length > 0
        let top = new Vec3(points.Average(ned => ned[0]), points.Average(ned => ned[1]), points.Min(ned => ned[2]))
        orderby rows.Min(row => (row.PositionNed - top).LengthSquared)
        select new { text = mesh.Name!.Split('\'') is [_, var own, ""] ? own : mesh.Name, at = Point(top) }).Take(MostLabels);

    private static string StatusOf(TraceRow row) =>
        row.Phase != TraceRow.Tracking ? "other" : row.Certified ? "certified" : "uncertified";

    /// <summary>A face that names a vertex which is not there, as in an edited file, is left out.</summary>
    private static IEnumerable<IEnumerable<double[]>> Faces(ObstacleMesh mesh) => mesh.Faces
        .Where(face => face is { Length: >= 3 } && face.All(index => mesh.VerticesNed.ElementAtOrDefault(index) is { Length: 3 }))
        .Select(face => face.Select(index => mesh.VerticesNed[index]).Select(Point));

    private static IEnumerable<double[]> Dots(ObstacleMesh mesh) => Enumerable.Range(0, mesh.VerticesNed.Length)
        .Except(mesh.Faces.SelectMany(face => face ?? [])).Select(index => mesh.VerticesNed[index])
        .Where(ned => ned is { Length: 3 }).Select(Point);

    private static double[] Point(double[] ned) => Point(new Vec3(ned[0], ned[1], ned[2]));

    /// <summary>North, east and up, to the millimetre.</summary>
    public static double[] Point(Vec3 ned) =>
        [.. new[] { ned.X, ned.Y, -ned.Z }.Select(x => double.IsFinite(x) ? Math.Round(x, 3) + 0.0 : 0)];
}
