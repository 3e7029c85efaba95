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

    private readonly Unknown[] _unknowns;
    private readonly Func<double[], double[]> _residuals;
    private readonly int _blockLength;
    private readonly Matrix<double> _prior;
    private readonly Matrix<double> _covariance;
    private double[] _values;
    private double _weight;

    /// <param name="unknowns">What is fitted.</param>
    /// <param name="residuals">Model minus measurement, in order of time, for given values of the unknowns.</param>
    /// <param name="blockLength">The number of residuals over which errors are taken to be related.</param>
    public LeastSquares(Unknown[] unknowns, Func<double[], double[]> residuals, int blockLength)
    {
        (_unknowns, _residuals, _blockLength) = (unknowns, residuals, blockLength);
        _values = [.. unknowns.Select(unknown => Math.Clamp(unknown.Guess, unknown.Least, unknown.Most))];
        _prior = Matrix<double>.Build.DenseOfDiagonalArray(
            [.. unknowns.Select(unknown => 1 / (unknown.Spread * unknown.Spread))]);
        int steps = 0;
        while (steps < MostIterations && Improve())
        {
            steps++;
        }

        _covariance = Jackknife();
    }

    public double MeanSquare { get; private set; }

    public Estimate this[int index] => Of(values => values[index]);

    /// <summary>Any smooth function of the unknowns.</summary>
    public Estimate Of(Func<double[], double> quantity)
    {
        double value = quantity(_values);
        Vector<double> slope = Vector<double>.Build.Dense(_values.Length, k => (quantity(Nudged(k)) - value) / NudgeOf(k));
        return new Estimate(value, 2 * Math.Sqrt(Math.Max(0, slope * _covariance * slope)));
    }

    private double NudgeOf(int k) => Nudge * _unknowns[k].Spread;

    private double[] Nudged(int k) => [.. _values.Select((value, i) => i == k ? value + NudgeOf(k) : value)];

    private Vector<double> FromGuess(double[] values) =>
        Vector<double>.Build.Dense(values.Length, k => values[k] - _unknowns[k].Guess);

    private double Cost(double[] values, double[] residuals) =>
        (_weight * residuals.Sum(each => each * each)) + (FromGuess(values) * _prior * FromGuess(values));

    private (Matrix<double> Jacobian, Vector<double> Residuals) Linearize()
    {
        Vector<double> residuals = Vector<double>.Build.Dense(_residuals(_values));
        MeanSquare = residuals * residuals / residuals.Count;
        _weight = 1 / (Math.Max(MeanSquare, LeastMeanSquare) * _blockLength / MeasurementsPerBlock);
        IEnumerable<Vector<double>> columns =
            _values.Select((_, k) => (Vector<double>.Build.Dense(_residuals(Nudged(k))) - residuals) / NudgeOf(k));
        return (Matrix<double>.Build.DenseOfColumnVectors(columns), residuals);
    }

    private bool Improve()
    {
        (Matrix<double> jacobian, Vector<double> residuals) = Linearize();
        Vector<double> gradient = (_weight * jacobian.TransposeThisAndMultiply(residuals)) + (_prior * FromGuess(_values));
        Vector<double> step = StepWithinBounds((_weight * jacobian.TransposeThisAndMultiply(jacobian)) + _prior, gradient);
        double cost = Cost(_values, residuals.AsArray());
        for (int halvings = 0; halvings < MostHalvings; halvings++, step /= 2)
        {
            double[] tried = [.. _unknowns.Select((unknown, k) => Math.Clamp(_values[k] + step[k], unknown.Least, unknown.Most))];
            if (Cost(tried, _residuals(tried)) < cost)
            {
                bool moved = _unknowns.Where((unknown, k) => Math.Abs(tried[k] - _values[k]) > Settled * unknown.Spread).Any();
                _values = tried;
                return moved;
            }
        }

        return false;
    }

    /// <summary>An unknown that presses against its bound is held there, and the others are solved for.</summary>
    private Vector<double> StepWithinBounds(Matrix<double> hessian, Vector<double> gradient)
    {
        for (int k = 0; k < _values.Length; k++)
        {
            if ((_values[k] <= _unknowns[k].Least && gradient[k] > 0) || (_values[k] >= _unknowns[k].Most && gradient[k] < 0))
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
        Matrix<double> hessian = (_weight * jacobian.TransposeThisAndMultiply(jacobian)) + _prior;

        // H⁻¹·P·H⁻¹ is the part of the answer that is still the guess. Leaving block b out moves it by (H − H_b)⁻¹·g_b.
        Matrix<double> covariance = hessian.Inverse() * _prior * hessian.Inverse();
        for (int start = 0; start < residuals.Count; start += _blockLength)
        {
            int length = Math.Min(_blockLength, residuals.Count - start);
            Matrix<double> rows = jacobian.SubMatrix(start, length, 0, _values.Length);
            Vector<double> shift = (hessian - (_weight * rows.TransposeThisAndMultiply(rows)))
                .Solve(_weight * rows.TransposeThisAndMultiply(residuals.SubVector(start, length)));
            covariance += shift.OuterProduct(shift);
        }

        return covariance;
    }
}
