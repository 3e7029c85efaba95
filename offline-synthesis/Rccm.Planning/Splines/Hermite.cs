namespace Rccm.Planning.Splines;

/// <summary>
/// The polynomial of degree 7 that is given by its eight "ends": position, velocity, acceleration and jerk at its start, and
/// then at its finish. Of all curves with those ends it has the least snap. Pieces that share their ends join smoothly however
/// those were computed, so no error of a solver can open a gap.
/// </summary>
internal static class Hermite
{
    /// <summary>Derivatives at one end, from position to jerk.</summary>
    public const int Orders = 4;

    public const int Ends = 2 * Orders;

    /// <summary>Row a holds, by power of s from 0 to 1, the polynomial whose end a is 1 and whose other ends are 0.</summary>
    private static readonly double[][] Basis =
    [
        [1, 0, 0, 0, -35, 84, -70, 20],
        [0, 1, 0, 0, -20, 45, -36, 10],
        [0, 0, 0.5, 0, -5, 10, -7.5, 2],
        [0, 0, 0, 1.0 / 6, -2.0 / 3, 1, -2.0 / 3, 1.0 / 6],
        [0, 0, 0, 0, 35, -84, 70, -20],
        [0, 0, 0, 0, -15, 39, -34, 10],
        [0, 0, 0, 0, 2.5, -7, 6.5, -2],
        [0, 0, 0, 0, -1.0 / 6, 0.5, -0.5, 1.0 / 6],
    ];

    /// <summary>∫ Bₐ⁗·B_b⁗ ds, by rows.</summary>
    private static readonly double[] UnitSnap =
    [
        .. from a in Basis
           from b in Basis
           select (from k in Enumerable.Range(Orders, Orders)
                   from l in Enumerable.Range(Orders, Orders)
                   select a[k] * b[l] * Falling(k, Orders) * Falling(l, Orders) / (k + l - 7)).Sum(),
    ];

    /// <summary>The power of the duration in entry (a, b) of <see cref="SnapMatrix"/>.</summary>
    public static int SnapPower(int a, int b) => (a % Orders) + (b % Orders) - 7;

    /// <summary>K, by rows, such that ∫|snap|² dt = Σ Kₐ_b·endsₐ·ends_b.</summary>
    public static void SnapMatrix(double duration, Span<double> matrix)
    {
        Span<double> inverse = stackalloc double[Ends];
        inverse[0] = 1;
        for (int k = 1; k < Ends; k++)
        {
            inverse[k] = inverse[k - 1] / duration;
        }

        for (int entry = 0; entry < Ends * Ends; entry++)
        {
            matrix[entry] = UnitSnap[entry] * inverse[-SnapPower(entry / Ends, entry % Ends)];
        }
    }

    /// <summary>The derivative of this order of basis polynomial a, at s.</summary>
    public static double Value(int a, int order, double s)
    {
        double sum = 0;
        for (int k = Ends - 1; k >= order; k--)
        {
            sum = (sum * s) + (Basis[a][k] * Falling(k, order));
        }

        return sum;
    }

    public static TrajectoryPiece Piece(ReadOnlySpan<Vec3> ends, double duration)
    {
        double[] north = new double[Ends], east = new double[Ends], down = new double[Ends];
        for (int k = 0; k < Ends; k++)
        {
            // Measured from the start, so that a short piece far from the origin keeps its digits.
            Vec3 term = k == 0 ? ends[0] : Vec3.Zero;
            for (int a = 1; a < Ends; a++)
            {
                term = term.Plus(Basis[a][k] * Math.Pow(duration, (a % Orders) - k), a == Orders ? ends[a] - ends[0] : ends[a]);
            }

            (north[k], east[k], down[k]) = (term.X, term.Y, term.Z);
        }

        return new TrajectoryPiece(duration, north, east, down, []);
    }

    /// <summary>k·(k − 1)·…, with this many factors.</summary>
    private static double Falling(int k, int factors) => factors == 0 ? 1 : k * Falling(k - 1, factors - 1);
}
