namespace Rccm.Flight;

/// <summary>Tells whether a board keeps the loop's rate, and before take-off whether it will.</summary>
internal sealed class LoadMeter
{
    /// <summary>
    /// A tick may take this many periods, on average. No more, since preflight took the latency from the period.
    /// </summary>
    private const double BearableLoad = 1.1;

    /// <summary>The excess that may pile up: room for a garbage collection, but not for a board that is too slow.</summary>
    private const long LargestDebtMicros = 100_000;

    /// <summary>
    /// A tick that flies costs at least this many that only wait, and <see cref="LawMicros"/>. Counting the latter so lets a
    /// board that is too slow refuse before it has taken control.
    /// </summary>
    private const int FlyingOverWaiting = 2;

    private readonly long bearableMicros;
    private long beganMicros, costMicros, debtMicros;
    private bool started;

    public LoadMeter(double period) => bearableMicros = (long)(BearableLoad * period * 1e6);

    /// <summary>What the law takes on a tick, if that has been measured.</summary>
    public long LawMicros { get; set; }

    /// <summary>Once true, it stays so.</summary>
    public bool TooSlow { get; private set; }

    /// <summary>The last tick is charged at least the time since it began, so that the host's own work counts.</summary>
    public void BeginTick(long nowMicros)
    {
        long interval = started ? nowMicros - beganMicros : 0;
        debtMicros += (interval > costMicros ? interval : costMicros) - bearableMicros;
        debtMicros = debtMicros > 0 ? debtMicros : 0;
        TooSlow |= debtMicros > LargestDebtMicros;
        beganMicros = nowMicros;
        started = true;
    }

    public void EndTick(long workMicros, bool waiting) =>
        costMicros = waiting ? (FlyingOverWaiting * workMicros) + LawMicros : workMicros;
}
