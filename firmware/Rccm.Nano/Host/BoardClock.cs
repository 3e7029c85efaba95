namespace Rccm.Nano;

/// <summary>The core library's only clock is the date, so nothing may set the date while the flight code runs.</summary>
internal sealed class BoardClock : IClock
{
    private const long TicksPerMicro = 10, MicrosPerMilli = 1000;

    public long NowMicros => System.DateTime.UtcNow.Ticks / TicksPerMicro;

    public void WaitUntil(long micros)
    {
        long millis = (micros - NowMicros) / MicrosPerMilli;
        if (millis > 0)
        {
            System.Threading.Thread.Sleep((int)millis);
        }
    }
}
