using System.Diagnostics;
using System.Runtime.InteropServices;
using Rccm.Flight;
using Rccm.Mavlink;

namespace Rccm.Boards.Tests.CortexM7;

/// <summary><c>rccm_failure</c>.</summary>
public enum Failure
{
    None,
    BadIndex,
    BadAccess,
    Exception,
    ArenaFull,
    Hung,
    TooSlow,
}

/// <summary>A firmware on QEMU, with its UART on a pair of named pipes. It is the other end of lockstep.c.</summary>
internal sealed class EmulatedBoard : IDisposable
{
    /// <summary>For each tick. Only a guard against a hang.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Scratch scratch = new();
    private readonly Process emulator;
    private readonly Timer guard;
    private readonly FileStream toUart, fromUart, keepOpen;

    /// <param name="path">The firmware.</param>
    /// <param name="shift">An instruction takes two to this power, in nanoseconds.</param>
    public EmulatedBoard(string path, int shift)
    {
        // A pipe opens at once only for both reading and writing, and a read of it ends only when no writer is left.
        string uart = scratch.PathOf("uart");
        ProcessRun.Of("mkfifo", $"{uart}.in", $"{uart}.out").Expect(0);
        (toUart, keepOpen) = (Open($"{uart}.in", FileAccess.ReadWrite), Open($"{uart}.out", FileAccess.ReadWrite));
        fromUart = Open($"{uart}.out", FileAccess.Read);

        // The multiplexer, with no escape character, is there for its buffer: without it each byte waits for another thread.
        string[] arguments =
        [
            "-M", "mps2-an500", "-display", "none", "-monitor", "none", "-nic", "none", "-semihosting", "-kernel", path,
            "-icount", $"shift={shift},sleep=off", "-echr", "256",
            "-chardev", $"pipe,id=uart,path={uart},mux=on", "-serial", "chardev:uart",
        ];
        emulator = Process.Start(new ProcessStartInfo(Needs.Program("qemu-system-arm"), arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        emulator.Exited += (_, _) => keepOpen.Dispose();
        emulator.EnableRaisingEvents = true;
        guard = new Timer(_ => emulator.Kill(), null, Patience, Timeout.InfiniteTimeSpan);
    }

    /// <summary>Waits for so many bytes from the UART.</summary>
    public byte[] Read(int count)
    {
        byte[] bytes = new byte[count];
        fromUart.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Returns the report of the first beat, on which nothing has been ticked yet.</summary>
    public Report Start(byte[]? key)
    {
        Tell(key ?? new byte[MavlinkSigner.KeyLength]);
        return Hear();
    }

    /// <summary>Sends bytes to the UART, and runs the board to its next beat.</summary>
    public (Report Report, byte[] Sent) Tick(byte[] arriving, Order order)
    {
        toUart.Write(arriving);
        Tell(MemoryMarshal.AsBytes([order with { Arriving = arriving.Length }]));
        Report report = Hear();
        return (report, Read(report.Sent));
    }

    public void Dispose()
    {
        guard.Dispose();
        emulator.Kill();
        emulator.WaitForExit();
        emulator.Dispose();
        toUart.Dispose();
        fromUart.Dispose();
        keepOpen.Dispose();
        scratch.Dispose();
    }

    private static FileStream Open(string pipe, FileAccess access) => new(pipe, FileMode.Open, access, FileShare.ReadWrite, 0);

    private void Tell(ReadOnlySpan<byte> bytes)
    {
        emulator.StandardInput.BaseStream.Write(bytes);
        emulator.StandardInput.BaseStream.Flush();
    }

    private Report Hear()
    {
        guard.Change(Patience, Timeout.InfiniteTimeSpan);
        Report report = default;
        emulator.StandardOutput.BaseStream.ReadExactly(MemoryMarshal.AsBytes(new Span<Report>(ref report)));
        return report;
    }

    /// <summary>Of the last tick, but for the beat that is now due. The stack is measured when a flight ends.</summary>
    public readonly record struct Report(
        long BeganMicros, long DueMicros, FlightPhase Phase, FlightOutcome Outcome, Doubts Doubts, Faults Faults, Failure Failure,
        int Certified, float Tube, float ErrorBound, int LawMicros, int TickMicros, int ArenaUsed, int StackUsed, int Sent);

    /// <summary>For the next tick: how long the main loop idles after it, and 1 to ask for a hand-over.</summary>
    public readonly record struct Order(int Arriving = 0, int IdleMicros = 0, int HandOver = 0);
}
