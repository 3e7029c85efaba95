namespace Rccm.Synthesis.Proof.Arithmetic;

/// <summary>Matrices of intervals, by row and column.</summary>
internal static class IntervalMatrix
{
    /// <summary>
    /// The terms of the exponential's series, which is summed only where they fall by half or faster at the end.
    /// </summary>
    private const int Terms = 48;

    public static Interval[] Times(this Interval[] row, Interval[][] matrix)
    {
        var product = new Interval[matrix[0].Length];
        for (int i = 0; i < matrix.Length; i++)
        {
            for (int j = 0; j < product.Length && !row[i].IsZero; j++)
            {
                product[j] += row[i] * matrix[i][j];
            }
        }

        return product;
    }

    public static Interval[][] Times(this Interval[][] a, Interval[][] b) => [.. a.Select(row => row.Times(b))];

    /// <summary>No less than the largest sum of the sizes in a row.</summary>
    public static double Norm(this Interval[][] a) =>
        a.Max(row => Interval.Sum(row.Select(entry => (Interval)entry.Magnitude)).High);

    /// <summary>Holds e^(A·t) for every t in the range.</summary>
    /// <exception cref="BeyondLimitsException">A·t is too large for the series.</exception>
    public static Interval[][] Exp(Interval[][] a, Interval time)
    {
        Interval size = (Interval)a.Norm() * time.Magnitude;
        if (!(2 * size.High <= Terms))
        {
            throw new BeyondLimitsException("the loop's gains are too large");
        }

        Interval[][] power = [.. a.Select((row, i) => row.Select((_, j) => (Interval)(i == j ? 1 : 0)).ToArray())], sum = power;
        Interval weight = 1, rest = 1;
        for (int n = 1; n <= Terms; n++)
        {
            (power, weight, rest) = (power.Times(a), weight * time / n, rest * size / n);
            sum = [.. sum.Zip(power, (row, terms) => row.Zip(terms, (entry, term) => entry + weight * term).ToArray())];
        }

        // Each later term is at most half the one before, so together they are within the last.
        return [.. sum.Select(row => row.Select(entry => entry + Interval.Within(rest.High)).ToArray())];
    }
}
