using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Rccm.Synthesis.Proof.Arithmetic;

namespace Rccm.Synthesis.Proof.Bernstein;

/// <summary>
/// A symmetric matrix of polynomials in the Bernstein basis. On a cell, the matrix is a convex combination of its coefficient
/// matrices, and at each corner it equals one of them. Along an axis of degree 1 the coefficients are the values at the two ends,
/// so such axes are never halved: each choice of their ends is a face, which is a problem of its own.
/// </summary>
/// <remarks>
/// A cell's coefficients lie one triangle after another, each padded to whole vectors, with the first curved axis fastest.
/// </remarks>
internal sealed class BernsteinForm
{
    /// <summary>How often a cell may be halved, over all axes together. The bound on rounding counts on it.</summary>
    public const int MostHalvings = 48;

    /// <summary>Up to here every binomial coefficient is exact in a double.</summary>
    private const int HighestDegree = 50;
    private const int MostAffineAxes = 10, MostNumbersInCell = 1 << 20;

    /// <summary>Far enough from overflow for the analysis of rounding to hold.</summary>
    private const double LargestEntry = 1e100;

    private readonly Polynomial[] entries;
    private readonly int[] strides;
    private readonly int vectorsPerMatrix;

    public BernsteinForm(int size, Func<int, int, Polynomial> entry)
    {
        Size = size;
        entries = Triangle.Of(size, entry);
        Powers[] powers = [default, .. entries.SelectMany(polynomial => polynomial.Terms.Keys).Distinct()];
        int[] degrees = [.. Enumerable.Range(0, Powers.MostAxes).Select(axis => powers.Max(each => each[axis]))];
        AffineAxes = [.. Enumerable.Range(0, degrees.Length).Where(axis => degrees[axis] == 1)];
        CurvedAxes = [.. Enumerable.Range(0, degrees.Length).Where(axis => degrees[axis] > 1)];
        Degrees = [.. CurvedAxes.Select(axis => degrees[axis])];
        Norms = [.. entries.Select(polynomial => polynomial.Norm)];
        CheckLimits();

        strides = [.. Degrees.Select((_, axis) => Degrees[..axis].Aggregate(1, (stride, degree) => stride * (degree + 1)))];
        MatrixCount = Degrees.Aggregate(1, (count, degree) => count * (degree + 1));
        vectorsPerMatrix = (entries.Length + Vector<double>.Count - 1) / Vector<double>.Count;
        Errors = [.. entries.Zip(Norms, ErrorOf)];
    }

    public int Size { get; }

    /// <summary>
    /// The axes of the box in which the degree is 1. Bit k of a face says whether axis k of these is at its high end.
    /// </summary>
    public int[] AffineAxes { get; }

    /// <summary>The axes of the box in which the degree is higher. Other members count axes among these.</summary>
    public int[] CurvedAxes { get; }

    public int[] Degrees { get; }

    public int FaceCount => 1 << AffineAxes.Length;

    /// <summary>The coefficient matrices of one cell.</summary>
    public int MatrixCount { get; }

    /// <summary>For each entry, a bound on its exact coefficients on every cell.</summary>
    public double[] Norms { get; }

    /// <summary>For each entry, how far the true function can be from the polynomial that a cell's numbers stand for.</summary>
    public double[] Errors { get; }

    public Vector<double>[] NewCell() => new Vector<double>[MatrixCount * vectorsPerMatrix];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Matrix(Vector<double>[] cell, int index) =>
        MemoryMarshal.Cast<Vector<double>, double>(cell.AsSpan(index * vectorsPerMatrix, vectorsPerMatrix))[..entries.Length];

    /// <summary>Where a coefficient stands along an axis, from 0 to the degree.</summary>
    public int Place(int index, int axis) => index / strides[axis] % (Degrees[axis] + 1);

    /// <summary>The coefficient that stands at another place along one axis.</summary>
    public int Moved(int index, int axis, int place) => index + (place - Place(index, axis)) * strides[axis];

    /// <summary>The coefficient at a corner. Bit k says whether axis k is at its high end.</summary>
    public int Corner(int corner) => Degrees.Select((degree, axis) => (corner >> axis & 1) * degree * strides[axis]).Sum();

    /// <summary>The cell that is a whole face.</summary>
    public Vector<double>[] Face(int face)
    {
        Vector<double>[] cell = NewCell();
        for (int entry = 0; entry < entries.Length; entry++)
        {
            foreach ((Powers powers, Interval coefficient) in entries[entry].Terms)
            {
                int index = 0, sign = 1;
                for (int axis = 0; axis < CurvedAxes.Length; axis++)
                {
                    index += powers[CurvedAxes[axis]] * strides[axis];
                }

                for (int axis = 0; axis < AffineAxes.Length; axis++)
                {
                    sign *= powers[AffineAxes[axis]] == 1 && (face >> axis & 1) == 0 ? -1 : 1;
                }

                Matrix(cell, index)[entry] += sign * coefficient.Middle;
            }
        }

        for (int axis = 0; axis < Degrees.Length; axis++)
        {
            ChangeBasis(cell, axis);
        }

        return cell;
    }

