using System.Net.Sockets;
using System.Text;

namespace Rccm.Companion.Linux;

/// <summary>The sd_notify protocol: datagrams to the socket that systemd names in NOTIFY_SOCKET.</summary>
internal sealed class SystemdNotifier : IDisposable
{
    private readonly Socket socket = new(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified) { Blocking = false };

    private SystemdNotifier()
    {
    }

    /// <summary>Null if no service manager listens there. A name that begins with '@' is in the abstract namespace.</summary>
    public static SystemdNotifier? Connect(string? socketName)
    {
        if (string.IsNullOrEmpty(socketName) || OperatingSystem.IsWindows())
        {
            return null;
        }

        var notifier = new SystemdNotifier();
        try
        {
            notifier.socket.Connect(new UnixDomainSocketEndPoint(socketName[0] == '@' ? '\0' + socketName[1..] : socketName));
            return notifier;
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            notifier.Dispose();
            return null;
        }
    }

    public void Ready() => Send("READY=1"u8);

    public void FeedWatchdog() => Send("WATCHDOG=1"u8);

    public void Stopping() => Send("STOPPING=1"u8);

    /// <summary>The line that <c>systemctl status</c> shows.</summary>
    public void Status(string line) => Send(Encoding.UTF8.GetBytes("STATUS=" + line));

    public void Dispose() => socket.Dispose();

    private void Send(ReadOnlySpan<byte> message) => socket.Send(message, SocketFlags.None, out _);
}
