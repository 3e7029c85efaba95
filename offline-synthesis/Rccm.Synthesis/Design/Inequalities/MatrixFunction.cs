using Rccm.Sdp;
using Rccm.Synthesis.Design.Polynomials;
using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Design.Inequalities;

/// <summary>A symmetric <see cref="AffineMatrix"/>, made ready to be evaluated at many points.</summary>
internal sealed class MatrixFunction
{
    private readonly Addend[] addends;
    private readonly Expression[] factors;
    private readonly (int Addend, int Factor, double Scale)[] parts;

    public MatrixFunction(AffineMatrix matrix)
    {
        Size = matrix.Rows;
        Cell[] lower = [.. matrix.Cells.Where(cell => cell.Addend.Row >= cell.Addend.Column)];
        addends = [.. lower.Select(cell => cell.Addend).Distinct()];
        factors = [.. lower.Select(cell => cell.Factor).DistinctBy(factor => factor.ToString())];
        string[] names = [.. factors.Select(factor => factor.ToString())];
        parts = [.. lower.Select(cell => (addends.IndexOf(cell.Addend), names.IndexOf(cell.Factor.ToString()), cell.Scale))];
    }

    public int Size { get; }

    public IReadOnlyList<Addend> Addends => addends;

    /// <summary>The distinct expressions in its coefficients.</summary>
    public IReadOnlyList<Expression> Factors => factors;

    /// <summary>The coefficient of each addend at a point.</summary>
    public double[] CoefficientsAt(double[] point)
    {
        Span<double> values = stackalloc double[factors.Length];
        for (int i = 0; i < factors.Length; i++)
        {
            values[i] = factors[i].Evaluate(point);
        }

        double[] coefficients = new double[addends.Length];
        foreach ((int addend, int factor, double scale) in parts)
        {
            coefficients[addend] += scale * values[factor];
        }

        return coefficients;
    }

    /// <summary>The lower triangle, in a row-major square, at a point with these basis values.</summary>
    public double[] ValueAt(double[] point, double[][] basis, double[] solution)
    {
        double[] coefficients = CoefficientsAt(point), value = new double[Size * Size];
        for (int i = 0; i < addends.Length; i++)
        {
            (int row, int column, Field? unknown, int channel) = addends[i];
            value[row * Size + column] += coefficients[i] * (unknown?.ValueAt(solution, basis[channel]) ?? 1);
        }

        return value;
    }
}
