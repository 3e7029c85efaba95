using System.Runtime.InteropServices;
using Rccm.Companion.Linux;

namespace Rccm.Companion.Links;

/// <summary>
/// A serial port through the kernel's own calls, 8N1 without flow control. <see cref="System.IO.Ports.SerialPort"/> allocates
/// on every read and write, which would bring collections into flight from whichever thread used it.
/// </summary>
internal sealed class LinuxSerialChannel : IChannel
{
    private readonly int descriptor;

    public LinuxSerialChannel(string device, int baud)
    {
        descriptor = Libc.Open(device, Libc.ReadWrite | Libc.NoControllingTerminal | Libc.NonBlocking | Libc.CloseOnExec);
        if (descriptor < 0)
        {
            throw Marshal.GetLastPInvokeError() switch
            {
                Libc.NoSuchFile => new FileNotFoundException($"{device} is not there"),
                Libc.AccessDenied => new UnauthorizedAccessException("permission denied. Add this user to the group dialout."),
                _ => new IOException(Marshal.GetLastPInvokeErrorMessage()),
            };
        }

        // Two readers of one port would each get a part of every frame.
        if (Libc.Flock(descriptor, Libc.LockExclusiveNow) != 0)
        {
            throw Abandon("another program has that port. Stop it, or share the port through a MAVLink router.");
        }

        var settings = Libc.Termios.Raw((uint)baud);
        if (Libc.Ioctl(descriptor, Libc.SetTerminalAndDiscardInput, ref settings) != 0)
        {
            throw Abandon($"it is not a serial port that runs at {baud} baud.");
        }
    }

    public int Read(Span<byte> buffer)
    {
        nint count = Libc.Read(descriptor, buffer, (nuint)buffer.Length);
        return count == 0 ? IChannel.Broken : Outcome(count);
    }

    public int Write(ReadOnlySpan<byte> bytes) => Outcome(Libc.Write(descriptor, bytes, (nuint)bytes.Length));

    public bool Wait(TimeSpan timeout)
    {
        var request = new Libc.PollRequest { Descriptor = descriptor, Wanted = Libc.Readable };
        return Libc.Poll(ref request, 1, (int)Math.Ceiling(timeout.TotalMilliseconds)) > 0;
    }

    public void Dispose() => _ = Libc.Close(descriptor);

    private static int Outcome(nint count) =>
        count >= 0 ? (int)count : Marshal.GetLastPInvokeError() is Libc.WouldBlock or Libc.Interrupted ? 0 : IChannel.Broken;

    private IOException Abandon(string cause)
    {
        Dispose();
        return new IOException(cause);
    }
}
