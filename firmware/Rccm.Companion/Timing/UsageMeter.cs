using System.Diagnostics;

namespace Rccm.Companion.Timing;

/// <summary>What the process took from the machine.</summary>
/// <param name="CpuPercent">Of one core, while the loop ran: all threads but the bare loop's.</param>
/// <param name="PeakMemoryMb">Resident, since the process began, in millions of bytes.</param>
/// <param name="BareLateness">Of the bare loop, if there was one.</param>
/// <param name="BareCpuPercent">What the bare loop took, which is the cost of waking alone.</param>
internal sealed record Usage(double CpuPercent, double PeakMemoryMb, DurationSummary? BareLateness, double BareCpuPercent);

internal sealed class UsageMeter(BareLoop? bare)
{
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly TimeSpan cpuBefore = Environment.CpuUsage.TotalTime;

    public Usage Finish()
    {
        DurationSummary? bareLateness = bare?.Finish();
        TimeSpan elapsed = Stopwatch.GetElapsedTime(start), bareCpu = bare?.CpuTime ?? TimeSpan.Zero;
        TimeSpan cpu = Environment.CpuUsage.TotalTime - cpuBefore - bareCpu;
        using var process = Process.GetCurrentProcess();
        return new Usage(100 * (cpu / elapsed), process.PeakWorkingSet64 / 1e6, bareLateness, 100 * (bareCpu / elapsed));
    }
}
