using System.Diagnostics;
using System.Runtime.InteropServices;
using Rccm.Companion.Linux;

namespace Rccm.Companion.Timing;

/// <summary>Wakes the thread that made it on a fixed grid of times, so that lateness never adds up.</summary>
internal sealed partial class Metronome : IPacer, IDisposable
{
    private const long NanosPerSecond = 1_000_000_000;

    /// <summary>Where there is no precise sleep, one of a millisecond can last two, and the rest is spent yielding.</summary>
    private const long CoarseSleepNanos = 2_000_000;

    private readonly long periodNanos;
    private long deadlineNanos;

    /// <summary>Beats fall at <paramref name="offset"/> past each multiple of the period on the monotonic clock.</summary>
    public Metronome(TimeSpan period, TimeSpan offset = default)
    {
        if (OperatingSystem.IsLinux())
        {
            // By default the kernel may delay a wake-up by 50 µs to group it with others.
            _ = Libc.Prctl(Libc.SetTimerSlack, 1, 0, 0, 0);
        }
        else if (OperatingSystem.IsWindows())
        {
            // By default a sleep lasts a multiple of 15.6 ms.
            _ = TimeBeginPeriod(1);
        }

        periodNanos = (long)period.TotalNanoseconds;
        deadlineNanos = (NowNanos / periodNanos * periodNanos) + (long)offset.TotalNanoseconds;
    }

    /// <summary>The monotonic clock. On Linux it is CLOCK_MONOTONIC itself.</summary>
    public static long NowNanos => Stopwatch.Frequency == NanosPerSecond
        ? Stopwatch.GetTimestamp()
        : (long)((Int128)Stopwatch.GetTimestamp() * NanosPerSecond / Stopwatch.Frequency);

    public long LatenessNanos { get; private set; }

    public long Slips { get; private set; }

    public long Wait()
    {
        deadlineNanos += periodNanos;
        long now;
        while ((now = NowNanos) < deadlineNanos)
        {
            Sleep(now);
        }

        LatenessNanos = now - deadlineNanos;
        long missed = LatenessNanos / periodNanos;
        Slips += missed;
        deadlineNanos += missed * periodNanos;
        return now;
    }

    public void Dispose()
    {
        if (OperatingSystem.IsWindows())
        {
            _ = TimeEndPeriod(1);
        }
    }

    [LibraryImport("winmm", EntryPoint = "timeBeginPeriod")]
    private static partial uint TimeBeginPeriod(uint milliseconds);

    [LibraryImport("winmm", EntryPoint = "timeEndPeriod")]
    private static partial uint TimeEndPeriod(uint milliseconds);

    private void Sleep(long now)
    {
        if (OperatingSystem.IsLinux())
        {
            var until = new Libc.Timespec((nint)(deadlineNanos / NanosPerSecond), (nint)(deadlineNanos % NanosPerSecond));
            _ = Libc.ClockNanosleep(Libc.MonotonicClock, Libc.AbsoluteTime, in until, 0);
        }
        else
        {
            Thread.Sleep(deadlineNanos - now > CoarseSleepNanos ? 1 : 0);
        }
    }
}
