using System.Diagnostics;

namespace Rccm.Companion.Timing;

/// <summary>What the whole process took from the machine.</summary>
/// <param name="CpuPercent">Of one core, while the loop ran.</param>
/// <param name="PeakMemoryMb">Resident, since the process began, in millions of bytes.</param>
internal sealed record Usage(double CpuPercent, double PeakMemoryMb);

internal sealed class UsageMeter
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly TimeSpan _cpuBefore = Environment.CpuUsage.TotalTime;

    public Usage Finish()
    {
        double share = (Environment.CpuUsage.TotalTime - _cpuBefore) / Stopwatch.GetElapsedTime(_start);
        using var process = Process.GetCurrentProcess();
        return new Usage(100 * share, process.PeakWorkingSet64 / 1e6);
    }
}
