using Rccm.Sdp;
using Rccm.Sdp.Algebra;
using Rccm.Synthesis.Design.Polynomials;

namespace Rccm.Synthesis.Design.Inequalities;

/// <summary>F(x, u, w) ⪰ 0, wanted at every point of the envelope.</summary>
/// <param name="matrix">F.</param>
/// <param name="yardstick">A positive definite N that says what a large violation is.</param>
/// <param name="monomials">The basis of the unknowns in both.</param>
internal sealed class Inequality(AffineMatrix matrix, AffineMatrix yardstick, Monomials monomials)
{
    /// <summary>The range in which violations are measured, and the halvings of it, in the logarithm, that measure one.</summary>
    private const double SmallestViolation = 1e-4, LargestViolation = 100;
    private const int Bisections = 11;

    private readonly MatrixFunction measure = new(yardstick);

    public MatrixFunction Matrix { get; } = new(matrix);

    public BlockSet At(IEnumerable<double[]> points) => new(
        Matrix.Size, Matrix.Addends, [.. points.Select(point => new Block(Matrix.CoefficientsAt(point), monomials.At(point)))]);

    /// <summary>The least t for which F + t·N ⪰ 0 at a point, or 0 if the inequality holds there.</summary>
    public double Violation(double[] point, double[] solution)
    {
        double[][] basis = monomials.At(point);
        double[] value = Matrix.ValueAt(point, basis, solution), unit = measure.ValueAt(point, basis, solution);
        if (Holds(value, SmallestViolation, unit))
        {
            return 0;
        }

        (double fails, double holds) = (SmallestViolation, LargestViolation);
        for (int i = 0; i < Bisections; i++)
        {
            double middle = Math.Sqrt(fails * holds);
            (fails, holds) = Holds(value, middle, unit) ? (fails, middle) : (middle, holds);
        }

        return holds;
    }

    private bool Holds(double[] value, double shift, double[] unit)
    {
        Span<double> shifted = stackalloc double[value.Length];
        for (int i = 0; i < value.Length; i++)
        {
            shifted[i] = value[i] + shift * unit[i];
        }

        DenseCholesky.Factor(shifted, Matrix.Size);
        return DenseCholesky.IsDefinite(shifted, Matrix.Size);
    }
}
