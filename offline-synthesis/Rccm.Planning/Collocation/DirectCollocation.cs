using Rccm.Formats;
using Rccm.Planning.Checking;
using Rccm.Planning.Geometry;
using Rccm.Planning.Numerics;

namespace Rccm.Planning.Collocation;

/// <summary>
/// Hermite–Simpson direct collocation (Kelly, SIAM Review 2017), as Zhao et al. plan for the planar VTOL. The limits and the
/// clearance hold at every instant of the plan, and not only at its points.
/// </summary>
internal sealed class DirectCollocation
{
    /// <summary>Every way round the discs is tried on a coarse grid, and the best on a fine one.</summary>
    private const int CoarseSegments = 20, FineSegments = 80;
    private const double CoarseTolerance = 1e-2, FineTolerance = 1e-4;

    /// <summary>In metres, for what the path cuts off a disc between two points.</summary>
    private const double DiscMargin = 0.005;

    /// <summary>In m/s, along a first guess.</summary>
    private const double GuessSpeed = 1;

    /// <summary>The first guesses bow to either side by these shares of the straight way.</summary>
    private static readonly double[] Bows = [0, 0.3, -0.3, 0.6, -0.6];

    /// <summary>Where on a segment the discs are kept at a distance. The whole path is checked afterwards.</summary>
    private static readonly double[] Shares = [0.25, 0.5, 0.75, 1];

    private readonly ControlProblem problem;
    private readonly int segments;
    private readonly int[] limitedStates;

    private DirectCollocation(ControlProblem problem, int segments)
    {
        (this.problem, this.segments) = (problem, segments);
        limitedStates = [.. Enumerable.Range(0, problem.States).Where(i => problem.Limits[i].IsLimited)];
    }

    /// <summary>
    /// A block of unknowns is (x, u, T). Each has its own copy of the duration T, which keeps the system banded.
    /// </summary>
    private int Block => problem.Variables + 1;

    /// <exception cref="RefusalException">No plan was found.</exception>
    public static CollocatedPlan Plan(ControlProblem problem, CancellationToken cancel = default)
    {
        var obstacles =
            new ObstacleField(problem.Discs.Select(disc => new Sphere("a disc", new Vec3(disc.X, disc.Y, 0), disc.Radius)));
        var (coarse, fine) = (new DirectCollocation(problem, CoarseSegments), new DirectCollocation(problem, FineSegments));
        return Bows.Take(problem.Discs.Count > 0 ? Bows.Length : 1)
            .Select(bow => coarse.Solve(Guess(problem, bow), CoarseTolerance, cancel))
            .OfType<Solution>().OrderBy(rough => rough.Cost)
            .Select(rough => rough.Plan)
            .Select(rough => fine.Solve((rough.Duration, share => rough.At(share * rough.Duration)), FineTolerance, cancel)?.Plan)
            .FirstOrDefault(plan => plan is not null && new Clearance(obstacles, problem.Clearance).Judge(plan.Path()) is null)
            ?? throw new RefusalException("Direct collocation found no plan within the tightened constraints.");
    }

    private static (double Duration, Func<double, double[]> At) Guess(ControlProblem problem, double bow)
    {
        (double dx, double dy) = (problem.Goal[0] - problem.Start[0], problem.Goal[1] - problem.Start[1]);
        double[] At(double share)
        {
            double[] point = [.. problem.Start.Zip(problem.Goal, (a, b) => double.Lerp(a, b, share)), .. problem.RestingInput];
            (point[0], point[1]) = (point[0] - (bow * dy * double.SinPi(share)), point[1] + (bow * dx * double.SinPi(share)));
            return point;
        }

        return (double.Hypot(dx, dy) * (1 + Math.Abs(bow)) / GuessSpeed, At);
    }

