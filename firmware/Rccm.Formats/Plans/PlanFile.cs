using System.Text.RegularExpressions;
using Rccm.Control;
using Rccm.Formats.Text;

namespace Rccm.Formats.Plans;

/// <summary>
/// Plans in Crazyswarm's polynomial CSV: <c>duration,x^0,…,y^0,…,z^0,…[,yaw^0,…]</c>, one piece a row, in seconds since the piece
/// began. Columns are found by name, and the degree is free.
/// </summary>
public static partial class PlanFile
{
    /// <summary>The column by which the header is recognised.</summary>
    internal const string DurationColumn = "duration";

    // Limits far above real use: a mission of 500 waypoints has a few thousand pieces of degree 7.
    private const int MostPieces = 200_000;
    private const int HighestDegree = PieceEnclosure.MostTerms - 1;
    private const double LongestPiece = 1e5;

    /// <summary>No term of a piece may pass this many metres, which keeps every later product finite.</summary>
    private const double LargestTerm = 1e12;

    private static readonly string[] Axes = ["x", "y", "z", "yaw"];

    /// <summary>Loads a plan in the axes that its file states, or north-west-up if it states none.</summary>
    /// <exception cref="InputException">The file cannot be read, is not a plan, or jumps from one piece to the next.</exception>
    public static Trajectory Load(string path) => Parse(TextFile.Read(path), path);

    /// <summary>Loads a plan whose axes are those given.</summary>
    /// <exception cref="InputException">The same, or the file states other axes.</exception>
    public static Trajectory Load(string path, WorldFrame frame) => Parse(TextFile.Read(path), path, frame);

    internal static Trajectory Load(string path, WorldFrame? frame, Action<string> warn) =>
        Parse(TextFile.Read(path), path, frame, warn);

    internal static Trajectory Parse(string text, string source, WorldFrame? frame = null, Action<string>? warn = null)
    {
        CsvTable table = CsvTable.Parse(text, source, DurationColumn);
        WorldFrame? stated = FrameColumn.Read(table, frame);
        Trajectory plan = Read(table, stated ?? WorldFrame.Nwu);
        if (stated is null)
        {
            warn?.Invoke($"{source}: no frame is stated, so it is taken to be {WorldFrame.Nwu.Describe()}.");
        }

        table.WarnOfUnused(warn);
        return plan;
    }

    /// <summary>The frame is the caller's to settle, with <see cref="FrameColumn"/>.</summary>
    internal static Trajectory Read(CsvTable table, WorldFrame frame)
    {
        int duration = table.Column(DurationColumn);
        int[][] columns = [.. Axes.Select(axis => ColumnsOf(table, axis))];
        RejectMisspeltColumns(table);
        if (table.Rows.Count is 0 or > MostPieces)
        {
            throw new InputException(
                table.Source, $"a plan needs from 1 to {MostPieces} pieces, but this has {table.Rows.Count}.");
        }

        TrajectoryPiece[] pieces = [.. table.Rows.Select(row => ReadPiece(row, duration, columns, frame))];
        var plan = new Trajectory(pieces, WholePlanColumns.ReadOrigin(table), WholePlanColumns.ReadTerms(table));
        PlanGaps.RejectJumps(plan, table.Rows);
        return plan;
    }

    internal static void Save(Trajectory plan, string path, WorldFrame frame = WorldFrame.Nwu) =>
        AtomicFile.WriteAllText(path, Serialize(plan, frame));

    /// <summary>The text of the file, at full precision.</summary>
    internal static string Serialize(Trajectory plan, WorldFrame frame = WorldFrame.Nwu)
    {
        TrajectoryPiece[] pieces = [.. Enumerable.Range(0, plan.PieceCount).Select(plan.Piece)];
        int terms = pieces.Max(piece => new[] { piece.North, piece.East, piece.Down, piece.Yaw }.Max(axis => axis.Length));
        int axes = plan.HasYaw ? Axes.Length : Axes.Length - 1;
        (string Name, double Value)[] whole = [.. WholePlanColumns.Of(plan), (FrameColumn.For(frame), 1)];

        IEnumerable<string> Cells(TrajectoryPiece piece) =>
            Convert(frame, [piece.North, piece.East, piece.Down, plan.HasYaw ? Padded(piece.Yaw, terms) : []])
                .Take(axes).SelectMany(axis => Padded(axis, terms)).Prepend(piece.Duration)
                .Concat(whole.Select(column => column.Value))
                .Select(value => NumberText.Exact(value + 0.0));

        IEnumerable<string> header = Axes.Take(axes).SelectMany(axis => Enumerable.Range(0, terms).Select(k => $"{axis}^{k}"))
            .Prepend(DurationColumn).Concat(whole.Select(column => column.Name));
        return string.Concat(pieces.Select(Cells).Prepend(header).Select(cells => string.Join(',', cells) + "\n"));
    }

