using Rccm.Companion.Linux;

namespace Rccm.Companion.Timing;

/// <summary>A loop that only wakes, on a thread of its own. Its lateness is the machine's, which no program can better.</summary>
internal sealed class BareLoop
{
    private readonly DurationHistogram lateness = new();
    private readonly Thread thread;
    private volatile bool finished;

    public BareLoop(TimeSpan period, int priority)
    {
        thread = new Thread(() => Run(period, priority)) { IsBackground = true, Name = "bare loop" };
        thread.Start();
    }

    /// <summary>What its waking cost, once it has finished. Known only on Linux.</summary>
    public TimeSpan CpuTime { get; private set; }

    public DurationSummary Finish()
    {
        finished = true;
        thread.Join();
        return lateness.Summarize();
    }

    private void Run(TimeSpan period, int priority)
    {
        if (priority > 0)
        {
            RealTime.RaisePriority(priority);
        }

        // Half a period from the control loop, so that neither waits for the other.
        using var metronome = new Metronome(period, offset: period / 2);
        while (!finished)
        {
            metronome.Wait();
            lateness.Add(metronome.LatenessNanos);
        }

        if (OperatingSystem.IsLinux() && Libc.ClockGettime(Libc.ThreadCpuClock, out Libc.Timespec used) == 0)
        {
            CpuTime = TimeSpan.FromSeconds(used.Seconds + (used.Nanoseconds / 1e9));
        }
    }
}
