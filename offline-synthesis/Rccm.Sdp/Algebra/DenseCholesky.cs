using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Rccm.Sdp.Algebra;

/// <summary>Solves with a symmetric matrix that is positive semidefinite up to rounding.</summary>
internal static class DenseCholesky
{
    /// <summary>
    /// A pivot that has cancelled to this share of its diagonal entry is rounding noise: the unknown repeats earlier ones.
    /// It gets an infinite pivot, which holds it still for one step.
    /// </summary>
    private const double SmallestPivot = 1e-15;

    /// <summary>Replaces the lower triangle of a row-major matrix with its factor L.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Factor(Span<double> matrix, int size)
    {
        for (int i = 0; i < size; i++)
        {
            Span<double> row = matrix.Slice(i * size, size);
            SolveLower(matrix, size, row[..i]);
            double pivot = row[i] - Dot(row[..i], row);
            row[i] = pivot > SmallestPivot * Math.Abs(row[i]) ? Math.Sqrt(pivot) : double.PositiveInfinity;
        }
    }

    /// <summary>Whether a factor shows its matrix to be positive definite.</summary>
    public static bool IsDefinite(ReadOnlySpan<double> factor, int size)
    {
        for (int i = 0; i < size; i++)
        {
            if (!double.IsFinite(factor[i * size + i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Replaces b with the solution of L·Lᵀ·x = b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(ReadOnlySpan<double> factor, Span<double> b)
    {
        int size = b.Length;
        SolveLower(factor, size, b);
        for (int i = size - 1; i >= 0; i--)
        {
            ReadOnlySpan<double> row = factor.Slice(i * size, size);
            double x = b[i] /= row[i];
            for (int j = 0; j < i; j++)
            {
                b[j] -= row[j] * x;
            }
        }
    }

    /// <summary>The inner product of a with the start of b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Lanes> left = MemoryMarshal.Cast<double, Lanes>(a), right = MemoryMarshal.Cast<double, Lanes>(b);
        Lanes even = Lanes.Zero, odd = Lanes.Zero;
        int p = 0;
        for (; p + 1 < left.Length; p += 2)
        {
            even = Vector.MultiplyAddEstimate(left[p], right[p], even);
            odd = Vector.MultiplyAddEstimate(left[p + 1], right[p + 1], odd);
        }

        double sum = Vector.Sum(even + odd);
        for (int k = p * Lanes.Count; k < a.Length; k++)
        {
            sum += a[k] * b[k];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SolveLower(ReadOnlySpan<double> factor, int size, Span<double> b)
    {
        for (int j = 0; j < b.Length; j++)
        {
            ReadOnlySpan<double> row = factor.Slice(j * size, size);
            b[j] = (b[j] - Dot(b[..j], row)) / row[j];
        }
    }
}
