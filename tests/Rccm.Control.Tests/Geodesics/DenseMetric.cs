using MathNet.Numerics.LinearAlgebra;

namespace Rccm.Control.Tests;

/// <summary>
/// The slow, plain way to evaluate a certificate and find its geodesics, which shares nothing with the onboard code.
/// </summary>
internal sealed class DenseMetric(MetricData data)
{
    private const int Steps = 24;

    private readonly int n = data.States.Length;

    /// <summary>
    /// Shoots along Hamilton's equations x′ = W·m, m′ = −½·mᵀ·(∂W/∂x)·m, with u′ = Y(x, u)·m, until the path ends at the state.
    /// </summary>
    public (double Energy, double[] Input, double[] EndMomentum) Shoot(
        double[] state, double[] reference, double[] referenceInput)
    {
        Vector<double> from = CreateVector.Dense(reference), to = CreateVector.Dense(state);
        Matrix<double> middle = Polynomial(data.W, (from + to) / 2);
        Vector<double> momentum = middle.Solve(to - from);
        for (int attempt = 0; attempt < 100; attempt++)
        {
            Vector<double> z = CreateVector.Dense([.. reference, .. momentum, .. referenceInput]);
            for (int step = 0; step < Steps; step++)
            {
                const double H = 1.0 / Steps;
                Vector<double> k1 = Flow(z), k2 = Flow(z + (H / 2 * k1)), k3 = Flow(z + (H / 2 * k2)), k4 = Flow(z + (H * k3));
                z += H / 6 * (k1 + (2 * k2) + (2 * k3) + k4);
            }

            Vector<double> miss = to - z.SubVector(0, n);
            if (miss.L2Norm() < 1e-8)
            {
                return (momentum * Polynomial(data.W, from) * momentum, z.ToArray()[(2 * n)..], z.ToArray()[n..(2 * n)]);
            }

            momentum += middle.Solve(miss);
        }

        throw new InvalidOperationException("The shooting did not converge.");
    }

    private Vector<double> Flow(Vector<double> z)
    {
        const double H = 1e-4;
        Vector<double> x = z.SubVector(0, n), m = z.SubVector(n, n), force = CreateVector.Dense<double>(n);
        foreach (int i in data.Variables)
        {
            Vector<double> nudge = CreateVector.Dense(n, j => j == i ? H : 0);
            force[i] = -(m * (Polynomial(data.W, x + nudge) - Polynomial(data.W, x - nudge)) * m) / (4 * H);
        }

        Vector<double> rate = CreateVector.Dense<double>(data.Inputs.Length);
        for (int part = 0; part < data.Y.Length; part++)
        {
            rate += (part == 0 ? 1 : z[(2 * n) + part - 1]) * (Polynomial(data.Y[part], x) * m);
        }

        return CreateVector.Dense([.. Polynomial(data.W, x) * m, .. force, .. rate]);
    }

    private Matrix<double> Polynomial(double[][] terms, Vector<double> x)
    {
        var sum = new double[terms[0].Length];
        for (int k = 0; k < terms.Length; k++)
        {
            double term = 1;
            for (int i = 0; i < data.Variables.Length; i++)
            {
                term *= Math.Pow((x[data.Variables[i]] - data.Center[i]) / data.HalfWidth[i], data.Exponents[k][i]);
            }

            for (int element = 0; element < sum.Length; element++)
            {
                sum[element] += term * terms[k][element];
            }
        }

        return CreateMatrix.Dense(n, sum.Length / n, sum).Transpose();
    }
}
