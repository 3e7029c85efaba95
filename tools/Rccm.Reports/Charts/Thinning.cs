namespace Rccm.Reports.Charts;

/// <summary>
/// Thins a series of any length as it goes by, without losing a peak: a single tick outside the tube must still show. It keeps
/// the two ends, and each bucket's least value, greatest value and first gap. Whenever the buckets run out, they merge in pairs.
/// </summary>
/// <param name="mostBuckets">An even number.</param>
internal sealed class Thinning<T>(int mostBuckets)
{
    private readonly List<Bucket> buckets = [];
    private Sample first, last;
    private long count, width = 1;

    /// <summary>The most items that are kept, however many are added.</summary>
    public int Capacity => (3 * mostBuckets) + 2;

    /// <summary>In the order in which they were added.</summary>
    public IEnumerable<T> Kept => count == 0
        ? []
        : buckets.SelectMany(bucket => new[] { bucket.Least, bucket.Greatest, bucket.Gap }).OfType<Sample>().Concat([first, last])
            .DistinctBy(sample => sample.Index).OrderBy(sample => sample.Index).Select(sample => sample.Item);

    /// <summary>A value that is not finite is a gap.</summary>
    public void Add(in T item, double value)
    {
        if (count == mostBuckets * width)
        {
            MergePairs();
        }

        if (count == buckets.Count * width)
        {
            buckets.Add(new Bucket());
        }

        last = new Sample(count++, value, item);
        first = count == 1 ? last : first;
        buckets[^1].Add(last);
    }

    private void MergePairs()
    {
        for (int i = 0; i < mostBuckets / 2; i++)
        {
            buckets[i] = buckets[2 * i].With(buckets[(2 * i) + 1]);
        }

        buckets.RemoveRange(mostBuckets / 2, mostBuckets / 2);
        width *= 2;
    }

    private readonly record struct Sample(long Index, double Value, T Item);

    private sealed class Bucket
    {
        public Sample? Least { get; private set; }

        public Sample? Greatest { get; private set; }

        public Sample? Gap { get; private set; }

        public void Add(in Sample sample)
        {
            if (!double.IsFinite(sample.Value))
            {
                Gap ??= sample;
                return;
            }

            Least = Least?.Value <= sample.Value ? Least : sample;
            Greatest = Greatest?.Value >= sample.Value ? Greatest : sample;
        }

        public Bucket With(Bucket later)
        {
            foreach (Sample sample in new[] { later.Least, later.Greatest, later.Gap }.OfType<Sample>())
            {
                Add(sample);
            }

            return this;
        }
    }
}
