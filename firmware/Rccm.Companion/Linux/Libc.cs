using System.Runtime.InteropServices;

namespace Rccm.Companion.Linux;

/// <summary>The Linux calls that .NET does not offer. The numbers are the same on x64, arm and arm64.</summary>
internal static partial class Libc
{
    // errno
    public const int NoSuchFile = 2;
    public const int Interrupted = 4;
    public const int WouldBlock = 11;
    public const int AccessDenied = 13;

    // O_RDWR, O_NOCTTY, O_NONBLOCK, O_CLOEXEC
    public const int ReadWrite = 0x2;
    public const int NoControllingTerminal = 0x100;
    public const int NonBlocking = 0x800;
    public const int CloseOnExec = 0x80000;

    public const int LockExclusiveNow = 2 | 4; // LOCK_EX | LOCK_NB
    public const short Readable = 1; // POLLIN
    public const nuint SetTerminalAndDiscardInput = 0x402C542D; // TCSETSF2
    public const int MonotonicClock = 1; // CLOCK_MONOTONIC
    public const int ThreadCpuClock = 3; // CLOCK_THREAD_CPUTIME_ID
    public const int AbsoluteTime = 1; // TIMER_ABSTIME
    public const int SetTimerSlack = 29; // PR_SET_TIMERSLACK
    public const int FifoForThisThreadOnly = 1 | 0x40000000; // SCHED_FIFO | SCHED_RESET_ON_FORK
    public const int LockEveryPageOnceTouched = 1 | 2 | 4; // MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT

    private const string Library = "libc";

    [LibraryImport(Library, EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(string path, int flags);

    [LibraryImport(Library, EntryPoint = "close")]
    public static partial int Close(int descriptor);

    [LibraryImport(Library, EntryPoint = "flock")]
    public static partial int Flock(int descriptor, int operation);

    [LibraryImport(Library, EntryPoint = "ioctl")]
    public static partial int Ioctl(int descriptor, nuint request, ref Termios settings);

    [LibraryImport(Library, EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(int descriptor, Span<byte> buffer, nuint count);

    [LibraryImport(Library, EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nuint count);

    [LibraryImport(Library, EntryPoint = "poll")]
    public static partial int Poll(ref PollRequest request, nuint count, int timeoutMs);

    [LibraryImport(Library, EntryPoint = "clock_nanosleep")]
    public static partial int ClockNanosleep(int clock, int flags, in Timespec until, nint remaining);

    [LibraryImport(Library, EntryPoint = "clock_gettime")]
    public static partial int ClockGettime(int clock, out Timespec time);

    [LibraryImport(Library, EntryPoint = "prctl")]
    public static partial int Prctl(int option, nuint value, nuint unused3, nuint unused4, nuint unused5);

    [LibraryImport(Library, EntryPoint = "sched_setscheduler", SetLastError = true)]
    public static partial int SchedSetscheduler(int thread, int policy, in int priority);

    [LibraryImport(Library, EntryPoint = "mlockall", SetLastError = true)]
    public static partial int Mlockall(int flags);

    [LibraryImport(Library, EntryPoint = "mlock")]
    public static partial int Mlock(nuint address, nuint length);

    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct Timespec(nint Seconds, nint Nanoseconds);

    [StructLayout(LayoutKind.Sequential)]
    public struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Happened;
    }

    /// <summary>The kernel's termios2, which takes any baud rate as a number. What is not named here is zero.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 44)]
    public struct Termios
    {
        private const uint EightBitsAnySpeedNoModem = 0x30 | 0x80 | 0x800 | 0x1000; // CS8 | CREAD | CLOCAL | BOTHER

        [FieldOffset(8)] public uint ControlFlags;
        [FieldOffset(23)] public byte MinimumToRead; // VMIN: at 1, a read of nothing means a hang-up and not "no data yet"
        [FieldOffset(36)] public uint InputSpeed;
        [FieldOffset(40)] public uint OutputSpeed;

        public static Termios Raw(uint baud) =>
            new() { ControlFlags = EightBitsAnySpeedNoModem, MinimumToRead = 1, InputSpeed = baud, OutputSpeed = baud };
    }
}
