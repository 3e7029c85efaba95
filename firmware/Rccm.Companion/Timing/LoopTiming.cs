namespace Rccm.Companion.Timing;

/// <summary>The spread of a duration, in microseconds.</summary>
internal sealed record DurationSummary(double MedianUs, double P99Us, double P999Us, double WorstUs)
{
    public override string ToString() => $"median {MedianUs:F0} µs, 99.9% {P999Us:F0} µs, worst {WorstUs:F0} µs";
}

/// <summary>What the control loop measured of itself.</summary>
/// <param name="Ticks">Ticks that ran.</param>
/// <param name="Slips">Ticks that were left out because the loop woke more than a period late.</param>
/// <param name="Lateness">From when a tick was due until it began.</param>
/// <param name="Work">From the beginning of a tick until its commands were sent, system calls included.</param>
/// <param name="AllocatedBytes">By the control thread, after the first tick.</param>
/// <param name="Collections">Garbage collections in the whole process while the loop ran.</param>
internal sealed record LoopTiming(
    long Ticks, long Slips, DurationSummary Lateness, DurationSummary Work, long AllocatedBytes, int Collections);
