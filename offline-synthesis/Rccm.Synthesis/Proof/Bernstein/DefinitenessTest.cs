using System.Numerics;
using System.Runtime.CompilerServices;
using Rccm.Synthesis.Proof.Arithmetic;

namespace Rccm.Synthesis.Proof.Bernstein;

/// <summary>
/// Decides by Cholesky's method whether coefficient matrices are positive definite, one in each vector lane. The diagonal is
/// first lowered by enough to cover the errors of the entries and the rounding of the factorisation, so a success is a proof.
/// </summary>
internal sealed class DefinitenessTest
{
    /// <summary>u = 2⁻⁵³, the largest relative error of one rounding.</summary>
    public const double Roundoff = 1.0 / (1L << 53);

    /// <summary>Far more than all that underflow can add to an entry, while entries stay below 1e100.</summary>
    public const double Underflow = 1e-200;

    private readonly BernsteinForm form;
    private readonly double[] allowances;
    private readonly Vector<double>[] factor;
    private readonly Vector<double>[] reciprocals;
    private readonly double[] lanes;

    public DefinitenessTest(BernsteinForm form)
    {
        this.form = form;
        allowances = [.. Enumerable.Range(0, form.Size).Select(row => Allowance(form, row))];
        factor = new Vector<double>[Triangle.Count(form.Size)];
        reciprocals = new Vector<double>[form.Size];
        lanes = new double[factor.Length * Vector<double>.Count];
    }

    /// <summary>
    /// The first coefficient, counting on from <paramref name="start"/> and wrapping round, that is not proved positive definite,
    /// with a direction in which it is weak. Null means that the matrix is positive definite on the whole cell.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Index, double[] Direction)? FirstDoubt(Vector<double>[] cell, int start)
    {
        for (int first = start; first < start + form.MatrixCount; first += Vector<double>.Count)
        {
            Vector<long> passed = Factor(cell, first, shift: -1);
            for (int lane = 0; lane < Vector<double>.Count; lane++)
            {
                if (passed[lane] == 0)
                {
                    return ((first + lane) % form.MatrixCount, WeakDirection(lane));
                }
            }
        }

        return null;
    }

    /// <summary>Whether vᵀ·F·v &lt; 0 for some v and for every F that lies within the errors of this coefficient.</summary>
    public bool IsSurelyIndefinite(Vector<double>[] cell, int index)
    {
        // The factorisation only suggests v. The interval sum decides.
        if (Factor(cell, index, shift: 2)[0] != 0)
        {
            return false;
        }

        double[] v = WeakDirection(0);
        Span<double> matrix = form.Matrix(cell, index);
        Interval sum = 0;
        for (int row = 0; row < form.Size; row++)
        {
            for (int column = 0; column < form.Size; column++)
            {
                int entry = Triangle.Index(row, column);
                sum += (matrix[entry] + Interval.Within(form.Errors[entry])) * v[row] * v[column];
            }
        }

        return sum.High < 0;
    }

    /// <summary>
    /// If |Δᵢⱼ| ≤ eᵢⱼ, then Δ ⪰ −diag(Σⱼ eᵢⱼ·sᵢ/sⱼ) for any positive s. Here sᵢ² bounds the diagonal, and e is the entry's error
    /// plus 2·(n + 4)·u·sᵢ·sⱼ, which covers the lowering of the diagonal and the backward error of a factorisation that runs to
    /// its end.
    /// </summary>
    private static double Allowance(BernsteinForm form, int row)
    {
        Interval Scale(int i) =>
            Math.BitIncrement(Math.Sqrt(((Interval)form.Norms[Triangle.Index(i, i)] + form.Errors[Triangle.Index(i, i)]).High));
        Interval scale = Scale(row), backward = (Interval)(2 * (form.Size + 4)) * Roundoff;
        Interval Error(int column) => form.Errors[Triangle.Index(row, column)] + backward * scale * Scale(column) + Underflow;
        return Interval.Sum(Enumerable.Range(0, form.Size).Select(column => Error(column) * scale / Scale(column))).High;
    }

    /// <summary>
    /// L·Lᵀ = F + shift·diag(allowances) for consecutive coefficients. A lane is all ones if its pivots were all positive.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector<long> Factor(Vector<double>[] cell, int first, int shift)
    {
        double[] gathered = lanes;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            Span<double> matrix = form.Matrix(cell, (first + lane) % form.MatrixCount);
            for (int entry = 0; entry < matrix.Length; entry++)
            {
                gathered[entry * Vector<double>.Count + lane] = matrix[entry];
            }
        }

        Vector<long> passed = Vector<long>.AllBitsSet;
        Vector<double>[] l = factor;
        for (int column = 0, columnStart = 0; column < form.Size; columnStart += ++column)
        {
            for (int row = column, rowStart = columnStart; row < form.Size; rowStart += ++row)
            {
                var rest = new Vector<double>(gathered, (rowStart + column) * Vector<double>.Count);
                rest += new Vector<double>(row == column ? shift * allowances[row] : 0);
                for (int k = 0; k < column; k++)
                {
                    rest -= l[rowStart + k] * l[columnStart + k];
                }

                if (row == column)
                {
                    passed &= Vector.GreaterThan(rest, Vector<double>.Zero);
                    l[rowStart + column] = Vector.SquareRoot(rest);
                    reciprocals[column] = Vector<double>.One / l[rowStart + column];
                }
                else
                {
                    l[rowStart + column] = rest * reciprocals[column];
                }
            }
        }

        return passed;
    }

    /// <summary>
    /// If pivot k is the first to fail, then v with vₖ = 1 and (Lᵀ·v)ᵢ = 0 for i &lt; k has that pivot as its vᵀ·F·v.
    /// </summary>
    private double[] WeakDirection(int lane)
    {
        double L(int row, int column) => factor[Triangle.Index(row, column)][lane];
        int failed = Enumerable.Range(0, form.Size).First(k => !(L(k, k) > 0));
        double[] v = new double[form.Size];
        v[failed] = 1;
        for (int i = failed - 1; i >= 0; i--)
        {
            for (int k = i + 1; k <= failed; k++)
            {
                v[i] -= L(k, i) * v[k] / L(i, i);
            }
        }

        return v;
    }
}
