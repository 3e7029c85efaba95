using Rccm.Control;
using Rccm.Formats.Text;

namespace Rccm.Formats.Plans;

/// <summary>
/// The optional last columns, which say one thing about the whole plan. They are columns, and not a comment, so that the file
/// stays one plain table, which other tools read and a spreadsheet saves without losing them.
/// </summary>
internal static class WholePlanColumns
{
    private const string Latitude = "origin_latitude_deg", Longitude = "origin_longitude_deg", Bound = "disturbance_bound";

    /// <summary>In m/s². No envelope closes near it.</summary>
    private const double LargestBound = 100;

    public static readonly string[] Names = [Latitude, Longitude, Bound];

    /// <summary>Only the columns that the plan needs.</summary>
    public static IEnumerable<(string Name, double Value)> Of(Trajectory plan)
    {
        if (plan.Origin is { } origin)
        {
            yield return (Latitude, origin.LatitudeDeg);
            yield return (Longitude, origin.LongitudeDeg);
        }

        if (plan.DisturbanceBound != Trajectory.UsualDisturbanceBound)
        {
            yield return (Bound, plan.DisturbanceBound);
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

    public static double ReadDisturbanceBound(CsvTable table) =>
        table.Find(Bound) is null ? Trajectory.UsualDisturbanceBound
        : OneValue(table, Bound) is > 0 and <= LargestBound and var bound ? bound
        : throw table.Rows[0].Error($"the {Bound} must be above 0 and at most {LargestBound} m/s².");

    private static double OneValue(CsvTable table, string name)
    {
        int column = table.Column(name);
        double value = table.Rows[0].Number(column);
        return table.Rows.FirstOrDefault(row => row.Number(column) != value) is { } other
            ? throw other.Error($"the {name} differs from that of the first piece. A plan has only one.")
            : value;
    }
}
