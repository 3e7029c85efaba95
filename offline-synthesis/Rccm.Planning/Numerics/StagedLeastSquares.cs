namespace Rccm.Planning.Numerics;

/// <summary>
/// Minimises a sum of squares under ranges, where each stage's terms depend only on two neighbouring blocks of unknowns. The
/// ranges enter by the method of multipliers, and each Levenberg–Marquardt step is one band system.
/// </summary>
/// <param name="stages">There is one more block than this.</param>
/// <param name="block">Unknowns in a block.</param>
/// <param name="ranges">For each of a stage's values: the range to keep it in, or null if its square is a cost.</param>
/// <param name="stage">Computes the values.</param>
internal sealed class StagedLeastSquares(int stages, int block, Extent?[] ranges, StagedLeastSquares.Stage stage)
{
    private const double FirstPenalty = 30, PenaltyGrowth = 2.5, LargestPenalty = 1e7;
    private const int MostRounds = 24, StepsPerRound = 25;
    private const double Nudge = 1e-7, LeastGain = 1e-6, LeastDamping = 1e-6, MostDamping = 1e12;

    /// <summary>On the diagonal, this keeps an unknown from moving.</summary>
    private const double Pinned = 1e30;

    private readonly double[] multipliers = new double[stages * ranges.Length];
    private readonly BandMatrix matrix = new((stages + 1) * block, (2 * block) - 1);
    private double penalty = FirstPenalty, damping = 1;

    public delegate void Stage(ReadOnlySpan<double> twoBlocks, Span<double> values);

    /// <summary>A local minimum and its cost, or null if the ranges could not be met to the tolerance.</summary>
    public (double[] Point, double Cost)? Solve(double[] x, IReadOnlyList<int> pinned, double tolerance, CancellationToken cancel)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            cancel.ThrowIfCancellationRequested();
            for (int step = 0; step < StepsPerRound && Descend(x, pinned) is { } next; step++)
            {
                x = next;
            }

            if (UpdateMultipliers(x) is var (violation, cost) && violation <= tolerance)
            {
                return (x, cost);
            }

            penalty = Math.Min(penalty * PenaltyGrowth, LargestPenalty);
        }

        return null;
    }

    /// <summary>A cost itself, and for a range how far v + multiplier/penalty lies outside it.</summary>
    private double Residual(int k, int row, double value)
    {
        double shifted = value + (multipliers[(k * ranges.Length) + row] / penalty);
        return ranges[row] is { } range ? shifted - range.Clamp(shifted) : value;
    }

    private double Weight(int row) => ranges[row] is null ? 1 : penalty;

    private double Merit(double[] x)
    {
        Span<double> values = stackalloc double[ranges.Length];
        double sum = 0;
        for (int k = 0; k < stages; k++)
        {
            stage(x.AsSpan(k * block, 2 * block), values);
            for (int row = 0; row < values.Length; row++)
            {
                double residual = Residual(k, row, values[row]);
                sum += Weight(row) * residual * residual;
            }
        }

        return sum;
    }

    private (double Violation, double Cost) UpdateMultipliers(double[] x)
    {
        Span<double> values = stackalloc double[ranges.Length];
        double violation = 0, cost = 0;
        for (int k = 0; k < stages; k++)
        {
            stage(x.AsSpan(k * block, 2 * block), values);
            for (int row = 0; row < values.Length; row++)
            {
                if (ranges[row] is { } range)
                {
                    violation = Math.Max(violation, Math.Abs(values[row] - range.Clamp(values[row])));
                    multipliers[(k * ranges.Length) + row] = penalty * Residual(k, row, values[row]);
                }
                else
                {
                    cost += values[row] * values[row];
                }
            }
        }

        return (violation, cost);
    }

    /// <summary>A better point, or null if there is none worth the step.</summary>
    private double[]? Descend(double[] x, IReadOnlyList<int> pinned)
    {
        double merit = Merit(x);
        double[] direction = NormalEquations(x);
        for (int i = 0; i < x.Length; i++)
        {
            matrix[i, i] += damping;
        }

        foreach (int index in pinned)
        {
            matrix[index, index] = Pinned;
        }

        if (!matrix.Factor())
        {
            return null;
        }

        // A shorter step along the same direction costs far less than a new direction. The damping follows what was needed.
        matrix.Solve(direction);
        for (double share = 1; share > Nudge; share /= 3)
        {
            double[] next = [.. x.Zip(direction, (value, change) => value + (share * change))];
            if (merit - Merit(next) is > 0 and var gain)
            {
                damping = Math.Clamp(share == 1 ? damping / 3 : damping * 2, LeastDamping, MostDamping);
                return gain > LeastGain * share * merit ? next : null;
            }
        }

        return null;
    }

    /// <summary>Puts JᵀJ in the matrix and returns −Jᵀr, with the Jacobian J from differences.</summary>
    private double[] NormalEquations(double[] x)
    {
        int width = 2 * block, rows = ranges.Length;
        double[] right = new double[x.Length];
        Span<double> local = stackalloc double[width], values = stackalloc double[rows], nudged = stackalloc double[width * rows];
        matrix.Clear();
        for (int k = 0, offset = 0; k < stages; k++, offset += block)
        {
            x.AsSpan(offset, width).CopyTo(local);
            stage(local, values);
            for (int i = 0; i < width; i++)
            {
                local[i] += Nudge;
                stage(local, nudged.Slice(i * rows, rows));
                local[i] = x[offset + i];
            }

            for (int row = 0; row < rows; row++)
            {
                double residual = Residual(k, row, values[row]);
                bool counts = residual != 0 || ranges[row] is not { } range || range.Low == range.High;
                for (int i = 0; counts && i < width; i++)
                {
                    local[i] = (nudged[(i * rows) + row] - values[row]) / Nudge;
                    right[offset + i] -= Weight(row) * local[i] * residual;
                    for (int j = 0; local[i] != 0 && j <= i; j++)
                    {
                        matrix[offset + i, offset + j] += Weight(row) * local[i] * local[j];
                    }
                }
            }
        }

        return right;
    }
}
