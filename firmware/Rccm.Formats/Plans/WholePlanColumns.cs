using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Formats.Text;

namespace Rccm.Formats.Plans;

/// <summary>
/// The optional last columns, which say one thing about the whole plan. They are columns, and not a comment, so that the file
/// stays one plain table, which other tools read and a spreadsheet saves without losing them.
/// </summary>
internal static class WholePlanColumns
{
    private const string Latitude = "origin_latitude_deg", Longitude = "origin_longitude_deg", Bound = "disturbance_bound";
    private const string Wind = "wind_speed", Gust = "gust_speed", PositionError = "position_error", Tube = "tube";
    private const string TakesOff = "takes_off", Lands = "lands";
    private const string CapSpeed = "cap_speed", CapAcceleration = "cap_acceleration", CapJerk = "cap_jerk";

    /// <summary>In m/s², and in m for a tube. Nothing closes near it.</summary>
    private const double LargestBound = 100;

    /// <summary>Such as "loop_feedback_2", with its place in the loop's constants and the least that it may be.</summary>
    private static readonly (string Name, int Index, double Least)[] Loop =
    [
        .. from constant in LoopConstant.Fitted
           from index in Enumerable.Range(1, constant.Count)
           select (constant.Count == 1 ? $"loop_{constant.Key}" : $"loop_{constant.Key}_{index}",
               constant.First + index - 1, constant.Least),
    ];

    public static readonly string[] Names =
    [
        Latitude, Longitude, Bound, Wind, Gust, PositionError, Tube, TakesOff, Lands, CapSpeed, CapAcceleration, CapJerk,
        .. CertificateFile.BuiltIns.Names.Select(ColumnFor), .. Loop.Select(column => column.Name),
    ];

    /// <summary>Only the columns that the plan needs.</summary>
    public static IEnumerable<(string Name, double Value)> Of(Trajectory plan)
    {
        if (plan.Origin is { } origin)
        {
            yield return (Latitude, origin.LatitudeDeg);
            yield return (Longitude, origin.LongitudeDeg);
        }

        // A bound of 1 goes without saying, unless it comes on top of a wind.
        PlanTerms terms = plan.Terms;
        var stated = StatedConditions.Of(terms.Conditions);
        bool usual = !terms.Conditions.HasWind && stated.DisturbanceBound == FlightConditions.Usual.DisturbanceBound;
        (string Name, double? Value)[] columns =
        [
            (Bound, usual ? null : stated.DisturbanceBound), (Wind, stated.WindSpeed), (Gust, stated.GustSpeed),
            (PositionError, stated.PositionError), (Tube, terms.Tube > 0 ? terms.Tube : null),
            (TakesOff, terms.TakesOff ? 1 : null), (Lands, terms.Lands ? 1 : null),
            (CapSpeed, terms.Cap?.Speed), (CapAcceleration, terms.Cap?.Acceleration), (CapJerk, terms.Cap?.Jerk),
            (ColumnFor(terms.Certificate), terms.Certificate.Length > 0 ? 1 : null),
            .. Loop.Select(column => (column.Name, terms.Loop?.ToArray()[column.Index])),
        ];
        foreach ((string name, double? value) in columns.Where(column => column.Value is not null))
        {
            yield return (name, value!.Value);
        }
    }

    /// <summary>Null for a plan in local coordinates.</summary>
    public static EarthOrigin? ReadOrigin(CsvTable table)
    {
        if ((table.Find(Latitude) ?? table.Find(Longitude)) is null)
        {
            return null;
        }

        (double north, double east) = (OneValue(table, Latitude), OneValue(table, Longitude));
        return Math.Abs(north) <= 90 && Math.Abs(east) <= 180
            ? new EarthOrigin(north, east)
            : throw table.Rows[0].Error("the origin needs a latitude within ±90° and a longitude within ±180°.");
    }

    public static PlanTerms ReadTerms(CsvTable table)
    {
        double? Number(string name, double least, double most, string unit) => table.Find(name) is null ? null
            : OneValue(table, name) is var value && value >= least && value <= most ? value
            : throw table.Rows[0].Error($"the {name} must be {(least > 0 ? "above" : "at least")} 0 and at most {most} {unit}.");

        var stated = new StatedConditions(
            Number(Bound, double.Epsilon, LargestBound, "m/s²"),
            Number(Wind, 0, StatedConditions.FastestWind, "m/s"),
            Number(Gust, 0, FlightConditions.UsualGustFactor * StatedConditions.FastestWind, "m/s"),
            Number(PositionError, 0, StatedConditions.LargestPositionError, "m"));
        if (stated.GustSpeed < stated.WindSpeed)
        {
            throw table.Rows[0].Error($"the {Gust} is the wind's peak, and cannot be below the {Wind}.");
        }

        double Cap(string name, string unit) => Number(name, double.Epsilon, LargestBound, unit) ?? OneValue(table, name);
        bool capped = (table.Find(CapSpeed) ?? table.Find(CapAcceleration) ?? table.Find(CapJerk)) is not null;
        bool IsSet(string name) => Number(name, 0, 1, "") == 1;
        string[] named = [.. CertificateFile.BuiltIns.Names.Where(name => IsSet(ColumnFor(name)))];
        return named.Length <= 1
            ? new PlanTerms(
                stated.Resolve(), named.FirstOrDefault(""), Number(Tube, 0, 2 * LargestBound, "m") ?? 0,
                IsSet(TakesOff), IsSet(Lands))
            {
                Cap = capped ? new Vigour(Cap(CapSpeed, "m/s"), Cap(CapAcceleration, "m/s²"), Cap(CapJerk, "m/s³")) : null,
                Loop = ReadLoop(table),
            }
            : throw table.Rows[0].Error($"a plan is made for one certificate, but this names {string.Join(" and ", named)}.");
    }

    /// <summary>All of its columns, or none.</summary>
    private static LoopGains? ReadLoop(CsvTable table)
    {
        if (Loop.All(column => table.Find(column.Name) is null))
        {
            return null;
        }

        var values = new double[Loop.Max(column => column.Index) + 1];
        foreach ((string name, int index, double least) in Loop)
        {
            values[index] = OneValue(table, name) is var value && value >= least && value <= LoopConstant.Largest
                ? value
                : throw table.Rows[0].Error(
                    $"the {name} must be from {NumberText.Brief(least)} to {NumberText.Brief(LoopConstant.Largest)}.");
        }

        return new LoopGains(values);
    }

    /// <summary>The name is in the header, and the cells hold 1, so that every cell of the file is a number.</summary>
    private static string ColumnFor(string certificate) => $"certificate_{certificate.Replace('-', '_')}";

    private static double OneValue(CsvTable table, string name)
    {
        int column = table.Column(name);
        double value = table.Rows[0].Number(column);
        return table.Rows.FirstOrDefault(row => row.Number(column) != value) is { } other
            ? throw other.Error($"the {name} differs from that of the first piece. A plan has only one.")
            : value;
    }
}
