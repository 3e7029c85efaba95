using System.Globalization;
using System.Runtime.InteropServices;

namespace Rccm.Companion.Linux;

/// <summary>Keeps other programs and paging from delaying a tick. Each method returns null, or what stood in its way.</summary>
internal static class RealTime
{
    /// <summary>Gives the calling thread, and none that it starts, a SCHED_FIFO priority from 1 to 99.</summary>
    public static string? RaisePriority(int priority)
    {
        if (!OperatingSystem.IsLinux())
        {
            Thread.CurrentThread.Priority = ThreadPriority.Highest;
            return null;
        }

        return Libc.SchedSetscheduler(0, Libc.FifoForThisThreadOnly, in priority) == 0
            ? null
            : $"real-time priority was refused ({Marshal.GetLastPInvokeErrorMessage()}); raise LimitRTPRIO or 'ulimit -r'.";
    }

    /// <summary>
    /// Pins each page once it is touched, since most of what the runtime reserves never is. The program's own code is read in
    /// at once: the code for an emergency runs for the first time when there is least time to fetch it from an SD card.
    /// </summary>
    public static string? LockMemory()
    {
        if (!OperatingSystem.IsLinux())
        {
            return "memory can be locked only on Linux.";
        }

        if (Libc.Mlockall(Libc.LockEveryPageOnceTouched) != 0)
        {
            return $"memory could not be locked ({Marshal.GetLastPInvokeErrorMessage()}); lift LimitMEMLOCK or 'ulimit -l'.";
        }

        string program = Environment.ProcessPath!;
        foreach (string mapping in File.ReadLines("/proc/self/maps")
            .Where(line => line.EndsWith(program, StringComparison.Ordinal)))
        {
            // start-end permissions offset device inode path
            nuint[] range = [.. mapping.Split(' ')[0].Split('-').Select(Address)];
            _ = Libc.Mlock(range[0], range[1] - range[0]);
        }

        return null;
    }

    private static nuint Address(string hexadecimal) =>
        nuint.Parse(hexadecimal, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
}
