using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Rccm.Reports.Charts;

/// <summary>Draws a <see cref="Chart"/> as SVG.</summary>
internal static partial class ChartPainter
{
    public const int Width = 560;

    private const int Height = 300;
    private const int Bins = 30;

    /// <summary>Okabe and Ito's colours, which stay apart for colour-blind readers.</summary>
    private static readonly OxyColor[] Palette =
        [.. new[] { "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#555555" }.Select(OxyColor.Parse)];
    private static readonly OxyColor LimitColour = OxyColor.Parse("#C62828");
    private static readonly OxyColor Ink = OxyColor.Parse("#39424E");

    /// <summary>An svg element that scales with its container, for a page that gives the title itself.</summary>
    public static string Inline(Chart chart) => Export(ModelOf(chart), isDocument: false);

    public static string Document(Chart chart)
    {
        PlotModel model = ModelOf(chart);
        (model.Title, model.TitleFontSize, model.Background) = (chart.Title, 14, OxyColors.White);
        return Export(model, isDocument: true);
    }

    private static string Export(PlotModel model, bool isDocument)
    {
        int height = model.PlotType == PlotType.Cartesian ? Width : Height;
        string svg = SvgExporter.ExportToString(
            model, Width, height, isDocument, new RoomyText(), useVerticalTextAlignmentWorkaround: true);
        svg = svg[svg.IndexOf("<svg", StringComparison.Ordinal)..].Insert(
            "<svg".Length, $" viewBox=\"0 0 {Width} {height}\" role=\"img\"");

        // Clip paths are numbered from 1 in every drawing, and ids must differ across a page.
        string unique = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(svg)))[..8];
        return ClipPathId().Replace(svg, $"$0-{unique}");
    }

    private static PlotModel ModelOf(Chart chart)
    {
        var model = new PlotModel
        {
            PlotType = chart.Discs.Count > 0 ? PlotType.Cartesian : PlotType.XY,
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Arial",
            PlotMargins = new OxyThickness(left: 60, top: double.NaN, right: double.NaN, bottom: double.NaN),
            TextColor = Ink,
            PlotAreaBorderColor = OxyColor.Parse("#C9CFD6"),
        };
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendMargin = 0,
            LegendPadding = 4,
            LegendMaxWidth = Width - 80,
        });
        Axis upright = chart.LogY ? new LogarithmicAxis() : new LinearAxis { Minimum = chart.FromZero ? 0 : double.NaN };
        bool roomy = chart.Discs.Count > 0 || chart.XLimit is not null;
        model.Axes.Add(Styled(new LinearAxis(), AxisPosition.Bottom, chart.XLabel, padding: roomy ? 0.05 : 0.01));
        model.Axes.Add(Styled(upright, AxisPosition.Left, chart.YLabel, padding: 0.06));
        AddHistogram(model, [.. chart.Histogram.Where(double.IsFinite)]);
        int next = 0;
        foreach (Line line in chart.Lines)
        {
            OxyColor colour = line.Stroke == Stroke.Limit ? LimitColour : Palette[(line.Colour ?? next++) % Palette.Length];
            model.Series.Add(SeriesOf(line, colour, chart.LogY));
        }

        AddRegions(model, chart);
        return model;
    }

    private static Axis Styled(Axis axis, AxisPosition position, string title, double padding)
    {
        (axis.Position, axis.Title, axis.MinimumPadding, axis.MaximumPadding) = (position, title, padding, padding);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.TickStyle) =
            (LineStyle.Solid, OxyColor.Parse("#ECEFF2"), TickStyle.None);
        axis.IntervalLength = position == AxisPosition.Left ? 36 : 60;
        axis.AxisTitleDistance = 8;
        return axis;
    }

    private static LineSeries SeriesOf(Line line, OxyColor colour, bool positiveOnly)
    {
        var series = new LineSeries
        {
            Title = line.Label.Length > 0 ? string.Concat(line.Label.Where(System.Xml.XmlConvert.IsXmlChar)) : null,
            Color = colour,
            StrokeThickness = 1.5,
            LineStyle = line.Stroke switch
            {
                Stroke.Dashed or Stroke.Limit => LineStyle.Dash,
                Stroke.Points => LineStyle.None,
                _ => LineStyle.Solid,
            },
            MarkerType = line.Stroke is Stroke.Marked or Stroke.Points ? MarkerType.Circle : MarkerType.None,
            MarkerFill = colour,
            MarkerSize = 2.5,
            MinimumSegmentLength = 0,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        series.Points.AddRange(Drawn(line.Y).Select(i =>
            double.IsFinite(line.X[i]) && double.IsFinite(line.Y[i]) && (line.Y[i] > 0 || !positiveOnly)
                ? new DataPoint(line.X[i], line.Y[i])
                : DataPoint.Undefined));
        return series;
    }

    /// <summary>The indices of the values that a chart has room for.</summary>
    private static IEnumerable<int> Drawn(IReadOnlyList<double> values)
    {
        var thinning = new Thinning<int>(Width);
        for (int i = 0; i < values.Count; i++)
        {
            thinning.Add(i, values[i]);
        }

        return values.Count <= thinning.Capacity ? Enumerable.Range(0, values.Count) : thinning.Kept;
    }

    private static void AddHistogram(PlotModel model, double[] values)
    {
        if (values.Length == 0)
        {
            return;
        }

        double least = values.Min();
        double width = Math.Max((values.Max() - least) / Bins, 1e-3 * Math.Max(Math.Abs(least), 1e-3));
        var bars = new HistogramSeries { FillColor = Palette[0], StrokeColor = OxyColors.White, StrokeThickness = 0.5 };
        bars.Items.AddRange(values.CountBy(value => Math.Min((int)((value - least) / width), Bins - 1))
            .Select(bin =>
                new HistogramItem(least + (bin.Key * width), least + ((bin.Key + 1) * width), bin.Value * width, bin.Value)));
        model.Series.Add(bars);
        model.Axes[1].Minimum = 0;
    }

    private static void AddRegions(PlotModel model, Chart chart)
    {
        foreach ((double from, double to) in chart.Shaded)
        {
            var fill = OxyColor.FromAColor(28, LimitColour);
            model.Annotations.Add(
                new RectangleAnnotation { MinimumX = from, MaximumX = to, Fill = fill, Layer = AnnotationLayer.BelowSeries });
        }

        foreach ((double x, double y, double radius) in chart.Discs)
        {
            model.Annotations.Add(new EllipseAnnotation
            {
                X = x,
                Y = y,
                Width = 2 * radius,
                Height = 2 * radius,
                Fill = OxyColor.FromAColor(110, Ink),
            });
        }

        if (chart.XLimit is var (label, limit))
        {
            double top = model.Series.OfType<HistogramSeries>().SelectMany(bars => bars.Items).Select(bar => (double)bar.Count)
                .DefaultIfEmpty(1).Max();
            model.Series.Add(SeriesOf(new Line(label, [limit, limit], [0, top], Stroke.Limit), LimitColour, positiveOnly: false));
        }
    }

    [GeneratedRegex(@"(?<=id=""|url\(#)clipPath\d+")]
    private static partial Regex ClipPathId();

    /// <summary>
    /// The reader's font is not known here, and a label is clipped to its measure, so text is measured generously.
    /// </summary>
    private sealed class RoomyText() : PdfRenderContext(Width, Height, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.56 * fontSize * (text.Length + 1), 1.15 * fontSize);
    }
}
