using MathNet.Numerics.LinearAlgebra;
using Rccm.Formats.Certificates;
using Rccm.Synthesis.Plants;
using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Tests.Proof;

/// <summary>
/// Judges a certificate at points, by another route than the prover's: in the metric M = W⁻¹ with the gain K = Y·M, on the
/// plant's own states, with the library's sine and with every derivative by finite differences.
/// </summary>
internal sealed class Sampler(Certificate certificate)
{
    /// <summary>The error of the finite differences, as a share of a claim.</summary>
    public const double Noise = 1e-5;

    private const double Step = 1e-5;

    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    private readonly Plant plant = PlantCatalog.Find(certificate.PlantName, certificate.PlantParameters)!;
    private readonly Dictionary<(Expression, Variable), Expression> slopes = [];
    private Expression[]? jerk;

    private bool IsCcm => certificate.Method == CertificateMethod.Ccm;

    /// <summary>Points of the envelope, in which each variable is at an end half of the time.</summary>
    public IEnumerable<double[]> Points(int count, int seed)
    {
        var random = new Random(seed);
        double Draw(Variable variable) => certificate.Envelope.TryGetValue(variable.Name, out Bounds range)
            ? double.Lerp(range.Low, range.High, Math.Clamp(2 * random.NextDouble() - 0.5, 0, 1))
            : 0;
        return [.. Enumerable.Range(0, count).Select(_ => plant.Variables.Select(Draw).ToArray())];
    }

    /// <summary>
    /// For each inequality, by the prover's name for it, the share by which it holds here. It is negative if it fails.
    /// </summary>
    public Dictionary<string, double> Margins(double[] at)
    {
        double[] point =
            [.. plant.Variables.Select(variable => IsCcm && plant.Disturbances.Contains(variable) ? 0 : at[variable.Index])];
        Matrix<double> w = Polynomial(certificate.W, point);
        Dictionary<string, double> margins = new() { ["W > 0"] = Eigenvalues(w).Min() / w.L2Norm() };
        if (margins["W > 0"] <= 0)
        {
            return margins;
        }

        Matrix<double> metric = Metric(point), root = metric.Cholesky().Factor.Inverse().Transpose();
        Matrix<double> gain = Gain(point), push = metric * Jacobian(plant.Dynamics, plant.Disturbances, point);
        double lambda = certificate.Lambda, mu = certificate.Mu!.Value;
        margins["contraction"] = ContractionMargin(point, metric, gain, push);
        if (IsCcm)
        {
            margins["disturbance gain"] = 1 - Math.Pow(root.TransposeThisAndMultiply(push).L2Norm(), 2) / (lambda * mu);
        }

        Matrix<double> reach = root.Stack(gain * root);
        foreach (Output output in plant.Outputs.Where(output => certificate.Tubes.ContainsKey(output.Name)))
        {
            double norm = Build.DenseOfRowVectors(output.Variables.Select(variable => reach.Row(variable.Index))).L2Norm();
            margins[$"tube {output.Name}"] = 1 - norm * Math.Sqrt(mu / lambda) / certificate.Tubes[output.Name];
        }

        return margins;
    }

