using System.Net;
using System.Net.Sockets;

namespace Rccm.Companion.Links;

/// <summary>UDP, either to one given peer or to all who have lately written to our port. It allocates only on an error.</summary>
internal sealed class UdpLink : ILink
{
    private const int MostPeers = 8;

    /// <summary>Every MAVLink node sends a heartbeat each second, so one that is silent for this long has gone.</summary>
    private const long PeerLifetimeMs = 10_000;

    /// <summary>A failed send throws, which allocates, so it is not tried again on every tick.</summary>
    private const long RetryMs = 250;

    /// <summary>Windows' SIO_UDP_CONNRESET: unless it is off, a peer that has gone makes the next receive fail.</summary>
    private const int ReportUnreachablePeers = unchecked((int)0x9800000C);

    private readonly Socket socket;
    private readonly SocketAddress sender;
    private readonly Peer[] peers;
    private readonly bool listening;
    private volatile string? problem;

    private UdpLink(IPEndPoint local, IPEndPoint? remote)
    {
        socket = new Socket(local.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
        try
        {
            if (OperatingSystem.IsWindows())
            {
                socket.IOControl(ReportUnreachablePeers, new byte[sizeof(int)], null);
            }

            socket.Bind(local);
        }
        catch (SocketException)
        {
            socket.Dispose();
            throw;
        }

        LocalPort = ((IPEndPoint)socket.LocalEndPoint!).Port;
        sender = local.Serialize();
        listening = remote is null;
        peers = remote is null
            ? [.. Enumerable.Range(0, MostPeers).Select(_ => new Peer(local.Serialize()))]
            : [new Peer(remote.Serialize()) { ExpiresAt = long.MaxValue }];
    }

    public int LocalPort { get; }

    public string? Problem => problem;

    public static UdpLink Listen(IPEndPoint local) => new(local, null);

    public static UdpLink To(IPEndPoint remote)
    {
        IPAddress any = remote.AddressFamily == AddressFamily.InterNetworkV6 ? IPAddress.IPv6Any : IPAddress.Any;
        IPAddress loopback = remote.AddressFamily == AddressFamily.InterNetworkV6 ? IPAddress.IPv6Loopback : IPAddress.Loopback;
        return new UdpLink(new IPEndPoint(IPAddress.IsLoopback(remote.Address) ? loopback : any, 0), remote);
    }

    public int Receive(byte[] buffer)
    {
        try
        {
            // A datagram that is empty or from a stranger is not the end of what has arrived; a flood of them is left for later.
            for (int tries = 0; tries < MostPeers && Wait(TimeSpan.Zero); tries++)
            {
                int count = socket.ReceiveFrom(buffer, SocketFlags.None, sender);
                if (count > 0 && AdmitSender())
                {
                    return count;
                }
            }
        }
        catch (SocketException error)
        {
            problem = error.Message;
        }

        return 0;
    }

    public void Send(byte[] bytes, int offset, int count)
    {
        long now = Environment.TickCount64;
        foreach (Peer peer in peers)
        {
            if (count == 0 || now >= peer.ExpiresAt || now < peer.RetryAt)
            {
                continue;
            }

            try
            {
                socket.SendTo(bytes.AsSpan(offset, count), SocketFlags.None, peer.Address);
                problem = null;
            }
            catch (SocketException error)
            {
                peer.RetryAt = error.SocketErrorCode == SocketError.WouldBlock ? now : now + RetryMs;
                problem = error.Message;
            }
        }
    }

    public bool Wait(TimeSpan timeout) => socket.Poll(timeout, SelectMode.SelectRead);

    public void Dispose() => socket.Dispose();

    /// <summary>When the table is full, a newcomer takes the place of whoever has been silent longest.</summary>
    private bool AdmitSender()
    {
        if (!listening)
        {
            return sender.Equals(peers[0].Address);
        }

        Peer slot = peers[0];
        foreach (Peer peer in peers)
        {
            if (sender.Equals(peer.Address))
            {
                slot = peer;
                break;
            }

            slot = peer.ExpiresAt < slot.ExpiresAt ? peer : slot;
        }

        sender.Buffer.CopyTo(slot.Address.Buffer);
        slot.ExpiresAt = Environment.TickCount64 + PeerLifetimeMs;
        return true;
    }

    private sealed class Peer(SocketAddress address)
    {
        public SocketAddress Address { get; } = address;

        public long ExpiresAt { get; set; }

        public long RetryAt { get; set; }
    }
}
