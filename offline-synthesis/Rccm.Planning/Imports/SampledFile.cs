using Rccm.Formats;
using Rccm.Formats.Text;

namespace Rccm.Planning.Imports;

/// <summary>Reads a trajectory that is given as rows of times and positions, and fits a plan to it.</summary>
internal static class SampledFile
{
    /// <summary>In metres, beyond the file's rounding: a fit this bad is refused.</summary>
    private const double WorstFit = 0.05;

    public static (Trajectory Plan, FitQuality Fit) Read(PathTable table, int timeColumn, WorldFrame frame, Action<string> warn)
    {
        Samples path = SamplesOf(table, timeColumn, frame, warn);
        var keyframes = new Keyframes(path);
        SmoothRun[] runs =
        [
            .. keyframes.Runs().Select(run => run ?? throw new InputException(
                table.Table.Source, "the samples are too few, or spread too unevenly in time, to be fitted.")),
        ];
        (_, int sample, double error) = runs.MaxBy(run => run.Error)!;
        if (error > WorstFit + keyframes.Precision)
        {
            throw table.Rows[sample].Error(
                $"the best smooth fit misses this sample by {NumberText.Brief(error)} m, and at most "
                + $"{NumberText.Brief(WorstFit + keyframes.Precision)} m is accepted. The position jumps here, or is too noisy.");
        }

        var plan = new Trajectory([.. runs.SelectMany(run => run.Pieces)]);
        (double stray, int widest) = Enumerable.Range(0, path.Last).Max(gap => (path.Stray(gap, plan, 0).Metres, gap));
        if (stray > Keyframes.MostStray)
        {
            warn(table.Rows[widest].Error(
                $"no sample follows for {NumberText.Brief(path.Gap(widest))} s, and the fit swings {NumberText.Brief(stray)} m "
                + "from the straight line to the next. That part of the path is a guess.").Message);
        }

        return (plan, new FitQuality(error, stray));
    }

    private static Samples SamplesOf(PathTable table, int timeColumn, WorldFrame frame, Action<string> warn)
    {
        table.DropRepeats(timeColumn, WorstFit, warn);
        IReadOnlyList<CsvRow> rows = table.Rows;
        if (rows.Count < 2)
        {
            throw new InputException(table.Table.Source, $"a sampled trajectory needs at least 2 rows, but has {rows.Count}.");
        }

        Vec3[] InNed(IEnumerable<Vec3> vectors) => [.. vectors.Select(vector => Frames.ToNed(frame, vector))];
        Vec3[] positions = InNed(table.Positions());
        double[] times = TimeColumn.Read(table, timeColumn, positions);
        return new Samples(times, positions, YawColumn.Read(table, times, frame, warn))
        {
            FirstMotion = InNed(table.Derivatives(rows[0])),
            LastMotion = InNed(table.Derivatives(rows[^1])),
        };
    }
}
