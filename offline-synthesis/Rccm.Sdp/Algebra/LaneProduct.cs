using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Rccm.Sdp.Algebra;

/// <summary>The matrix product that most of a solve is spent in.</summary>
internal static class LaneProduct
{
    /// <summary>A tile of 3×4 sums and its four operands fill the sixteen vector registers of AVX2.</summary>
    private const int TileRows = 3, TileColumns = 4;

    /// <summary>product[r·columns + c] = Σ over p &lt; depth and over lanes of a[r·depth + p]·b[c·depth + p].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(
        ReadOnlySpan<Lanes> a, int rows, ReadOnlySpan<Lanes> b, int columns, int depth, Span<double> product)
    {
        // The tiles read without bounds checks, so the lengths are checked here.
        a = a[..(rows * depth)];
        b = b[..(columns * depth)];
        Span<double> tile = stackalloc double[TileRows * TileColumns];
        for (int r = 0; r < rows; r += TileRows)
        {
            int height = Math.Min(TileRows, rows - r);
            for (int c = 0; c < columns; c += TileColumns)
            {
                int width = Math.Min(TileColumns, columns - c);
                MultiplyTile(a[(r * depth)..], height, b[(c * depth)..], width, depth, tile);
                for (int i = 0; i < height; i++)
                {
                    for (int j = 0; j < width; j++)
                    {
                        product[(r + i) * columns + c + j] = tile[i * TileColumns + j];
                    }
                }
            }
        }
    }

    /// <summary>At an edge the last row or column stands in for those that are missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyTile(
        ReadOnlySpan<Lanes> a, int height, ReadOnlySpan<Lanes> b, int width, int depth, Span<double> tile)
    {
        ref Lanes a0 = ref MemoryMarshal.GetReference(a), b0 = ref MemoryMarshal.GetReference(b);
        ref Lanes a1 = ref Unsafe.Add(ref a0, Math.Min(1, height - 1) * depth), a2 = ref Unsafe.Add(ref a0, (height - 1) * depth);
        ref Lanes b1 = ref Unsafe.Add(ref b0, Math.Min(1, width - 1) * depth);
        ref Lanes b2 = ref Unsafe.Add(ref b0, Math.Min(2, width - 1) * depth), b3 = ref Unsafe.Add(ref b0, (width - 1) * depth);
        Lanes s00 = default, s01 = default, s02 = default, s03 = default;
        Lanes s10 = default, s11 = default, s12 = default, s13 = default;
        Lanes s20 = default, s21 = default, s22 = default, s23 = default;
        for (nint p = 0; p < depth; p++)
        {
            Lanes x0 = Unsafe.Add(ref a0, p), x1 = Unsafe.Add(ref a1, p), x2 = Unsafe.Add(ref a2, p);
            Accumulate(x0, x1, x2, Unsafe.Add(ref b0, p), ref s00, ref s10, ref s20);
            Accumulate(x0, x1, x2, Unsafe.Add(ref b1, p), ref s01, ref s11, ref s21);
            Accumulate(x0, x1, x2, Unsafe.Add(ref b2, p), ref s02, ref s12, ref s22);
            Accumulate(x0, x1, x2, Unsafe.Add(ref b3, p), ref s03, ref s13, ref s23);
        }

        (tile[0], tile[1], tile[2], tile[3]) = (Vector.Sum(s00), Vector.Sum(s01), Vector.Sum(s02), Vector.Sum(s03));
        (tile[4], tile[5], tile[6], tile[7]) = (Vector.Sum(s10), Vector.Sum(s11), Vector.Sum(s12), Vector.Sum(s13));
        (tile[8], tile[9], tile[10], tile[11]) = (Vector.Sum(s20), Vector.Sum(s21), Vector.Sum(s22), Vector.Sum(s23));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(Lanes x0, Lanes x1, Lanes x2, Lanes y, ref Lanes s0, ref Lanes s1, ref Lanes s2)
    {
        s0 = Vector.MultiplyAddEstimate(x0, y, s0);
        s1 = Vector.MultiplyAddEstimate(x1, y, s1);
        s2 = Vector.MultiplyAddEstimate(x2, y, s2);
    }
}
