using Rccm.Control;
using Rccm.Records.Traces;
using Rccm.Reports.Charts;
using Rccm.Reports.Html;

namespace Rccm.Reports.Pages;

/// <summary>
/// A flight's histories against their bounds, with the uncertified stretches of the plan shaded. It takes the ticks one by one.
/// </summary>
internal sealed class FlightCharts
{
    private const double Degrees = 180 / Math.PI;

    private readonly IReadOnlyDictionary<string, double[]> limits;
    private readonly List<(History History, Func<TraceRow, double> Value)> followed = [];
    private readonly Shading uncertified = new();
    private readonly Func<Chart>[] guarantee, commands;

    /// <param name="limits">The envelope, by the name of the trace's column.</param>
    /// <param name="knowsTruth">A real flight knows no true wind, and its error is against the autopilot's estimate.</param>
    public FlightCharts(IReadOnlyDictionary<string, double[]> limits, bool knowsTruth)
    {
        this.limits = limits;
        (guarantee, commands) = (Guarantee(knowsTruth), Commands());
    }

    public void Add(in TraceRow row)
    {
        uncertified.Add(row.Time, row is { Phase: TraceRow.Tracking, Certified: false });
        foreach ((History history, Func<TraceRow, double> value) in followed)
        {
            history.Add(row.Time, value(row));
        }
    }

    public void AddTo(Page page) => page
        .Heading("The guarantee")
        .Paragraph("Times at which the plan was followed without a guarantee are shaded.")
        .Charts(guarantee.Select(chart => chart()))
        .Heading("Commands against limits")
        .Charts(commands.Select(chart => chart()));

    private Func<Chart>[] Guarantee(bool knowsTruth) =>
    [
        Bounded("Position error against the tube", "m", knowsTruth ? "true error" : "estimated error", row => row.Error, row =>
            row.Tube),
        Bounded("Energy against its bound", "E", "energy", row => row.Energy, row => row.EnergyBound),
        Over("Estimated disturbance", "m/s²",
        [
            .. Axes(row => row.DisturbanceNed, Stroke.Solid, "north", "east", "down"),
            .. knowsTruth ? Axes(row => row.WindNed, Stroke.Dashed, "true wind", "", "") : [],
        ]),
        Over("Height", "m", [Of("flown", row => -row.PositionNed.Z), Of("reference", row => -row.ReferenceNed.Z, Stroke.Dashed)]),
    ];

    private Func<Chart>[] Commands() =>
    [
        Over("Thrust per unit mass", "m/s²", [WhileTracking("τ", row => row.Attitude.X), .. Limit("tau")]),
        Over("Roll and pitch", "degrees",
        [
            WhileTracking("φ", row => row.Attitude.Y * Degrees),
            WhileTracking("θ", row => row.Attitude.Z * Degrees),
            .. Limit("phi", Degrees),
        ]),
        Over("Thrust rate", "m/s³", [WhileTracking("dτ/dt", row => row.Input.X), .. Limit("tau_dot")]),
        Over("Roll and pitch rates", "rad/s",
            [WhileTracking("dφ/dt", row => row.Input.Y), WhileTracking("dθ/dt", row => row.Input.Z), .. Limit("phi_dot")]),
        Over("Throttle sent", "of full", [Of("throttle", row => row.Throttle), Level("limits", 0), Level("", 1)]),
        Over("Body rates sent", "rad/s", Axes(row => row.RatesFrd, Stroke.Solid, "roll", "pitch", "yaw")),
    ];

    private Func<Chart> Over(string title, string unit, History[] lines, bool fromZero = false) => () =>
        new(title, "time (s)", unit)
        {
            Lines = [.. lines.Select(line => line.ToLine())],
            Shaded = uncertified.Stretches,
            FromZero = fromZero,
        };

    private Func<Chart> Bounded(
        string title, string unit, string label, Func<TraceRow, double> value, Func<TraceRow, double> bound) =>
        Over(title, unit, [WhileTracking(label, value), WhileTracking("bound", bound, Stroke.Limit)], fromZero: true);

    private History Of(string label, Func<TraceRow, double> value, Stroke stroke = Stroke.Solid, int? colour = null)
    {
        followed.Add((new History(label, stroke, colour), value));
        return followed[^1].History;
    }

    private History WhileTracking(string label, Func<TraceRow, double> value, Stroke stroke = Stroke.Solid) =>
        Of(label, row => row.Phase == TraceRow.Tracking ? value(row) : double.NaN, stroke);

    private History[] Axes(Func<TraceRow, Vec3> value, Stroke stroke, string x, string y, string z) =>
        [Of(x, row => value(row).X, stroke, 0), Of(y, row => value(row).Y, stroke, 1), Of(z, row => value(row).Z, stroke, 2)];

    private History Level(string label, double value) => Of(label, _ => value, Stroke.Limit);

    private History[] Limit(string variable, double scale = 1) =>
        limits.GetValueOrDefault(variable) is [var low, var high]
            ? [WhileTracking("envelope", _ => low * scale, Stroke.Limit), WhileTracking("", _ => high * scale, Stroke.Limit)]
            : [];
}
