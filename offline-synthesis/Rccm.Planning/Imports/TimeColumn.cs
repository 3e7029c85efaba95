using Rccm.Formats.Text;
using Rccm.Planning.Geometry;

namespace Rccm.Planning.Imports;

/// <summary>Reads a path's times, in whatever unit the header or their size shows, and refuses an implausible one.</summary>
internal static class TimeColumn
{
    private const double LongestSeconds = 7200, ShortestStep = 1e-6;

    /// <summary>Unix time in seconds, from 2001 to 2096.</summary>
    private const double EarliestStamp = 1e9, LatestStamp = 4e9;

    /// <summary>In m/s: a path that is never faster, or is faster on average, has a wrong unit.</summary>
    private const double Crawl = 0.02, Dash = 50;

    private const string Cure = "Times are in seconds unless the header gives a unit, as in t [ms], t [us] or t [ns].";

    public static string[] Stems { get; } =
        ["t", "time", "timestamp", "stamp", "times", "timeboot", "elapsed", "elapsedtime", "sec", "secs", "seconds"];

    public static int? Find(PathTable path) => path.Find(Stems);

    /// <summary>A path whose times go by an unknown name must not be planned anew, and then judged in its own place.</summary>
    public static void RejectLookalike(PathTable path)
    {
        foreach (int column in path.Table.Unused())
        {
            ColumnName name = ColumnName.Of(path.Table.Columns[column]);
            if (ColumnName.Times.ContainsKey(name.Unit) || ColumnName.Times.ContainsKey(name.Stem)
                || ((string[])["time", "stamp", "frame", "tick", "clock", "duration"]).Any(name.Stem.Contains))
            {
                throw path.Error(column, "may be the time. If it is, call it t, with its unit if that is not seconds: t [ms]. "
                    + "If the rows are only waypoints, remove it.");
            }
        }
    }

    /// <summary>In seconds since the first.</summary>
    public static double[] Read(PathTable path, int column, Vec3[] positions)
    {
        IReadOnlyList<CsvRow> rows = path.Rows;
        double start = rows[0].Number(column);
        double[] stamps = [.. rows.Select(row => row.Number(column) - start)];
        double? stated = path.HasUnit(column) ? path.Scale(column, ColumnName.Times) : UnitOfClock(path, start, stamps[^1]);
        double[] times = [.. WithoutRounding(stamps).Select(stamp => stamp * (stated ?? 1))];
        for (int i = 1; i < times.Length; i++)
        {
            if (!(times[i] - times[i - 1] >= ShortestStep && times[i] <= LongestSeconds))
            {
                throw rows[i].Error(times[i] > LongestSeconds
                    ? $"the trajectory lasts longer than the limit of {LongestSeconds} s. {Cure}"
                    : "the time must increase from each row to the next.");
            }
        }

        double[] moves = [.. positions.Zip(positions.Skip(1), (from, to) => from.DistanceTo(to))];
        double fastest = moves.Select((move, i) => move / (times[i + 1] - times[i])).Max(), mean = moves.Sum() / times[^1];
        if (stated is null && fastest is > 0 and < Crawl && times[^1] / moves.Length >= 10 && stamps.All(double.IsInteger))
        {
            throw path.Error(
                column, $"looks like milliseconds: in seconds, the path never passes {Crawl} m/s. Call it t [ms], or t [s].");
        }

        return mean < Dash || path.HasLengthUnit ? times : throw new Formats.InputException(
            path.Table.Source,
            $"the path averages {NumberText.Brief(mean)} m/s, so its positions look like centimetres or millimetres. "
            + "Give the unit in the header, as in x [cm], x [mm] or x [m].");
    }

    /// <summary>Unix time shows its unit by its size. Null if it is no such time.</summary>
    public static double? UnitOfUnixTime(double start) =>
        ((double?[])[1e-3, 1e-6, 1e-9]).FirstOrDefault(unit => start * unit is >= EarliestStamp and <= LatestStamp);

    /// <summary>EuRoC's own columns count nanoseconds from any start.</summary>
    private static double? UnitOfClock(PathTable path, double start, double span) =>
        UnitOfUnixTime(start) ?? (path.Find("prsrx") is not null && span > 1000 * LongestSeconds ? 1e-9 : null);

    /// <summary>
    /// Thirty rows a second, written to two decimals, are 0.03 and 0.04 s apart by turns, which would read as a shudder. Stamps
    /// that are even to within their last digit are made even.
    /// </summary>
    private static double[] WithoutRounding(double[] stamps)
    {
        double step = stamps[^1] / (stamps.Length - 1), digit = Rounding.LastDigit(stamps, [1, 0.1, 0.01, 1e-3, 1e-4]);
        bool even = stamps.Length >= Rounding.FewestValues && step > digit
            && stamps.Index().All(stamp => Math.Abs(stamp.Item - (stamp.Index * step)) < digit)
            && stamps.Zip(stamps.Skip(1)).Count(pair => pair.Second - pair.First > step) is var longer
            && Math.Min(longer, stamps.Length - 1 - longer) > 1;
        return even ? [.. stamps.Select((_, i) => i * step)] : stamps;
    }
}
