using Rccm.Planning.Geometry;
using Rccm.Planning.Numerics;
using static Rccm.Planning.Splines.Hermite;

namespace Rccm.Planning.Imports;

/// <summary>
/// The spline that makes ∫|p − samples|² dt + ∫|snap|² dt / ω⁸ least. It follows what is slower than ω and drops what is
/// faster, such as the rounding of the samples, which differentiation would otherwise turn into wild rates.
/// </summary>
internal sealed class SampleFit
{
    /// <summary>Knots are at least this many radians of ω apart.</summary>
    private const double KnotSpacing = 3;

    /// <summary>How much more a given end weighs than all else that bears on it.</summary>
    private const double PinWeight = 1e9;

    private readonly double[] times;
    private readonly double bandwidth;

    /// <summary>The samples at which pieces meet.</summary>
    private readonly List<int> knots = [0];

    /// <param name="times">At least two, increasing.</param>
    /// <param name="bandwidth">ω, in rad/s.</param>
    public SampleFit(double[] times, double bandwidth)
    {
        (this.times, this.bandwidth) = (times, bandwidth);
        double spacing = KnotSpacing / bandwidth;
        for (int i = 1; i < times.Length; i++)
        {
            if (i == times.Length - 1 || (times[i] - times[knots[^1]] >= spacing && times[^1] - times[i] >= spacing / 2))
            {
                knots.Add(i);
            }
        }
    }

    /// <summary>The pieces, or null if the samples are too unevenly spread for this ω.</summary>
    /// <param name="values">One for each time.</param>
    /// <param name="first">Derivatives to have at the start, from the position up, as far as they are known.</param>
    /// <param name="last">The same at the end.</param>
    public TrajectoryPiece[]? Fit(Vec3[] values, Vec3[] first, Vec3[] last)
    {
        var matrix = new BandMatrix(Orders * knots.Count, Ends - 1);
        var states = new Vec3[Orders * knots.Count];
        for (int piece = 0; piece < knots.Count - 1; piece++)
        {
            AddPiece(piece, values, matrix, states);
        }

        foreach ((int row, Vec3 value) in first.Index()
            .Concat(last.Select((value, order) => (states.Length - Orders + order, value))))
        {
            double weight = PinWeight * matrix[row, row];
            matrix[row, row] += weight;
            states[row] = states[row].Plus(weight, value);
        }

        if (!matrix.Factor())
        {
            return null;
        }

        matrix.Solve(states);
        return states.All(state => state.Length < Extent.Huge)
            ? [.. Enumerable.Range(0, knots.Count - 1)
                .Select(piece => Piece(states.AsSpan(Orders * piece, Ends), Duration(piece)))]
            : null;
    }

    /// <summary>The sample that the pieces miss by most, and by how much.</summary>
    public (int Sample, double Error) Worst(TrajectoryPiece[] pieces, Vec3[] values) => pieces
        .SelectMany((piece, index) => Enumerable.Range(knots[index], knots[index + 1] - knots[index] + 1)
            .Select(i => (Sample: i, Error: piece.Sample(times[i] - times[knots[index]]).PositionNed.DistanceTo(values[i]))))
        .MaxBy(miss => miss.Error);

    private double Duration(int piece) => times[knots[piece + 1]] - times[knots[piece]];

    private void AddPiece(int piece, Vec3[] values, BandMatrix matrix, Vec3[] right)
    {
        (int from, int to, int offset, double t) = (knots[piece], knots[piece + 1], Orders * piece, Duration(piece));
        Span<double> block = stackalloc double[Ends * Ends], row = stackalloc double[Ends];
        SnapMatrix(t, block);
        double smoothing = Math.Pow(bandwidth, -8);
        foreach (ref double entry in block)
        {
            entry *= smoothing;
        }

        for (int i = from; i <= to; i++)
        {
            double weight = (times[Math.Min(i + 1, to)] - times[Math.Max(i - 1, from)]) / 2;
            for (int a = 0; a < Ends; a++)
            {
                row[a] = Value(a, 0, (times[i] - times[from]) / t) * Math.Pow(t, a % Orders);
                right[offset + a] = right[offset + a].Plus(weight * row[a], values[i]);
                for (int b = 0; b <= a; b++)
                {
                    block[(a * Ends) + b] += weight * row[a] * row[b];
                }
            }
        }

        for (int a = 0; a < Ends; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                matrix[offset + a, offset + b] += block[(a * Ends) + b];
            }
        }
    }
}