    private Solution? Solve((double Duration, Func<double, double[]> At) guess, double tolerance, CancellationToken cancel)
    {
        double[] x =
            [.. Enumerable.Range(0, segments + 1).SelectMany(k => guess.At((double)k / segments).Append(guess.Duration))];
        int[] ends = [.. Enumerable.Range(0, problem.States), .. Enumerable.Range(segments * Block, problem.States)];
        var solver = new StagedLeastSquares(segments, Block, Ranges(tolerance), Segment);
        if (solver.Solve(x, ends, tolerance, cancel) is not var (solved, cost))
        {
            return null;
        }

        return new(new CollocatedPlan(problem, [.. solved.Chunk(Block).Select(block => block[..^1])], solved[^1]), cost);
    }

    /// <summary>In the order in which <see cref="Segment"/> gives its values. Limits are drawn in by the tolerance.</summary>
    private Extent?[] Ranges(double tolerance)
    {
        IEnumerable<Extent?> DrawnIn(Extent range, int times) => Enumerable.Repeat<Extent?>(range.Widened(-tolerance), times);
        Extent?[] inputs = [.. problem.Limits[problem.States..].SelectMany(range => DrawnIn(range, 2))];
        Extent?[] states = [.. limitedStates.SelectMany(i => DrawnIn(problem.Limits[i], 3))];
        Extent?[] discs =
            [.. problem.Discs.Select(disc => new Extent(disc.Radius + problem.Clearance + DiscMargin, Extent.Huge))];
        return
        [
            .. new Extent?[1 + inputs.Length], .. inputs,
            .. Enumerable.Repeat<Extent?>(new Extent(0, 0), problem.States + 1), .. states, .. Shares.SelectMany(_ => discs),
        ];
    }

    private void Segment(ReadOnlySpan<double> blocks, Span<double> values)
    {
        (int n, int size, int row) = (problem.States, problem.Variables, 0);
        ReadOnlySpan<double> from = blocks[..size], to = blocks.Slice(Block, size);
        double h = blocks[size] / segments, root = Math.Sqrt(h);
        Span<double> fromRate = stackalloc double[n], toRate = stackalloc double[n], midRate = stackalloc double[n];
        Span<double> point = stackalloc double[size];
        problem.Dynamics(from, fromRate);
        problem.Dynamics(to, toRate);
        CollocatedPlan.Interpolate(from, to, fromRate, toRate, h, 0.5, point);
        problem.Dynamics(point, midRate);

        // For a straight input, ∫u² dt = h·(mean² + change²/12).
        values[row++] = root * Math.Sqrt(problem.TimeWeight);
        for (int i = n; i < size; i++)
        {
            (values[row++], values[row++]) = (root * point[i], root * (to[i] - from[i]) / Math.Sqrt(12));
        }

        for (int i = n; i < size; i++)
        {
            (values[row++], values[row++]) = (from[i], to[i]);
        }

        // Simpson's rule must carry each state from one end to the other, and the two copies of T must agree.
        for (int i = 0; i < n; i++)
        {
            double defect = to[i] - from[i] - (h * (fromRate[i] + (4 * midRate[i]) + toRate[i]) / 6);
            values[row++] = defect * segments / CoarseSegments;
        }

        values[row++] = (blocks[^1] - blocks[size]) * segments;

        // A cubic lies within the range of its Bézier points. The first of those is the last of the segment before.
        foreach (int i in limitedStates)
        {
            (values[row++], values[row++], values[row++]) = (from[i] + (h * fromRate[i] / 3), to[i] - (h * toRate[i] / 3), to[i]);
        }

        foreach (double share in Shares)
        {
            CollocatedPlan.Interpolate(from, to, fromRate, toRate, h, share, point);
            for (int i = 0; i < problem.Discs.Count; i++)
            {
                values[row++] = new Vec3(point[0] - problem.Discs[i].X, point[1] - problem.Discs[i].Y, 0).Length;
            }
        }
    }

    private sealed record Solution(CollocatedPlan Plan, double Cost);
}
