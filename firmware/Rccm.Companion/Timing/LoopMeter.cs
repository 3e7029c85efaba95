namespace Rccm.Companion.Timing;

/// <summary>Gathers a <see cref="LoopTiming"/> on the thread that it measures.</summary>
internal sealed class LoopMeter
{
    private readonly DurationHistogram _lateness = new();
    private readonly DurationHistogram _work = new();
    private readonly int _collectionsBefore = GC.CollectionCount(0);
    private long _allocatedBefore;
    private long _allocatedAfter;

    public void Add(long latenessNanos, long workNanos)
    {
        _allocatedAfter = GC.GetAllocatedBytesForCurrentThread();
        if (_work.Count == 0)
        {
            _allocatedBefore = _allocatedAfter;
        }

        _lateness.Add(latenessNanos);
        _work.Add(workNanos);
    }

    public LoopTiming Finish(long slips) => new(
        _work.Count,
        slips,
        _lateness.Summarize(),
        _work.Summarize(),
        _allocatedAfter - _allocatedBefore,
        GC.CollectionCount(0) - _collectionsBefore);
}