    /// <summary>The columns of one axis, by power.</summary>
    private static int[] ColumnsOf(CsvTable table, string axis)
    {
        int terms = Enumerable.Range(0, HighestDegree + 1).LastOrDefault(k => table.Find($"{axis}^{k}") is not null, -1) + 1;
        return [.. Enumerable.Range(0, axis == "yaw" ? terms : Math.Max(terms, 1)).Select(k => table.Column($"{axis}^{k}"))];
    }

    /// <summary>A column of remarks does no harm, but a misspelt coefficient or condition must not be flown as absent.</summary>
    private static void RejectMisspeltColumns(CsvTable table)
    {
        string[] whole = [.. WholePlanColumns.Names, .. FrameColumn.Names];
        foreach (int index in table.Unused().Where(index => !whole.Contains(table.Columns[index])))
        {
            string name = table.Columns[index];
            string? meant = Suggestion.Nearest(name, whole);
            bool numeric = table.Rows.Any(row => NumberText.TryParse(row.Text(index), out _));
            if (LikeCoefficient().IsMatch(name) || (numeric && meant is not null))
            {
                throw new InputException(
                    table.Source,
                    table.HeaderLine,
                    $"column {index + 1}, {NumberText.Quote(name)}, is not part of a plan. " + (meant is null
                        ? $"The coefficients are x^k, y^k, z^k and yaw^k, for k from 0 to at most {HighestDegree}."
                        : $"Did you mean '{meant}'?"));
            }
        }
    }

    /// <summary>A power, an axis alone or with a number, or no name at all.</summary>
    [GeneratedRegex(@"\^|^(x|y|z|yaw|psi)?[\W_]*[\d\p{No}]*\W*$")]
    private static partial Regex LikeCoefficient();

    private static TrajectoryPiece ReadPiece(CsvRow row, int durationColumn, int[][] columns, WorldFrame frame)
    {
        double duration = row.Number(durationColumn);
        if (duration is <= 0 or > LongestPiece)
        {
            throw row.Error($"the duration must be above 0 and at most {LongestPiece} s, but is {NumberText.Brief(duration)}.");
        }

        double[][] axes = [.. columns.Select(axis => axis.Select(row.Number).ToArray())];
        if (axes.Any(axis => axis.Index().Any(term => Math.Abs(term.Item) * Math.Pow(duration, term.Index) > LargestTerm)))
        {
            throw row.Error($"a term of this piece grows past the limit of {NumberText.Brief(LargestTerm)} m.");
        }

        double[][] ned = Convert(frame, axes);
        return new TrajectoryPiece(duration, ned[0], ned[1], ned[2], ned[3]);
    }

    /// <summary>
    /// The polynomials of x, y, z and yaw from the frame to north-east-down, or back: each change is its own inverse.
    /// </summary>
    private static double[][] Convert(WorldFrame frame, double[][] axes)
    {
        int terms = axes.Take(3).Max(axis => axis.Length);
        double[] x = Padded(axes[0], terms), y = Padded(axes[1], terms), z = Padded(axes[2], terms);
        Vec3[] vectors = [.. Enumerable.Range(0, terms).Select(k => Frames.ToNed(frame, new Vec3(x[k], y[k], z[k])))];
        return
        [
            [.. vectors.Select(v => v.X)],
            [.. vectors.Select(v => v.Y)],
            [.. vectors.Select(v => v.Z)],
            [.. axes[3].Select((yaw, power) => power == 0 ? Frames.ConvertYaw(frame, yaw) : Frames.ConvertYawRate(frame, yaw))],
        ];
    }

    private static double[] Padded(double[] coefficients, int terms) =>
        [.. coefficients, .. new double[terms - coefficients.Length]];
}
