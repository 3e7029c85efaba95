namespace Rccm.Planning.Numerics;

/// <summary>
/// A symmetric positive definite band matrix, solved by Cholesky's method in time that is linear in its size. The method's
/// accuracy does not depend on how the unknowns are scaled, so metres may stand beside metres per second cubed.
/// </summary>
/// <param name="size">The number of rows.</param>
/// <param name="reach">How far from the diagonal an entry may lie.</param>
internal sealed class BandMatrix(int size, int reach)
{
    private readonly double[] lower = new double[size * (reach + 1)];

    /// <summary>An entry on or below the diagonal.</summary>
    public ref double this[int row, int column] => ref lower[((row + 1) * reach) + column];

    public void Clear() => Array.Clear(lower);

    /// <summary>Replaces A by L, with A = L·Lᵀ. False if A is not positive definite to working precision.</summary>
    public bool Factor()
    {
        for (int row = 0; row < size; row++)
        {
            int first = Math.Max(0, row - reach);
            for (int column = first; column <= row; column++)
            {
                double rest = this[row, column];
                for (int k = first; k < column; k++)
                {
                    rest -= this[row, k] * this[column, k];
                }

                if (column == row && !(rest > 0 && double.IsFinite(rest)))
                {
                    return false;
                }

                this[row, column] = column == row ? Math.Sqrt(rest) : rest / this[column, column];
            }
        }

        return true;
    }

    /// <summary>Replaces b by A⁻¹·b, after <see cref="Factor"/>.</summary>
    public void Solve(Span<double> b)
    {
        for (int row = 0; row < size; row++)
        {
            for (int k = Math.Max(0, row - reach); k < row; k++)
            {
                b[row] -= this[row, k] * b[k];
            }

            b[row] /= this[row, row];
        }

        for (int row = size - 1; row >= 0; row--)
        {
            b[row] /= this[row, row];
            for (int k = Math.Max(0, row - reach); k < row; k++)
            {
                b[k] -= this[row, k] * b[row];
            }
        }
    }

    /// <summary>The same for the three axes at once.</summary>
    public void Solve(Vec3[] b)
    {
        double[] x = new double[size], y = new double[size], z = new double[size];
        for (int row = 0; row < size; row++)
        {
            (x[row], y[row], z[row]) = (b[row].X, b[row].Y, b[row].Z);
        }

        Solve(x);
        Solve(y);
        Solve(z);
        for (int row = 0; row < size; row++)
        {
            b[row] = new Vec3(x[row], y[row], z[row]);
        }
    }
}