    /// <summary>
    /// De Casteljau's averages. The lower half goes to <paramref name="lower"/>, and the cell becomes the upper half.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Halve(Vector<double>[] cell, int axis, Vector<double>[] lower)
    {
        int degree = Degrees[axis], step = strides[axis] * vectorsPerMatrix;
        Span<Vector<double>> line = stackalloc Vector<double>[degree + 1];
        for (int block = 0; block < cell.Length; block += step * line.Length)
        {
            for (int start = block; start < block + step; start++)
            {
                // After place k is taken in, line[r] is the r-fold average that ends at k.
                for (int k = 0; k <= degree; k++)
                {
                    Vector<double> average = cell[start + k * step];
                    foreach (ref Vector<double> earlier in line[..k])
                    {
                        (earlier, average) = (average, (earlier + average) * 0.5);
                    }

                    lower[start + k * step] = line[k] = average;
                }

                for (int k = 0; k <= degree; k++)
                {
                    cell[start + k * step] = line[degree - k];
                }
            }
        }
    }

    /// <summary>
    /// Coefficient i of tᵏ on [−1, 1] is Σⱼ (−1)ᵏ⁻ʲ·C(i, j)·C(n − i, k − j) / C(n, k), which is at most 1 in size.
    /// </summary>
    private static double[] PowersInBernsteinBasis(int degree)
    {
        var binomials = new long[degree + 1, degree + 1];
        for (int n = 0; n <= degree; n++)
        {
            for (int k = 0; k <= n; k++)
            {
                binomials[n, k] = k == 0 ? 1 : binomials[n - 1, k - 1] + binomials[n - 1, k];
            }
        }

        long Numerator(int i, int k) =>
            Enumerable.Range(0, k + 1).Sum(j => ((k - j) % 2 == 0 ? 1 : -1) * binomials[i, j] * binomials[degree - i, k - j]);
        IEnumerable<int> places = Enumerable.Range(0, degree + 1);
        return [.. places.SelectMany(i => places.Select(k => (double)Numerator(i, k) / binomials[degree, k]))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChangeBasis(Vector<double>[] cell, int axis)
    {
        int length = Degrees[axis] + 1, step = strides[axis] * vectorsPerMatrix;
        double[] weights = PowersInBernsteinBasis(Degrees[axis]);
        Span<Vector<double>> line = stackalloc Vector<double>[length];
        for (int block = 0; block < cell.Length; block += step * length)
        {
            for (int start = block; start < block + step; start++)
            {
                for (int k = 0; k < length; k++)
                {
                    line[k] = cell[start + k * step];
                }

                for (int i = 0; i < length; i++)
                {
                    Vector<double> sum = default;
                    for (int k = 0; k < length; k++)
                    {
                        sum += line[k] * weights[i * length + k];
                    }

                    cell[start + i * step] = sum;
                }
            }
        }
    }

    /// <summary>
    /// The widths of the coefficients, plus the rounding here. Every number in a cell is Σ aₖ·cₖ with |aₖ| ≤ 1, and no cₖ passes
    /// through more than r roundings on its way, so the error is below 2·r·u·Σ|cₖ|.
    /// </summary>
    private double ErrorOf(Polynomial entry, double norm)
    {
        int roundings = FaceCount + Degrees.Sum(degree => degree + 2) + MostHalvings * Degrees.DefaultIfEmpty().Max();
        Interval widths = Interval.Sum(entry.Terms.Values.Select(coefficient => (Interval)coefficient.Radius));
        return (widths + (Interval)(2 * roundings) * DefinitenessTest.Roundoff * norm + DefinitenessTest.Underflow).High;
    }

    private void CheckLimits()
    {
        if (!Norms.All(norm => norm < LargestEntry))
        {
            throw new BeyondLimitsException("its numbers overflow");
        }

        double numbers = Degrees.Aggregate((double)entries.Length, (count, degree) => count * (degree + 1));
        if (Degrees.Any(degree => degree > HighestDegree) || AffineAxes.Length > MostAffineAxes || numbers > MostNumbersInCell)
        {
            throw new BeyondLimitsException(
                $"it passes a limit of the prover: degree {HighestDegree}, {MostAffineAxes} affine variables, "
                + $"{MostNumbersInCell} coefficients");
        }
    }
}
