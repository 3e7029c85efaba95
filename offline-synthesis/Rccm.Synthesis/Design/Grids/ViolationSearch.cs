using Rccm.Synthesis.Design.Inequalities;

namespace Rccm.Synthesis.Design.Grids;

/// <summary>A point of the envelope, and by how much an inequality fails there.</summary>
internal sealed record Violation(double[] Point, double Size);

/// <summary>
/// Finds where a solution breaks an inequality between the points at which it was imposed. This is only sampling:
/// it steers the solver, and the guarantee never rests on it.
/// </summary>
internal sealed class ViolationSearch(MetricProgram program, Inequality inequality)
{
    /// <summary>
    /// A violation peaks about midway between imposed points, so the search looks at two places within each step.
    /// </summary>
    private const int Refinement = 3;

    /// <summary>How often the climb to a peak halves its step.</summary>
    private const int Halvings = 2;

    private readonly Grid grid = new(program, inequality, Refinement);

    /// <summary>The local peaks of the violation, the worst first.</summary>
    public Violation[] Peaks(double[] solution, CancellationToken cancel)
    {
        double[] sizes = new double[grid.Count];
        var options = new ParallelOptions { CancellationToken = cancel, MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, grid.Count, options, index => sizes[index] = inequality.Violation(grid.PointAt(index), solution));

        bool IsPeak(int index) =>
            sizes[index] > 0 && grid.Neighbours(index).All(other => (sizes[other], other).CompareTo((sizes[index], index)) < 0);
        Violation[] peaks =
            [.. Enumerable.Range(0, grid.Count).Where(IsPeak).Select(index => new Violation(grid.PointAt(index), sizes[index]))];
        Parallel.For(0, peaks.Length, options, i => peaks[i] = Climb(peaks[i], solution));
        return [.. peaks.OrderByDescending(peak => peak.Size)];
    }

    private Violation Climb(Violation peak, double[] solution)
    {
        for (int halving = 1; halving <= Halvings; halving++)
        {
            foreach (Axis axis in grid.Axes.Where(axis => axis.IsCurved))
            {
                double step = (axis.Values[1] - axis.Values[0]) / (1 << halving);
                Violation[] tried = [peak, Moved(peak, axis, -step, solution), Moved(peak, axis, step, solution)];
                peak = tried.MaxBy(violation => violation.Size)!;
            }
        }

        return peak;
    }

    private Violation Moved(Violation from, Axis axis, double step, double[] solution)
    {
        double[] point = [.. from.Point];
        (double low, double high) = program.Design.Envelope[axis.Variable];
        point[axis.Variable.Index] = Math.Clamp(point[axis.Variable.Index] + step, low, high);
        return new Violation(point, inequality.Violation(point, solution));
    }
}
