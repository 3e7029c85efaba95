using System.Net;
using System.Net.Sockets;

namespace Rccm.Companion.Links;

/// <summary>One TCP connection.</summary>
internal sealed class TcpChannel : IChannel
{
    /// <summary>A peer that acknowledges nothing for this long has lost power or its cable, and will never say so.</summary>
    private const int DeadAfterSeconds = 3;

    /// <summary>Linux's TCP_USER_TIMEOUT, without which unacknowledged data is resent for a quarter of an hour.</summary>
    private const int UserTimeoutOption = 18;

    private readonly Socket socket;

    private TcpChannel(Socket socket)
    {
        this.socket = socket;
        socket.Blocking = false;
        socket.NoDelay = true;
        socket.SendBufferSize = Link.BufferSize;
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 1);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 1);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, DeadAfterSeconds);
        if (OperatingSystem.IsLinux())
        {
            socket.SetRawSocketOption((int)ProtocolType.Tcp, UserTimeoutOption, BitConverter.GetBytes(DeadAfterSeconds * 1000));
        }
    }

    /// <summary>A link that serves one client at a time.</summary>
    public static ReconnectingLink Listen(IPEndPoint local)
    {
        var listener = new TcpListener(local);
        listener.Start();
        Socket server = listener.Server;
        return new ReconnectingLink(closing => new TcpChannel(server.AcceptAsync(closing).AsTask().GetAwaiter().GetResult()))
        {
            Listener = server,
        };
    }

    public static ReconnectingLink To(IPEndPoint remote) => new(closing => Connect(remote, closing));

    public int Read(Span<byte> buffer)
    {
        int count = socket.Receive(buffer, SocketFlags.None, out SocketError error);
        return error == SocketError.WouldBlock ? 0 : count > 0 ? count : IChannel.Broken;
    }

    public int Write(ReadOnlySpan<byte> bytes)
    {
        int count = socket.Send(bytes, SocketFlags.None, out SocketError error);
        return error is SocketError.Success or SocketError.WouldBlock ? count : IChannel.Broken;
    }

    public bool Wait(TimeSpan timeout) => socket.Poll(timeout, SelectMode.SelectRead);

    public void Dispose() => socket.Dispose();

    private static TcpChannel Connect(IPEndPoint remote, CancellationToken closing)
    {
        var socket = new Socket(remote.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(closing);
        patience.CancelAfter(TimeSpan.FromSeconds(DeadAfterSeconds));
        try
        {
            socket.ConnectAsync(remote, patience.Token).AsTask().GetAwaiter().GetResult();
            return new TcpChannel(socket);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
