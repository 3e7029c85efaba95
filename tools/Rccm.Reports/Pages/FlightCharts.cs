using Rccm.Control;
using Rccm.Formats.Logs;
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

    private readonly IReadOnlyDictionary<string, double> terms;
    private readonly List<(History History, Func<TraceRow, double> Value)> followed = [];
    private readonly Shading uncertified = new();
    private readonly Func<Chart>[] guarantee, conditions, flight, commands;
    private double? planStart;

    /// <summary>A vehicle that reports no charge is recorded as full throughout, which no pack that flies is.</summary>
    private bool drained;

    /// <param name="terms">What the flight was promised. A bound that they lack is not drawn.</param>
    /// <param name="knowsTruth">A real flight knows no true wind, and its error is against the autopilot's estimate.</param>
    public FlightCharts(IReadOnlyDictionary<string, double> terms, bool knowsTruth)
    {
        this.terms = terms;
        Wind = new WindGauge(terms);
        (guarantee, conditions, flight, commands) = (Guarantee(knowsTruth), Conditions(knowsTruth), Flight(), Commands());
    }

    /// <summary>The time at which the plan began, from which a page counts. Zero if it never did.</summary>
    public double Origin => planStart ?? 0;

    public WindGauge Wind { get; }

    public void Add(in TraceRow row)
    {
        planStart ??= row.Phase == TraceRow.Tracking ? row.Time : null;
        uncertified.Add(row.Time, row is { Phase: TraceRow.Tracking, Certified: false });
        drained |= row.Charge is > 0 and < 1;
        Wind.Add(row);
        foreach ((History history, Func<TraceRow, double> value) in followed)
        {
            history.Add(row.Time, value(row));
        }
    }

    public void AddTo(Page page) => page
        .Heading("The guarantee")
        .Paragraph("Times at which the plan was followed without a guarantee are shaded.")
        .Charts(guarantee.Select(chart => chart()))
        .Budget(terms)
        .Heading("The conditions")
        .Paragraph("The push is all the acceleration that the controller's model lacks. It must also change slowly enough.")
        .Charts(conditions.Select(chart => chart()))
        .Heading("The flight")
        .Charts(flight.Select(chart => chart()))
        .Heading("Commands against limits")
        .Charts(commands.Select(chart => chart()));

    private static double Level(Vec3 vector) => double.Hypot(vector.X, vector.Y);

    /// <summary>What a record lacks is zero in it, and is not drawn.</summary>
    private static double Known(double value) => value == 0 ? double.NaN : value;

    private Func<Chart>[] Guarantee(bool knowsTruth) =>
    [
        Over("Distance from the plan", "m",
        [
            WhileTracking(knowsTruth ? "true" : "by the estimate", row => row.Error),
            WhileTracking("tube", row => row.Tube, Stroke.Limit),
        ], fromZero: true),
        Over("Clearance", "m", [Of("to the nearest obstacle", row => Known(row.Clearance))], fromZero: true),
    ];

    private Func<Chart>[] Conditions(bool knowsTruth) =>
    [
        Over("Wind", "m/s", [WhileTracking("from the push", Wind.Speed), .. Limit("gusts", FlightTerms.GustSpeed)],
            fromZero: true),
        Over("Level push", "m/s²",
        [
            WhileTracking("estimated", row => Level(row.DisturbanceNed)),
            .. knowsTruth
            ? [WhileTracking("of the true wind", row => Level(row.WindNed), Stroke.Dashed)] : Array.Empty<History>(),
            .. Limit("allowed", FlightTerms.MostPush),
        ], fromZero: true),
        Over("Straying of the rate loop", "m/s²",
            [WhileTracking("measured", row => Known(row.TiltResidual)), .. Limit("allowed", FlightTerms.MostTilt)],
            fromZero: true),
        Over("Latency", "ms",
            [WhileTracking("measured", row => Known(1000 * row.Latency)), .. Limit("allowed", FlightTerms.MostLatency, 1000)],
            fromZero: true),
    ];

    private Func<Chart>[] Flight() =>
    [
        Over("Height", "m", [Of("flown", row => -row.PositionNed.Z), Of("reference", row => -row.ReferenceNed.Z, Stroke.Dashed)]),
        Over("Speed", "m/s", [Of("speed", row => row.VelocityNed.Length), Of("climb", row => -row.VelocityNed.Z)]),
        Over("Throttle", "of full", [Of("throttle", row => row.FlownThrottle), Of("full", _ => 1, Stroke.Limit)], fromZero: true),
        Battery(),
    ];

    private Func<Chart> Battery()
    {
        Func<Chart> chart = Over("Battery", "% of charge", [Of("charge", row => Known(100 * row.Charge))], fromZero: true);
        return () => drained ? chart() : chart() with { Lines = [] };
    }

    private Func<Chart>[] Commands() =>
    [
        Over("Thrust per unit mass", "m/s²",
        [
            WhileTracking("thrust", row => row.Attitude.X), .. Limit("limits", FlightTerms.LeastThrust),
            .. Limit("", FlightTerms.MostThrust),
        ]),
        Over("Lean", "degrees",
        [
            WhileTracking("to the east", row => row.Attitude.Y * Degrees),
            WhileTracking("to the north", row => -row.Attitude.Z * Degrees),
        ]),
        Over("Body rates sent", "rad/s",
        [
            WhileTracking("roll and pitch", row => Level(row.RatesFrd)), WhileTracking("yaw", row => row.RatesFrd.Z),
            .. Limit("limit", FlightTerms.MostRate),
        ]),
    ];

    private Func<Chart> Over(string title, string unit, History[] lines, bool fromZero = false) => () =>
        new(title, planStart is null ? "time (s)" : "time since the plan began (s)", unit)
        {
            Lines = [.. lines.Select(line => line.ToLine(Origin))],
            Shaded = [.. uncertified.Stretches.Select(each => (each.From - Origin, each.To - Origin))],
            FromZero = fromZero,
        };

    private History Of(string label, Func<TraceRow, double> value, Stroke stroke = Stroke.Solid)
    {
        followed.Add((new History(label, stroke), value));
        return followed[^1].History;
    }

    private History WhileTracking(string label, Func<TraceRow, double> value, Stroke stroke = Stroke.Solid) =>
        Of(label, row => row.Phase == TraceRow.Tracking ? value(row) : double.NaN, stroke);

    private History[] Limit(string label, string term, double scale = 1) =>
        terms.TryGetValue(term, out double limit) ? [WhileTracking(label, _ => scale * limit, Stroke.Limit)] : [];
}
