namespace Rccm.Reports.Charts;

/// <summary>Thins a long series for drawing without losing a peak: a single tick outside the tube must still show.</summary>
internal static class Thinning
{
    /// <summary>
    /// The indices to draw, in order: the two ends, and each bucket's least value, greatest value and first gap.
    /// </summary>
    public static IEnumerable<int> KeepExtremes(IReadOnlyList<double> values, int buckets)
    {
        IEnumerable<int> all = Enumerable.Range(0, values.Count);
        if (values.Count <= 2 * buckets)
        {
            return all;
        }

        IEnumerable<int> Extremes(int[] bucket)
        {
            int[] finite = [.. bucket.Where(i => double.IsFinite(values[i]))];
            IEnumerable<int> gap = bucket.Except(finite).Take(1);
            return finite.Length == 0 ? gap : [.. gap, finite.MinBy(i => values[i]), finite.MaxBy(i => values[i])];
        }

        return all.Chunk((values.Count / buckets) + 1).SelectMany(Extremes).Union([0, values.Count - 1]).Order();
    }
}
