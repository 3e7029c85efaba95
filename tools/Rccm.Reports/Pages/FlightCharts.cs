using Rccm.Control;
using Rccm.Records.Traces;
using Rccm.Reports.Charts;
using Rccm.Reports.Html;

namespace Rccm.Reports.Pages;

/// <summary>A flight's histories against their bounds, with the uncertified stretches of the plan shaded.</summary>
internal sealed class FlightCharts(IReadOnlyList<TraceRow> trace, IReadOnlyDictionary<string, double[]> limits)
{
    private const double Degrees = 180 / Math.PI;

    /// <summary>More stretches than this would be narrower than a pixel, so the closest ones are shaded as one.</summary>
    private const int MostStretches = 500;

    private readonly double[] times = [.. trace.Select(row => row.Time)];
    private readonly List<(double From, double To)> uncertified = Uncertified(trace);

    /// <summary>Adds the charts. A real flight knows no true wind, and its error is against the autopilot's estimate.</summary>
    public void AddTo(Page page, bool knowsTruth) => page
        .Heading("The guarantee")
        .Paragraph("Times at which the plan was followed without a guarantee are shaded. " + Words.ScopeOfProof)
        .Charts(Guarantee(knowsTruth))
        .Heading("Commands against limits")
        .Charts(Commands());

    private Chart[] Guarantee(bool knowsTruth) =>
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

    private Chart[] Commands() =>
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
        Over("Body rates sent", "rad/s", [.. Axes(row => row.RatesFrd, Stroke.Solid, "roll", "pitch", "yaw")]),
    ];

    private static List<(double From, double To)> Uncertified(IReadOnlyList<TraceRow> trace)
    {
        double closest = trace.Count == 0 ? 0 : (trace[^1].Time - trace[0].Time) / MostStretches;
        List<(double From, double To)> stretches = [];
        foreach ((int i, TraceRow row) in trace.Index()
            .Where(tick => tick.Item is { Phase: TraceRow.Tracking, Certified: false }))
        {
            double until = trace[Math.Min(i + 1, trace.Count - 1)].Time;
            if (stretches.Count > 0 && row.Time - stretches[^1].To <= closest)
            {
                stretches[^1] = (stretches[^1].From, until);
            }
            else
            {
                stretches.Add((row.Time, until));
            }
        }

        return stretches;
    }

    private Chart Over(string title, string unit, Line[] lines) =>
        new(title, "time (s)", unit) { Lines = lines, Shaded = uncertified };

    private Chart Bounded(string title, string unit, string label, Func<TraceRow, double> value, Func<TraceRow, double> bound) =>
        Over(title, unit, [WhileTracking(label, value), WhileTracking("bound", bound, Stroke.Limit)]) with { FromZero = true };

    private Line Of(string label, Func<TraceRow, double> value, Stroke stroke = Stroke.Solid) =>
        new(label, times, [.. trace.Select(value)], stroke);

    private Line WhileTracking(string label, Func<TraceRow, double> value, Stroke stroke = Stroke.Solid) =>
        Of(label, row => row.Phase == TraceRow.Tracking ? value(row) : double.NaN, stroke);

    private IEnumerable<Line> Axes(Func<TraceRow, Vec3> value, Stroke stroke, string x, string y, string z) =>
        new[] { Of(x, row => value(row).X, stroke), Of(y, row => value(row).Y, stroke), Of(z, row => value(row).Z, stroke) }
            .Select((line, axis) => line with { Colour = axis });

    private Line Level(string label, double value) => Of(label, _ => value, Stroke.Limit);

    private Line[] Limit(string variable, double scale = 1) =>
        limits.GetValueOrDefault(variable) is [var low, var high]
            ? [WhileTracking("envelope", _ => low * scale, Stroke.Limit), WhileTracking("", _ => high * scale, Stroke.Limit)]
            : [];
}
