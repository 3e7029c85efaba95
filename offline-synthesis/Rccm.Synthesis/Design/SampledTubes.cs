using MathNet.Numerics.LinearAlgebra;
using Rccm.Formats.Certificates;
using Rccm.Synthesis.Plants;
using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Design;

/// <summary>Tubes √(μ·γ/λ) with γ taken as the largest value on a grid. They are estimates, and the certificate says so.</summary>
internal static class SampledTubes
{
    private const int Steps = 8;
    private const double Allowance = 1.005;

    public static Certificate Of(MetricDesign design, Certificate draft)
    {
        Plant plant = design.Plant;
        int n = plant.States.Count, m = plant.Inputs.Count;
        bool flat = draft.Method == CertificateMethod.Flat;
        Expression[][] chart = Expression.Jacobian(plant.FlatCoordinates, plant.States);
        Expression[] command = [.. plant.FlatCoordinates.TakeLast(m).Select(plant.RateOf)];
        Expression[][] byState = Expression.Jacobian(command, plant.States), byInput = Expression.Jacobian(command, plant.Inputs);
        Output[] outputs = [.. plant.Outputs.Where(output => draft.Y is not null || output.Variables.All(v => v.Index < n))];
        Dictionary<string, double> gains = outputs.ToDictionary(output => output.Name, _ => 0.0);
        double push = 0;
        foreach (double[] point in Points(design))
        {
            Matrix<double> At(Expression[][] rows) => Matrix<double>.Build.Dense(rows.Length, rows[0].Length, (i, j) => rows[i][j].Evaluate(point));
            Matrix<double> Sum(double[][][] terms) => terms.Select((term, k) => Matrix<double>.Build.DenseOfRowArrays(term) * plant.MetricVariables
                .Select((v, i) => Math.Pow((point[v.Index] - draft.Basis.Center[i]) / draft.Basis.HalfWidth[i], draft.Basis.Exponents[k][i]))
                .Aggregate((a, b) => a * b)).Aggregate((a, b) => a + b);
            Matrix<double> root = Sum(draft.W).Cholesky().Factor;
            Matrix<double> y = draft.Y is null ? Matrix<double>.Build.Dense(m, n) : Sum(draft.Y);
            y = (draft.YU ?? []).Select((terms, i) => point[n + i] * Sum(terms)).Aggregate(y, (a, b) => a + b);
            Matrix<double> dx = flat ? At(chart).Solve(root) : root, du = y * root.Inverse().Transpose();
            Matrix<double> reach = dx.Stack(flat ? At(byInput).Solve(du - At(byState) * dx) : du);
            push = Math.Max(push, root.Solve(At(plant.Bw)).L2Norm());
            foreach (Output output in outputs)
            {
                double gain = Matrix<double>.Build.DenseOfRowVectors(output.Variables.Select(v => reach.Row(v.Index))).L2Norm();
                gains[output.Name] = Math.Max(gains[output.Name], gain);
            }
        }

        foreach ((int level, string name) in plant.FlatTubes.Index().Where(_ => flat))
        {
            Matrix<double> root = Matrix<double>.Build.DenseOfRowArrays(draft.W[0]).Cholesky().Factor;
            Matrix<double> command2 = Matrix<double>.Build.DenseOfRowArrays(draft.Y![0]) * root.Inverse().Transpose();
            gains[name] = root.Stack(command2).SubMatrix(level * m, m, 0, n).L2Norm();
        }

        double lambda = flat ? draft.Lambda : draft.Lambda / Allowance, mu = (draft.Mu ?? push * push / lambda) * Allowance;
        return draft with { Lambda = lambda, Mu = mu, Tubes = gains.ToDictionary(gain => gain.Key, gain => gain.Value * Math.Sqrt(mu / lambda)) };
    }

    private static IEnumerable<double[]> Points(MetricDesign design) =>
        design.Plant.Variables.Aggregate<Variable, IEnumerable<double[]>>([[]], (shorter, variable) =>
        {
            int steps = design.Plant.MetricVariables.Contains(variable) ? Steps : 1;
            IEnumerable<double> values = design.Envelope.TryGetValue(variable, out Bounds bounds)
                ? Enumerable.Range(0, steps + 1).Select(i => double.Lerp(bounds.Low, bounds.High, (double)i / steps))
                : [0];
            return shorter.SelectMany(point => values.Select(value => (double[])[.. point, value]));
        });
}