    private static IEnumerable<double> Eigenvalues(Matrix<double> symmetric) =>
        ((symmetric + symmetric.Transpose()) / 2).Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real);

    private static Matrix<double> Jacobian(
        IReadOnlyList<Expression> functions, IReadOnlyList<Variable> variables, double[] point) =>
        Build.DenseOfColumnArrays(variables.Select(variable =>
        {
            double[] ahead = [.. point], behind = [.. point];
            (ahead[variable.Index], behind[variable.Index]) = (point[variable.Index] + Step, point[variable.Index] - Step);
            return functions.Select(function => (function.Evaluate(ahead) - function.Evaluate(behind)) / (2 * Step)).ToArray();
        }));

    /// <summary>
    /// Ṁ + ⟨M·(A + B·K)⟩ + λ·M + M·B_w·B_wᵀ·M/μ ⪯ 0, or for a CCM the same at 2λ on the δx for which Bᵀ·M·δx = 0.
    /// </summary>
    private double ContractionMargin(double[] point, Matrix<double> metric, Matrix<double> gain, Matrix<double> push)
    {
        Matrix<double> b = Jacobian(plant.Dynamics, plant.Inputs, point), a = Jacobian(plant.Dynamics, plant.States, point);
        double[] velocity =
            [.. plant.Variables.Select(v => v.Index < plant.States.Count ? plant.Dynamics[v.Index].Evaluate(point) : 0)];
        double dt = Step * (certificate.Method == CertificateMethod.Flat ? 3 : 0.1);
        Matrix<double> MetricAfter(double time) => Metric([.. point.Zip(velocity, (x, rate) => x + time * rate)]);
        Matrix<double> loop = metric * (a + b * gain);
        Matrix<double> rise = (MetricAfter(dt) - MetricAfter(-dt)) / (2 * dt) + loop + loop.Transpose();
        rise = IsCcm ? rise / 2 : rise + push.TransposeAndMultiply(push) / certificate.Mu!.Value;

        Matrix<double> span = certificate.Y is null
            ? Build.DenseOfColumnVectors(metric.Inverse().EnumerateColumns().Where((_, state) => b.Row(state).L2Norm() == 0))
            : Build.DenseIdentity(plant.States.Count);
        Matrix<double> unit = span * span.TransposeThisAndMultiply(metric * span).Cholesky().Factor.Inverse().Transpose();
        return -Eigenvalues(unit.TransposeThisAndMultiply(rise * unit)).Max() / certificate.Lambda - 1;
    }

    private Matrix<double> Chart(double[] point) => certificate.Method == CertificateMethod.Flat
        ? Build.DenseOfRows(plant.FlatCoordinates.Select(xi => plant.States.Select(state => Slope(xi, state).Evaluate(point))))
        : Build.DenseIdentity(plant.States.Count);

    /// <summary>The chart is differenced once more for Ṁ, so its own derivative has to be exact.</summary>
    private Expression Slope(Expression xi, Variable state) =>
        slopes.TryGetValue((xi, state), out Expression? slope) ? slope : slopes[(xi, state)] = xi.Derivative(state);

    private Matrix<double> Metric(double[] point) =>
        Chart(point) is var chart ? chart.TransposeThisAndMultiply(Polynomial(certificate.W, point).Solve(chart)) : chart;

    private Matrix<double> Gain(double[] point)
    {
        if (certificate.Y is null)
        {
            return Build.Dense(plant.Inputs.Count, plant.States.Count);
        }

        Matrix<double> y = (certificate.YU ?? []).Select((terms, i) => point[plant.Inputs[i].Index] * Polynomial(terms, point))
            .Aggregate(Polynomial(certificate.Y, point), (sum, part) => sum + part);
        Matrix<double> gain = y * Polynomial(certificate.W, point).Solve(Chart(point));
        if (certificate.Method != CertificateMethod.Flat)
        {
            return gain;
        }

        jerk ??= [.. plant.FlatCoordinates.TakeLast(plant.Inputs.Count).Select(plant.RateOf)];
        return Jacobian(jerk, plant.Inputs, point).Solve(gain - Jacobian(jerk, plant.States, point));
    }

    private Matrix<double> Polynomial(double[][][] terms, double[] point)
    {
        Basis basis = certificate.Basis;
        double[] scaled = [.. basis.Variables
            .Select((name, i) => (point[plant.FindVariable(name)!.Index] - basis.Center[i]) / basis.HalfWidth[i])];
        double[] values = [.. basis.Exponents
            .Select(powers => scaled.Zip(powers, (x, power) => Math.Pow(x, power)).Aggregate(1.0, (a, b) => a * b))];
        return Build.Dense(terms[0].Length, terms[0][0].Length, (i, j) =>
        {
            double sum = 0;
            for (int k = 0; k < values.Length; k++)
            {
                sum += values[k] * terms[k][i][j];
            }

            return sum;
        });
    }
}
