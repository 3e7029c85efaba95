namespace Rccm.Companion.Timing;

/// <summary>What a periodic loop waits on.</summary>
internal interface IPacer
{
    /// <summary>How long after its time the last beat came.</summary>
    long LatenessNanos { get; }

    /// <summary>Beats that were left out because the next was already due. They are never made up in a burst.</summary>
    long Slips { get; }

    /// <summary>Waits for the next beat, and returns the time on waking, in nanoseconds.</summary>
    long Wait();
}
