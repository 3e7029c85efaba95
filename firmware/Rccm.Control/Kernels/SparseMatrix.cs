namespace Rccm.Control;

/// <summary>An element of a row that is not zero.</summary>
internal struct SparseEntry
{
    public double Value;
    public int Column;

    /// <summary>Those of a whole row, in the order of their columns.</summary>
    public static SparseEntry[] Of(double[] row)
    {
        int count = 0;
        foreach (double value in row)
        {
            count += value != 0 ? 1 : 0;
        }

        var entries = new SparseEntry[count];
        for (int column = 0, next = 0; next < count; column++)
        {
            if (row[column] != 0)
            {
                entries[next++] = new SparseEntry { Value = row[column], Column = column };
            }
        }

        return entries;
    }
}

/// <summary>
/// A constant matrix without its zeros. A vehicle's mirror symmetries make three quarters of a metric's coefficients zero.
/// It is never held whole on a microcontroller, where nothing that has been allocated is freed.
/// </summary>
internal sealed class SparseMatrix
{
#if NANOFRAMEWORK || CORTEX_M
    public SparseMatrix(SparseEntry[][] rows) => Rows = rows;

    /// <summary>product = this · vector, at every node. One row's sums fill half of the sixteen registers.</summary>
    public void Multiply(Lanes[] vector, Lanes[] product)
    {
        SparseEntry[][] rows = Rows;
        for (int row = 0; row < rows.Length; row++)
        {
            product[row] = Lanes.Combine(rows[row], vector);
        }
    }
#else
    private readonly BandedMatrix banded;

    public SparseMatrix(SparseEntry[][] rows) => (Rows, banded) = (rows, new BandedMatrix(rows));

    /// <summary>product = this · vector, at every node.</summary>
    public void Multiply(Lanes[] vector, Lanes[] product) => banded.Multiply(vector, product);
#endif

    public SparseEntry[][] Rows { get; }
}
