using Rccm.Formats;
using Rccm.Formats.Text;
using Rccm.Planning.Geometry;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Imports;

/// <summary>
/// Reads a trajectory that is given as rows of <c>t,p_x,p_y,p_z</c>, and fits the smoothest plan that follows it.
/// </summary>
internal static class SampledFile
{
    /// <summary>The column by which the header is recognised.</summary>
    public const string Landmark = "p_x";

    /// <summary>In metres: a fit this good is taken at once, and one this bad is refused.</summary>
    private const double GoodFit = 0.003, WorstFit = 0.05;

    /// <summary>
    /// Of fits that are not good, as those of a noisy log are not, the smoothest within this ratio of the best is taken.
    /// </summary>
    private const double NearlyBest = 1.5;

    /// <summary>In rad/s: smoother than any plan needs to be, and faster than any rate loop follows.</summary>
    private const double LowestBandwidth = 2, HighestBandwidth = 64;

    /// <summary>
    /// At this many radians between two samples the spline passes through them all, and a higher ω adds nothing.
    /// </summary>
    private const double Interpolating = 40;

    private const int FewestSamples = 4;
    private const double LongestSeconds = 7200, ShortestStep = 1e-6;

    /// <summary>The plan, and its largest distance from a sample.</summary>
    public static (Trajectory Plan, FitQuality Fit) Read(CsvTable table, WorldFrame frame)
    {
        double[] times = Times(table);
        Vec3[] positions = Vectors(table, table.Rows, "p", frame);
        (SampleFit fit, TrajectoryPiece[] pieces, int sample, double error) = Smoothest(table, times, positions, frame);
        if (error > WorstFit)
        {
            throw table.Rows[sample].Error(
                $"the best smooth fit misses this sample by {NumberText.Brief(error)} m, and at most {WorstFit} m is accepted. "
                + "The position jumps here, or is too noisy.");
        }

        var plan = new Trajectory(table.Find("yaw") is { } yaw ? WithYaw(pieces, fit, table, yaw, frame) : pieces);
        double stray = Enumerable.Range(0, 16 * (times.Length - 1)).Max(k =>
        {
            Vec3 point = plan.Sample(double.Lerp(times[k / 16], times[(k / 16) + 1], k % 16 / 16.0)).PositionNed;
            return point.DistanceTo(point.NearestOn(positions[k / 16], positions[(k / 16) + 1]));
        });
        return (plan, new FitQuality(error, stray));
    }

    private static Candidate Smoothest(CsvTable table, double[] times, Vec3[] positions, WorldFrame frame)
    {
        double step = times[^1] / (times.Length - 1);
        (Vec3[] first, Vec3[] last) = (Derivatives(table, table.Rows[0], frame), Derivatives(table, table.Rows[^1], frame));
        List<Candidate> tried = [];
        double omega = Math.Min(LowestBandwidth, 1 / step);
        for (; omega <= HighestBandwidth && tried is not [.., { Error: <= GoodFit }]; omega *= Math.Sqrt(2))
        {
            var fit = new SampleFit(times, omega);
            if (omega * step < Interpolating && fit.Fit(positions, first, last) is { } pieces)
            {
                (int sample, double error) = fit.Worst(pieces, positions);
                tried.Add(new Candidate(fit, pieces, sample, error));
            }
        }

        return tried.Count > 0
            ? tried.First(each => each.Error <= Math.Max(GoodFit, NearlyBest * tried.Min(other => other.Error)))
            : throw new InputException(table.Source, "the samples are spread too unevenly in time to be fitted.");
    }

    /// <summary>In seconds since the first.</summary>
    private static double[] Times(CsvTable table)
    {
        int column = table.Find("time") is { } time && table.Find("t") is null ? time : table.Column("t");
        if (table.Rows.Count < FewestSamples)
        {
            throw new InputException(
                table.Source, $"a sampled trajectory needs at least {FewestSamples} rows, but has {table.Rows.Count}.");
        }

        double start = table.Rows[0].Number(column);
        double[] times = [.. table.Rows.Select(row => row.Number(column) - start)];
        for (int i = 1; i < times.Length; i++)
        {
            if (times[i] - times[i - 1] < ShortestStep || times[i] > LongestSeconds)
            {
                throw table.Rows[i].Error(times[i] > LongestSeconds
                    ? $"the trajectory lasts longer than the limit of {LongestSeconds} s. Times are in seconds."
                    : "the time must increase from each row to the next.");
            }
        }

        return times;
    }

    /// <summary>
    /// Position, and then velocity, acceleration and jerk if the file has them, so that a start from rest stays one.
    /// </summary>
    private static Vec3[] Derivatives(CsvTable table, CsvRow row, WorldFrame frame) =>
    [
        .. ((string[])["p", "v", table.Find("a_lin_x") is null ? "a" : "a_lin", "jerk"])
            .TakeWhile(name => table.Find($"{name}_x") is not null).Select(name => Vectors(table, [row], name, frame)[0]),
    ];

    private static Vec3[] Vectors(CsvTable table, IEnumerable<CsvRow> rows, string name, WorldFrame frame)
    {
        (int x, int y, int z) = (table.Column($"{name}_x"), table.Column($"{name}_y"), table.Column($"{name}_z"));
        return [.. rows.Select(row => Frames.ToNed(frame, new Vec3(Limited(row, x), Limited(row, y), Limited(row, z))))];
    }

    private static double Limited(CsvRow row, int column) =>
        row.Number(column) is >= -SceneFile.Farthest and <= SceneFile.Farthest and var value
            ? value
            : throw row.Error($"{NumberText.Quote(row.Text(column))} is beyond the limit of ±{SceneFile.Farthest}.");

    private static TrajectoryPiece[] WithYaw(
        TrajectoryPiece[] pieces, SampleFit fit, CsvTable table, int column, WorldFrame frame)
    {
        double unwrapped = 0;
        Vec3[] headings =
        [
            .. table.Rows.Select(row => Frames.ConvertYaw(frame, Limited(row, column)))
                .Select(yaw => new Vec3(unwrapped += PortableMath.WrapPi(yaw - unwrapped), 0, 0)),
        ];
        TrajectoryPiece[] turns = fit.Fit(headings, [headings[0]], [headings[^1]])
            ?? throw new InputException(table.Source, "the column 'yaw' cannot be fitted.");
        return [.. pieces.Zip(
            turns, (piece, turn) => new TrajectoryPiece(piece.Duration, piece.North, piece.East, piece.Down, turn.North))];
    }

    private sealed record Candidate(SampleFit Fit, TrajectoryPiece[] Pieces, int Sample, double Error);
}
