using Rccm.Formats;
using Rccm.Formats.Text;
using Rccm.Sim.Geometry;

namespace Rccm.Sim.Winds;

/// <summary>
/// A push from a file, with the columns <c>t,wx,wy,wz</c>: seconds since tracking began, and m/s² in north-east-down. It is
/// linear between rows. The first row blows from boot, and the last goes on.
/// </summary>
internal sealed class RecordedWind : Wind
{
    /// <summary>In m/s²: ten times the weight.</summary>
    private const double Hardest = 100;

    private readonly double[] times;
    private readonly Vector3D[] pushes;

    private RecordedWind(string name, double[] times, Vector3D[] pushes) =>
        (Name, this.times, this.pushes) = (name, times, pushes);

    public string Name { get; }

    public IEnumerable<(double Seconds, Vector3D PushNed)> Rows => times.Zip(pushes);

    public static RecordedWind Parse(string text, string source, Action<string>? warn = null)
    {
        CsvTable table = CsvTable.Parse(text, source, "wx");
        (int t, int x, int y, int z) = (table.Column("t"), table.Column("wx"), table.Column("wy"), table.Column("wz"));
        table.WarnOfUnused(warn);
        double[] times = [.. table.Rows.Select(row => row.Number(t))];
        Vector3D[] pushes = [.. table.Rows.Select(row => new Vector3D(row.Number(x), row.Number(y), row.Number(z)))];
        for (int i = 0; i < times.Length; i++)
        {
            if (Math.Abs(times[i]) > 1e7 || (i > 0 && times[i] <= times[i - 1]))
            {
                throw table.Rows[i].Error("t must be the seconds since tracking began, and must rise from row to row.");
            }

            if (!(pushes[i].Length <= Hardest))
            {
                throw table.Rows[i].Error($"the push is over {Hardest} m/s². It is an acceleration, and not a wind speed.");
            }
        }

        return times.Length > 0
            ? new RecordedWind(Path.GetFileName(source), times, pushes)
            : throw new InputException(source, "a wind needs at least one row.");
    }

    public override Vector3D Blow(double seconds, double dt, Vector3D positionNed, Vector3D velocityNed)
    {
        int found = Array.BinarySearch(times, seconds), after = found >= 0 ? found + 1 : ~found;
        return after == 0 ? pushes[0]
            : after == times.Length ? pushes[^1]
            : pushes[after - 1]
            + ((seconds - times[after - 1]) / (times[after] - times[after - 1]) * (pushes[after] - pushes[after - 1]));
    }
}
