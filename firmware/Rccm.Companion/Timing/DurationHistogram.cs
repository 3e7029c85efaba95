using System.Numerics;

namespace Rccm.Companion.Timing;

/// <summary>Quantiles of any number of durations in fixed memory. A quantile is rounded up, by less than 1.6%.</summary>
internal sealed class DurationHistogram
{
    /// <summary>Each doubling of the duration is split into 2^6 buckets.</summary>
    private const int Precision = 6;

    private readonly long[] counts = new long[(64 - Precision) << Precision];
    private long worstNanos;

    public long Count { get; private set; }

    public void Add(long nanos)
    {
        nanos = Math.Max(nanos, 0);
        int shift = Math.Max(BitOperations.Log2((ulong)nanos) - Precision, 0);
        counts[(shift << Precision) + (int)(nanos >> shift)]++;
        worstNanos = Math.Max(worstNanos, nanos);
        Count++;
    }

    public DurationSummary Summarize() =>
        new(QuantileNanos(0.5) / 1e3, QuantileNanos(0.99) / 1e3, QuantileNanos(0.999) / 1e3, worstNanos / 1e3);

    private long QuantileNanos(double share)
    {
        long remaining = (long)Math.Ceiling(share * Count);
        int bucket = 0;
        while ((remaining -= counts[bucket]) > 0)
        {
            bucket++;
        }

        int shift = Math.Max((bucket >> Precision) - 1, 0);
        long upperEdge = ((long)(bucket - (shift << Precision) + 1) << shift) - 1;
        return Math.Min(upperEdge, worstNanos);
    }
}
