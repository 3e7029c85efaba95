global using Lanes = System.Numerics.Vector<double>;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Rccm.Sdp.Algebra;

/// <summary>
/// Several small square matrices of one size, one in each lane of a SIMD vector. The blocks are too small to vectorise
/// along their rows, but there are thousands of them, so the textbook loops run on several blocks at a time.
/// </summary>
internal sealed class LaneMatrix(int size)
{
    public int Size => size;

    /// <summary>Row by row.</summary>
    public Lanes[] Cells { get; } = new Lanes[size * size];

    public ref Lanes this[int row, int column] => ref Cells[row * size + column];

    public Span<Lanes> Row(int row) => Cells.AsSpan(row * size, size);

    public void Clear() => Array.Clear(Cells);

    public void SetIdentity(double scale)
    {
        Clear();
        for (int i = 0; i < size; i++)
        {
            this[i, i] = new Lanes(scale);
        }
    }

    /// <summary>this = a + scale·b. Either may be this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetSum(LaneMatrix a, double scale, LaneMatrix b)
    {
        var factor = new Lanes(scale);
        for (int i = 0; i < Cells.Length; i++)
        {
            Cells[i] = Vector.MultiplyAddEstimate(factor, b.Cells[i], a.Cells[i]);
        }
    }

    /// <summary>this += a·b, for a symmetric b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(LaneMatrix a, LaneMatrix b)
    {
        for (int i = 0; i < size; i++)
        {
            Span<Lanes> row = Row(i), left = a.Row(i);
            for (int j = 0; j < row.Length; j++)
            {
                row[j] += Dot(left, b.Row(j));
            }
        }
    }

    /// <summary>this = (this + thisᵀ)/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Symmetrize()
    {
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < i; j++)
            {
                this[i, j] = this[j, i] = 0.5 * (this[i, j] + this[j, i]);
            }
        }
    }

    /// <summary>The sum over all lanes of trace(thisᵀ·other).</summary>
    public double Inner(LaneMatrix other) => Vector.Sum(Dot(Cells, other.Cells));

    /// <summary>Replaces the lower triangle with the Cholesky factor. False unless every lane is positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFactor()
    {
        for (int j = 0; j < size; j++)
        {
            Span<Lanes> done = Row(j)[..j];
            Lanes pivot = this[j, j] - Dot(done, done);
            if (!Vector.GreaterThanAll(pivot, Lanes.Zero))
            {
                return false;
            }

            this[j, j] = Vector.SquareRoot(pivot);
            Lanes reciprocal = Lanes.One / this[j, j];
            for (int i = j + 1; i < size; i++)
            {
                this[i, j] = (this[i, j] - Dot(done, Row(i))) * reciprocal;
            }
        }

        return true;
    }

    /// <summary>this = (L·Lᵀ)⁻¹, for the L that <see cref="TryFactor"/> left in the argument, which is overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetInverse(LaneMatrix factor)
    {
        // The upper triangle of the factor becomes U = L⁻ᵀ, a column at a time.
        for (int i = 0; i < size; i++)
        {
            Lanes reciprocal = Lanes.One / factor[i, i];
            for (int j = 0; j < i; j++)
            {
                factor[j, i] = -Dot(factor.Row(j)[j..i], factor.Row(i)[j..i]) * reciprocal;
            }

            factor[i, i] = reciprocal;
        }

        // this = U·Uᵀ
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                this[i, j] = this[j, i] = Dot(factor.Row(i)[i..], factor.Row(j)[i..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Dot(ReadOnlySpan<Lanes> a, ReadOnlySpan<Lanes> b)
    {
        Lanes sum = Lanes.Zero;
        b = b[..a.Length];
        for (int k = 0; k < a.Length; k++)
        {
            sum = Vector.MultiplyAddEstimate(a[k], b[k], sum);
        }

        return sum;
    }
}
