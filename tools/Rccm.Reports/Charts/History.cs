namespace Rccm.Reports.Charts;

/// <summary>A line of a chart that is filled in as a flight goes by, and holds no more points than can be drawn.</summary>
internal sealed class History(string label, Stroke stroke = Stroke.Solid, int? colour = null)
{
    private readonly Thinning<(double Time, double Value)> points = new(ChartPainter.Width);

    public void Add(double time, double value) => points.Add((time, value), value);

    /// <summary>With time counted from an origin.</summary>
    public Line ToLine(double origin = 0)
    {
        (double Time, double Value)[] kept = [.. points.Kept];
        return new(label, [.. kept.Select(point => point.Time - origin)], [.. kept.Select(point => point.Value)], stroke, colour);
    }
}
