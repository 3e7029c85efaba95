namespace Rccm.Nano;

/// <summary>A steady rate, from the first call on. A beat that was missed altogether is not made up.</summary>
internal sealed class Beat
{
    /// <summary>To read on a beat: more than a 921600-baud UART delivers in 20 ms. What is left waits for the next.</summary>
    public const int MostBytes = 2048;

    private readonly IClock clock;
    private readonly long periodMicros;
    private long dueMicros;
    private bool started;

    public Beat(IClock clock, long periodMicros)
    {
        this.clock = clock;
        this.periodMicros = periodMicros;
    }

    /// <summary>Waits for the next beat, and returns the time.</summary>
    public long Next()
    {
        dueMicros = started ? dueMicros : clock.NowMicros;
        started = true;
        clock.WaitUntil(dueMicros);
        long now = clock.NowMicros;
        dueMicros = (now - dueMicros > periodMicros ? now : dueMicros) + periodMicros;
        return now;
    }
}
