#if !(NANOFRAMEWORK || CORTEX_M)
namespace Rccm.Control;

/// <summary>
/// A <see cref="SparseMatrix"/> laid out for vector instructions. Many of its rows have their zeros in the same places. Such rows
/// are worked four at a time, on one load of each operand.
/// </summary>
internal sealed class BandedMatrix
{
    private const int Height = 4;

    private readonly Band[] bands;

    public BandedMatrix(SparseEntry[][] entries)
    {
        int width = 0;
        foreach (SparseEntry[] row in entries)
        {
            width = row.Length > 0 ? System.Math.Max(width, row[^1].Column + 1) : width;
        }

        var rows = new double[entries.Length][];
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = new double[width];
            foreach (SparseEntry entry in entries[row])
            {
                rows[row][entry.Column] = entry.Value;
            }
        }

        bands = new Band[(rows.Length + Height - 1) / Height];
        var taken = new bool[rows.Length];
        for (int band = 0; band < bands.Length; band++)
        {
            bands[band] = Gather(rows, taken);
        }
    }

    /// <summary>product = this · vector, at every node.</summary>
    public void Multiply(Lanes[] vector, Lanes[] product)
    {
        foreach (Band band in bands)
        {
            Lanes a = default, b = default, c = default, d = default;
            Column[] columns = band.Columns;
            for (int k = 0; k < columns.Length; k++)
            {
                ref Column column = ref columns[k];
                Lanes operand = vector[column.Index];
                a = a.Plus(column.A, operand);
                b = b.Plus(column.B, operand);
                c = c.Plus(column.C, operand);
                d = d.Plus(column.D, operand);
            }

            product[band.A] = a;
            product[band.B] = b;
            product[band.C] = c;
            product[band.D] = d;
        }
    }

    /// <summary>Takes the next four rows that are most alike. If fewer are left, the last is repeated.</summary>
    private static Band Gather(double[][] matrix, bool[] taken)
    {
        var used = new bool[matrix[0].Length];
        var rows = new int[Height];
        int width = 0;
        for (int place = 0, row = 0; place < Height; place++)
        {
            rows[place] = row = Nearest(matrix, taken, used, row);
            taken[row] = true;
            for (int k = 0; k < used.Length; k++)
            {
                width += !used[k] && matrix[row][k] != 0 ? 1 : 0;
                used[k] |= matrix[row][k] != 0;
            }
        }

        var band = new Band { A = rows[0], B = rows[1], C = rows[2], D = rows[3], Columns = new Column[width] };
        for (int k = 0, next = 0; k < used.Length; k++)
        {
            if (used[k])
            {
                band.Columns[next++] = new Column
                {
                    Index = k,
                    A = matrix[band.A][k],
                    B = matrix[band.B][k],
                    C = matrix[band.C][k],
                    D = matrix[band.D][k],
                };
            }
        }

        return band;
    }

    /// <summary>The free row whose zeros differ least from those of the band so far.</summary>
    private static int Nearest(double[][] matrix, bool[] taken, bool[] used, int otherwise)
    {
        int nearest = otherwise, least = int.MaxValue;
        for (int row = 0; row < matrix.Length; row++)
        {
            int differences = 0;
            for (int k = 0; k < used.Length && !taken[row]; k++)
            {
                differences += used[k] == (matrix[row][k] != 0) ? 0 : 1;
            }

            if (!taken[row] && differences < least)
            {
                nearest = row;
                least = differences;
            }
        }

        return nearest;
    }

    /// <summary>Four rows by their numbers, and the columns in which any of them is not zero.</summary>
    private struct Band
    {
        public int A, B, C, D;
        public Column[] Columns;
    }

    private struct Column
    {
        public double A, B, C, D;
        public int Index;
    }
}
#endif
