using Rccm.Control;
using Rccm.Formats.Text;

namespace Rccm.Formats.Plans;

/// <summary>
/// The two last columns of a plan that lies on the Earth. They are columns, and not a comment, so that the file stays one plain
/// table, which other tools read and a spreadsheet saves without losing its place.
/// </summary>
internal static class PlanOriginColumns
{
    public static readonly string[] Names = ["origin_latitude_deg", "origin_longitude_deg"];

    /// <summary>Null for a plan in local coordinates.</summary>
    public static EarthOrigin? Read(CsvTable table)
    {
        if (Names.All(name => table.Find(name) is null) || table.Rows.Count == 0)
        {
            return null;
        }

        (int latitude, int longitude) = (table.Column(Names[0]), table.Column(Names[1]));
        (double, double) Of(CsvRow row) => (row.Number(latitude), row.Number(longitude));
        (double north, double east) = Of(table.Rows[0]);
        if (table.Rows.FirstOrDefault(row => Of(row) != (north, east)) is { } other)
        {
            throw other.Error("the origin differs from that of the first piece. A plan has one origin.");
        }

        return Math.Abs(north) <= 90 && Math.Abs(east) <= 180
            ? new EarthOrigin(north, east)
            : throw table.Rows[0].Error("the origin needs a latitude within ±90° and a longitude within ±180°.");
    }
}
