using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Rccm.Formats.Certificates;
using Rccm.Synthesis.Plants.Symbolic;
using Rccm.Synthesis.Proof.Claims;

namespace Rccm.Synthesis.Analysis;

/// <summary>
/// A certificate's matrices at one point, in ordinary floating point. Samples suggest claims, and only the prover accepts them.
/// W must be positive definite at the point. With W = L·Lᵀ, matrices are carried into the frame where the metric is the identity.
/// </summary>
internal sealed class Sample(Subject subject, double[] point)
{
    private static readonly MatrixBuilder<double> Matrices = Matrix<double>.Build;

    private readonly Certificate certificate = subject.Certificate;

    public double[] Point => point;

    /// <summary>The eigenvalues of W.</summary>
    public IEnumerable<double> Spectrum => Eigenvalues(W);

    /// <summary>The largest singular value of B_w.</summary>
    public double DisturbanceNorm => At(subject.System.Bw).L2Norm();

    /// <summary>The largest eigenvalue of B_wᵀ·W⁻¹·B_w.</summary>
    public double DisturbanceGain => SquaredNorm(Push.Transpose());

    private Matrix<double> W => field ??= Combined(certificate.W);

    private Matrix<double> Y => field ??= certificate.Y is null
        ? Matrices.Dense(subject.Plant.Inputs.Count, subject.States)
        : (certificate.YU ?? []).Zip(subject.Plant.Inputs)
            .Aggregate(Combined(certificate.Y), (sum, each) => sum + point[each.Second.Index] * Combined(each.First));

    /// <summary>L⁻¹.</summary>
    private Matrix<double> Whitener => field ??= W.Cholesky().Factor.Inverse();

    /// <summary>L⁻¹·B_w.</summary>
    private Matrix<double> Push => field ??= Whitener * At(subject.System.Bw);

    /// <summary>[W; Y]·L⁻ᵀ, which maps the unit ball onto the (δx, δu) of unit energy.</summary>
    private Matrix<double> Reach => field ??= W.Stack(Y).TransposeAndMultiply(Whitener);

    /// <summary>L⁻¹·(Ẇ − ⟨A·W + B·Y⟩)·L⁻ᵀ on the states that must contract.</summary>
    private Matrix<double> Decay => field ??= WhitenedDecay();

    private Evd<double> Modes => field ??= Decay.Evd(Symmetricity.Symmetric);

    /// <summary>The largest λ at which the contraction inequality holds here with this μ, which may be infinite.</summary>
    public double Rate(double mu) =>
        subject.IsNominal ? Eigenvalues(Decay).Min() / 2 : Eigenvalues(Decay - Push.TransposeAndMultiply(Push) / mu).Min();

    /// <summary>
    /// The least μ at which an RCCM's contraction inequality holds here, for a λ below <see cref="Rate"/> of infinity.
    /// </summary>
    public double LeastMu(double lambda)
    {
        // With Decay = Q·Λ·Qᵀ, that is the squared norm of (Λ − λ)^(−1/2)·Qᵀ·L⁻¹·B_w.
        Matrix<double> modal = Push.TransposeThisAndMultiply(Modes.EigenVectors);
        return SquaredNorm(modal.MapIndexed((_, mode, push) => push / Math.Sqrt(Modes.EigenValues[mode].Real - lambda)));
    }

    /// <summary>γ: the largest |δz|² for a δx of unit energy.</summary>
    public double SquaredGain(TubeOutput output) => SquaredNorm(At(output.Rows) * Reach / output.Divisor.Evaluate(point));

    private static IEnumerable<double> Eigenvalues(Matrix<double> symmetric) => symmetric.ForAll(double.IsFinite)
        ? symmetric.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real)
        : [double.NaN];

    private static double SquaredNorm(Matrix<double> wide) =>
        wide.TransposeAndMultiply(wide) is var square && square.RowCount == 1 ? square[0, 0] : Eigenvalues(square).Max();

    private Matrix<double> WhitenedDecay()
    {
        Matrix<double> loop = At(subject.System.A) * W + At(subject.System.B) * Y, decay = -loop - loop.Transpose();
        foreach ((int along, Variable variable) in subject.BasisVariables.Index())
        {
            decay += subject.Plant.Dynamics[variable.Index].Evaluate(point) * Combined(certificate.W, along);
        }

        IReadOnlyList<int> kept = subject.Contracting;
        Matrix<double> Part(Matrix<double> whole) => Matrices.Dense(kept.Count, kept.Count, (i, j) => whole[kept[i], kept[j]]);
        Matrix<double> whitener = subject.HasGain ? Whitener : Part(W).Cholesky().Factor.Inverse();
        return (whitener * Part(decay)).TransposeAndMultiply(whitener);
    }

    private Matrix<double> At(Expression[][] rows) =>
        Matrices.Dense(rows.Length, rows[0].Length, (i, j) => rows[i][j].Evaluate(point));

    /// <summary>Σ termₖ·coefficients[k], or its derivative along one basis variable.</summary>
    private Matrix<double> Combined(double[][][] coefficients, int along = -1)
    {
        int rows = coefficients[0].Length, columns = coefficients[0][0].Length;
        double[] byColumns = new double[rows * columns];
        for (int k = 0; k < coefficients.Length; k++)
        {
            double term = Term(certificate.Basis.Exponents[k], along);
            for (int i = 0; i < rows && term != 0; i++)
            {
                double[] row = coefficients[k][i];
                for (int j = 0; j < row.Length; j++)
                {
                    byColumns[j * rows + i] += term * row[j];
                }
            }
        }

        return Matrices.Dense(rows, columns, byColumns);
    }

    private double Term(int[] powers, int along)
    {
        Basis basis = certificate.Basis;
        double product = along < 0 ? 1 : powers[along] / basis.HalfWidth[along];
        for (int v = 0; v < powers.Length; v++)
        {
            double scaled = (point[subject.BasisVariables[v].Index] - basis.Center[v]) / basis.HalfWidth[v];
            for (int times = v == along ? 1 : 0; times < powers[v]; times++)
            {
                product *= scaled;
            }
        }

        return product;
    }
}
