using Rccm.Formats.Text;

namespace Rccm.Reports.Charts;

/// <summary>How a line is drawn.</summary>
internal enum Stroke
{
    Solid,
    Dashed,

    /// <summary>A line with a marker on each point.</summary>
    Marked,

    /// <summary>Markers alone.</summary>
    Points,

    /// <summary>The dashed red line of a bound that must not be crossed.</summary>
    Limit,
}

/// <summary>A line of a chart. It breaks where a value is not finite.</summary>
/// <param name="Label">Its name in the legend; an empty one is not listed.</param>
/// <param name="X">The abscissae.</param>
/// <param name="Y">The ordinates.</param>
/// <param name="Stroke">How it is drawn.</param>
/// <param name="Colour">An index into the palette, to tie lines together. By default each line takes the next.</param>
internal sealed record Line(
    string Label, IReadOnlyList<double> X, IReadOnlyList<double> Y, Stroke Stroke = Stroke.Solid, int? Colour = null);

/// <summary>What a two-dimensional chart shows. <see cref="ChartPainter"/> draws it.</summary>
internal sealed record Chart(string Title, string XLabel, string YLabel)
{
    public IReadOnlyList<Line> Lines { get; init; } = [];

    /// <summary>Values whose distribution is drawn as bars.</summary>
    public IReadOnlyList<double> Histogram { get; init; } = [];

    /// <summary>Ranges of x that are shaded, such as the times without a guarantee.</summary>
    public IReadOnlyList<(double From, double To)> Shaded { get; init; } = [];

    /// <summary>Round obstacles. A chart that has any keeps the same scale on both axes.</summary>
    public IReadOnlyList<(double X, double Y, double Radius)> Discs { get; init; } = [];

    /// <summary>A bound on x, drawn as an upright line.</summary>
    public (string Label, double X)? XLimit { get; init; }

    public bool LogY { get; init; }

    /// <summary>Starts the upright axis at zero, so that heights can be compared with a bound by eye.</summary>
    public bool FromZero { get; init; }

    public bool IsEmpty => !Histogram.Any(double.IsFinite) && !Lines.Any(line => line.Y.Any(double.IsFinite));

    public void SaveSvg(string path) => AtomicFile.WriteAllText(path, ChartPainter.Document(this));
}
