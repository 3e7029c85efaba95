namespace Rccm.Control;

/// <summary>
/// A constant matrix without its zeros, stored row by row. A vehicle's mirror symmetries make three quarters of a metric's
/// coefficients zero, and this is where that is turned into speed.
/// </summary>
internal sealed class SparseMatrix
{
    /// <summary>Where each row ends in <see cref="Columns"/> and <see cref="Values"/>.</summary>
    public readonly int[] RowEnds;
    public readonly int[] Columns;
    public readonly double[] Values;

    public SparseMatrix(double[][] rows)
    {
        int count = 0;
        foreach (double[] row in rows)
        {
            foreach (double value in row)
            {
                count += value == 0 ? 0 : 1;
            }
        }

        RowEnds = new int[rows.Length];
        Columns = new int[count];
        Values = new double[count];
        for (int row = 0, next = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < rows[row].Length; column++)
            {
                if (rows[row][column] != 0)
                {
                    Columns[next] = column;
                    Values[next++] = rows[row][column];
                }
            }

            RowEnds[row] = next;
        }
    }

    /// <summary>product = this · vector, at every node.</summary>
    public void Multiply(Lanes[] vector, Lanes[] product)
    {
        int[] ends = RowEnds, columns = Columns;
        double[] values = Values;
        for (int row = 0, next = 0; row < ends.Length; row++)
        {
            Lanes sum = default;
            for (int end = ends[row]; next < end; next++)
            {
                sum = sum.Plus(values[next], vector[columns[next]]);
            }

            product[row] = sum;
        }
    }
}
