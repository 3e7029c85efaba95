using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using Rccm.Formats.Certificates;
using Rccm.Formats.Text;
using Rccm.Synthesis.Plants;

namespace Rccm.Synthesis.Design;

/// <summary>
/// The closed-form metric. In its flat coordinates ξ the plant is chains of integrators, ξ̇ = A·ξ + B·v + B_w·w, and v = K·δξ
/// is the loop's feedback, or puts every pole at −ω. For that K and μ = 1, the smallest W that meets the contraction
/// inequality solves
/// <code>⟨(A + B·K + λ/2)·W⟩ + B_w·B_wᵀ = 0,</code>
/// and λ is chosen for the smallest tube at the ends of the chains.
/// </summary>
internal sealed class FlatMetric
{
    /// <summary>W is solved for a rate this much above the stated λ, which leaves the proof room for rounding.</summary>
    private const double RateMargin = 1e-3;

    /// <summary>λ is below twice the slowest decay ω. It is searched in this range of λ/ω, and rounded to read well.</summary>
    private const double SlowestRate = 0.02, FastestRate = 1.9;
    private const int RateDecimals = 2;

    private static readonly MatrixBuilder<double> Matrices = Matrix<double>.Build;

    private readonly int size, chains;
    private readonly double decay;
    private readonly Matrix<double> gain, closedLoop, disturbance;

    private FlatMetric(MetricDesign design)
    {
        Plant plant = design.Plant;
        (size, chains) = (plant.States.Count, plant.Inputs.Count);
        int order = size / chains;

        // Without a loop, the gains are the coefficients of (s + ω)^order.
        double[] chainGains = design.Loop is { Feedback: var k }
            ? [k.X, k.Y, k.Z]
            : [.. Enumerable.Range(0, order).Select(
                i => SpecialFunctions.Binomial(order, i) * Math.Pow(design.Omega, order - i))];
        gain = Matrices.Dense(chains, size, (chain, state) => state % chains == chain ? -chainGains[state / chains] : 0);
        decay = design.Loop is null ? design.Omega : -FindRoots.Polynomial([.. chainGains, 1]).Max(pole => pole.Real);
        closedLoop = Matrices.Dense(size - chains, size, (row, column) => column == row + chains ? 1 : 0).Stack(gain);

        double[] anywhere = new double[plant.Variables.Count];
        disturbance = Matrices.Dense(size, plant.Disturbances.Count, (row, column) =>
            plant.RateOf(plant.FlatCoordinates[row]).Derivative(plant.Disturbances[column]).Evaluate(anywhere));
    }

    /// <summary>The metric as a certificate without tubes or proof. Its one term is W in ξ, and Y = K·W.</summary>
    public static Certificate Draft(MetricDesign design)
    {
        var metric = new FlatMetric(design);
        IScalarObjectiveFunction tube = ObjectiveFunction.ScalarValue(rate => metric.SquaredTube(rate * metric.decay));
        double best = GoldenSectionMinimizer.Minimum(tube, SlowestRate, FastestRate).MinimizingPoint;
        double lambda = Math.Round(best, RateDecimals) * metric.decay;
        Matrix<double> w = metric.Gramian(lambda * (1 + RateMargin));
        return design.Draft(lambda, mu: 1, design.BasisOf([new int[design.Plant.MetricVariables.Count]]), [w.ToRowArrays()]) with
        {
            Y = [(metric.gain * w).ToRowArrays()],
            Provenance = new Dictionary<string, string>
            {
                ["design"] = Path.GetFileName(design.Source),
                ["omega"] = NumberText.Exact(metric.decay),
            },
        };
    }

    private double SquaredTube(double lambda) => Gramian(lambda).SubMatrix(0, chains, 0, chains).L2Norm() / lambda;

    /// <summary>Solves the Lyapunov equation as (I ⊗ F + F ⊗ I)·vec W = −vec(B_w·B_wᵀ).</summary>
    private Matrix<double> Gramian(double lambda)
    {
        Matrix<double> identity = Matrices.DenseIdentity(size), shifted = closedLoop + lambda / 2 * identity;
        Vector<double> forcing =
            Vector<double>.Build.Dense((-disturbance.TransposeAndMultiply(disturbance)).ToColumnMajorArray());
        Vector<double> solved = (identity.KroneckerProduct(shifted) + shifted.KroneckerProduct(identity)).Solve(forcing);
        Matrix<double> w = Matrices.Dense(size, size, solved.ToArray());
        return (w + w.Transpose()) / 2;
    }
}
