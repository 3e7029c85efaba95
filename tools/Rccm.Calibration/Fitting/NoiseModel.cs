using MathNet.Numerics.LinearAlgebra;

namespace Rccm.Calibration.Fitting;

/// <summary>An autoregressive model of one flight's errors. What it cannot predict of them are their innovations.</summary>
internal sealed class NoiseModel
{
    /// <summary>
    /// White noise of this share of the errors' power is assumed besides. Without it a log with no noise would be fitted only at
    /// the highest frequencies, where the models are least true.
    /// </summary>
    private const double WhiteShare = 1e-3;

    /// <summary>Keeps the equations solvable for errors that are all zero.</summary>
    private const double LeastPower = 1e-30;

    private readonly double[] coefficients;

    /// <param name="series">Each is unbroken, and has no mean.</param>
    /// <param name="order">How many past errors a prediction uses.</param>
    public NoiseModel(IEnumerable<double[]> series, int order)
    {
        double[] covariances = new double[order + 1];
        foreach (double[] errors in series)
        {
            for (int lag = 0; lag <= order; lag++)
            {
                for (int i = lag; i < errors.Length; i++)
                {
                    covariances[lag] += errors[i] * errors[i - lag];
                }
            }
        }

        // The Yule–Walker equations.
        covariances[0] = (covariances[0] * (1 + WhiteShare)) + LeastPower;
        coefficients = order == 0 ? [] : Matrix<double>.Build.Dense(order, order, (i, k) => covariances[Math.Abs(i - k)])
            .Solve(Vector<double>.Build.Dense(covariances[1..])).ToArray();
    }

    /// <summary>The first few errors have no past, and so no innovation.</summary>
    public double[] Innovations(double[] errors)
    {
        double[] innovations = errors[Math.Min(coefficients.Length, errors.Length)..];
        for (int i = 0; i < innovations.Length; i++)
        {
            for (int k = 0; k < coefficients.Length; k++)
            {
                innovations[i] -= coefficients[k] * errors[i + coefficients.Length - 1 - k];
            }
        }

        return innovations;
    }
}
