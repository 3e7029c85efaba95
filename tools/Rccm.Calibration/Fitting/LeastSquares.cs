using MathNet.Numerics.LinearAlgebra;

namespace Rccm.Calibration.Fitting;

/// <summary>
/// Bounded Gauss–Newton with a weak prior. Residuals of a flight are far from independent, so the uncertainty does not come
/// from their size: it is how far the answer moves when each block of the log in turn is left out (a jackknife).
/// </summary>
internal sealed class LeastSquares
{
    private const int MostIterations = 40;
    private const int MostHalvings = 8;

    /// <summary>The step of a numerical derivative, and the change at which the search ends, as shares of a spread.</summary>
    private const double Nudge = 1e-5, Settled = 1e-3;

    /// <summary>What a block is worth against the prior.</summary>
    private const double MeasurementsPerBlock = 10;

    /// <summary>Keeps the weight finite for a log with no noise at all.</summary>
    private const double LeastMeanSquare = 1e-10;

    private readonly Unknown[] unknowns;
    private readonly Func<double[], double[]> residuals;
    private readonly int[] blocks;
    private readonly Matrix<double> prior;
    private Matrix<double>? covariance;
    private double[] values;
    private double weight;

    /// <param name="unknowns">What is fitted.</param>
    /// <param name="residuals">Model minus measurement, in order of time, for given values of the unknowns.</param>
    /// <param name="blocks">The lengths of the runs of residuals within which errors are taken to be related.</param>
    /// <param name="from">Where the search starts, if not at the guesses.</param>
    public LeastSquares(Unknown[] unknowns, Func<double[], double[]> residuals, int[] blocks, double[]? from = null)
    {
        (this.unknowns, this.residuals, this.blocks) = (unknowns, residuals, blocks);
        values = from ?? [.. unknowns.Select(unknown => Math.Clamp(unknown.Guess, unknown.Least, unknown.Most))];
        prior = Matrix<double>.Build.DenseOfDiagonalArray(
            [.. unknowns.Select(unknown => 1 / (unknown.Spread * unknown.Spread))]);
        int steps = 0;
        while (steps < MostIterations && Improve())
        {
            steps++;
        }
    }

    public double[] Values => values;

    public Estimate this[int index] => Of(values => values[index]);

    /// <summary>Any smooth function of the unknowns.</summary>
    public Estimate Of(Func<double[], double> quantity)
    {
        double value = quantity(values);
        Vector<double> slope = Vector<double>.Build.Dense(values.Length, k => (quantity(Nudged(k)) - value) / NudgeOf(k));
        covariance ??= Jackknife();
        return new Estimate(value, 2 * Math.Sqrt(Math.Max(0, slope * covariance * slope)));
    }

    private double NudgeOf(int k) => Nudge * unknowns[k].Spread;

    private double[] Nudged(int k) => [.. values.Select((value, i) => i == k ? value + NudgeOf(k) : value)];

    private Vector<double> FromGuess(double[] values) =>
        Vector<double>.Build.Dense(values.Length, k => values[k] - unknowns[k].Guess);

    private double Cost(double[] values, double[] residuals) =>
        (weight * residuals.Sum(each => each * each)) + (FromGuess(values) * prior * FromGuess(values));

    private (Matrix<double> Jacobian, Vector<double> Residuals) Linearize()
    {
        Vector<double> residuals = Vector<double>.Build.Dense(this.residuals(values));
        double meanSquare = Math.Max(residuals * residuals / residuals.Count, LeastMeanSquare);
        weight = 1 / (meanSquare * Math.Max(blocks.Average() / MeasurementsPerBlock, 1));
        IEnumerable<Vector<double>> columns = unknowns.Select((unknown, k) => unknown.Least == unknown.Most
            ? Vector<double>.Build.Dense(residuals.Count)
            : (Vector<double>.Build.Dense(this.residuals(Nudged(k))) - residuals) / NudgeOf(k));
        return (Matrix<double>.Build.DenseOfColumnVectors(columns), residuals);
    }

    private bool Improve()
    {
        (Matrix<double> jacobian, Vector<double> residuals) = Linearize();
        Vector<double> gradient = (weight * jacobian.TransposeThisAndMultiply(residuals)) + (prior * FromGuess(values));
        Vector<double> step = StepWithinBounds((weight * jacobian.TransposeThisAndMultiply(jacobian)) + prior, gradient);
        double cost = Cost(values, residuals.AsArray());
        for (int halvings = 0; halvings < MostHalvings; halvings++, step /= 2)
        {
            double[] tried = [.. unknowns.Select((unknown, k) => Math.Clamp(values[k] + step[k], unknown.Least, unknown.Most))];
            if (Cost(tried, this.residuals(tried)) < cost)
            {
                bool moved = unknowns.Where((unknown, k) => Math.Abs(tried[k] - values[k]) > Settled * unknown.Spread).Any();
                values = tried;
                return moved;
            }
        }

        return false;
    }

    /// <summary>An unknown that presses against its bound is held there, and the others are solved for.</summary>
    private Vector<double> StepWithinBounds(Matrix<double> hessian, Vector<double> gradient)
    {
        for (int k = 0; k < values.Length; k++)
        {
            if ((values[k] <= unknowns[k].Least && gradient[k] > 0) || (values[k] >= unknowns[k].Most && gradient[k] < 0))
            {
                hessian.ClearRow(k);
                hessian.ClearColumn(k);
                (hessian[k, k], gradient[k]) = (1, 0);
            }
        }

        return -hessian.Solve(gradient);
    }

    private Matrix<double> Jackknife()
    {
        (Matrix<double> jacobian, Vector<double> residuals) = Linearize();
        Matrix<double> hessian = (weight * jacobian.TransposeThisAndMultiply(jacobian)) + prior;

        // H⁻¹·P·H⁻¹ is the part of the answer that is still the guess. Leaving block b out moves it by (H − H_b)⁻¹·g_b.
        Matrix<double> covariance = hessian.Inverse() * prior * hessian.Inverse();
        int start = 0;
        foreach (int length in blocks)
        {
            Matrix<double> rows = jacobian.SubMatrix(start, length, 0, values.Length);
            Vector<double> shift = (hessian - (weight * rows.TransposeThisAndMultiply(rows)))
                .Solve(weight * rows.TransposeThisAndMultiply(residuals.SubVector(start, length)));
            covariance += shift.OuterProduct(shift);
            start += length;
        }

        return covariance;
    }
}
