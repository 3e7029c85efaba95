using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Rccm.Calibration.Fitting;

/// <summary>An autoregressive model of one flight's errors. What it cannot predict of them are their innovations.</summary>
internal sealed class NoiseModel
{
    /// <summary>
    /// White noise of this share of the errors' power is assumed besides. Without it a log with no noise would be fitted only at
    /// the highest frequencies, where the models are least true.
    /// </summary>
    private const double WhiteShare = 1e-3;

    /// <summary>The median size of a normal variable, in standard deviations.</summary>
    private const double MedianSize = 0.6745;

    private readonly double[] coefficients;
    private readonly double deviation = 1;

    /// <param name="series">Each is unbroken, and has no mean.</param>
    /// <param name="order">How many past errors a prediction uses.</param>
    public NoiseModel(IReadOnlyList<double[]> series, int order)
    {
        // The Yule–Walker equations.
        double[] covariances =
            [.. Enumerable.Range(0, order + 1).Select(lag => series.Sum(x => x.Skip(lag).Zip(x, (a, b) => a * b).Sum()))];
        covariances[0] = (covariances[0] * (1 + WhiteShare)) + 1e-30;
        coefficients = order == 0 ? [] : Matrix<double>.Build.Dense(order, order, (i, k) => covariances[Math.Abs(i - k)])
            .Solve(Vector<double>.Build.Dense(covariances[1..])).ToArray();
        double[] sizes = [.. series.SelectMany(Innovations).Select(Math.Abs)];
        deviation = sizes.Length > 0 ? Math.Max(sizes.Median() / MedianSize, 1e-9) : 1;
    }

    /// <summary>In standard deviations. The first few errors have no past, and so no innovation.</summary>
    public double[] Innovations(double[] errors)
    {
        double[] innovations = new double[Math.Max(errors.Length - coefficients.Length, 0)];
        for (int i = 0; i < innovations.Length; i++)
        {
            double left = errors[i + coefficients.Length];
            for (int k = 0; k < coefficients.Length; k++)
            {
                left -= coefficients[k] * errors[i + coefficients.Length - 1 - k];
            }

            innovations[i] = left / deviation;
        }

        return innovations;
    }
}
