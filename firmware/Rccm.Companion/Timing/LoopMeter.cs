namespace Rccm.Companion.Timing;

/// <summary>Gathers a <see cref="LoopTiming"/> on the thread that it measures.</summary>
internal sealed class LoopMeter
{
    private readonly DurationHistogram lateness = new();
    private readonly DurationHistogram work = new();
    private readonly int collectionsBefore = GC.CollectionCount(0);
    private long allocatedBefore;
    private long allocatedAfter;

    public void Add(long latenessNanos, long workNanos)
    {
        allocatedAfter = GC.GetAllocatedBytesForCurrentThread();
        if (work.Count == 0)
        {
            allocatedBefore = allocatedAfter;
        }

        lateness.Add(latenessNanos);
        work.Add(workNanos);
    }

    public LoopTiming Finish(long slips) => new(
        work.Count,
        slips,
        lateness.Summarize(),
        work.Summarize(),
        allocatedAfter - allocatedBefore,
        GC.CollectionCount(0) - collectionsBefore);
}
