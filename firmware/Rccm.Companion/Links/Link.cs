using System.Net;
using System.Net.Sockets;
using Rccm.Formats;

namespace Rccm.Companion.Links;

/// <summary>Opens a link from its URL.</summary>
internal static class Link
{
    /// <summary>Room for the largest datagram that a router or an autopilot sends, with plenty to spare.</summary>
    public const int BufferSize = 8192;

    /// <summary>A peer or device that is not there yet is waited for. What waiting cannot mend is an input error.</summary>
    public static ILink Open(string url)
    {
        var address = LinkAddress.Parse(url);
        try
        {
            return address.Kind switch
            {
                LinkKind.UdpIn => UdpLink.Listen(Resolve(address)),
                LinkKind.UdpOut => UdpLink.To(Resolve(address)),
                LinkKind.TcpIn => TcpChannel.Listen(Resolve(address)),
                LinkKind.TcpOut => TcpChannel.To(Resolve(address)),
                _ => OpenSerial(address.Place, address.Number),
            };
        }
        catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            throw new InputException($"Cannot open {address}: another program has that port. Stop it, or choose another port.");
        }
        catch (Exception error) when (error is SocketException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot open {address}: {error.Message}");
        }
    }

    private static ReconnectingLink OpenSerial(string device, int baud)
    {
        IChannel Connect() =>
            OperatingSystem.IsLinux() ? new LinuxSerialChannel(device, baud) : new SerialPortChannel(device, baud);

        IChannel? first = null;
        try
        {
            first = Connect();
        }
        catch (FileNotFoundException)
        {
            // An autopilot on USB appears some seconds after power-up.
        }

        return new ReconnectingLink(_ => Connect(), first);
    }

    private static IPEndPoint Resolve(LinkAddress address) => new(
        IPAddress.TryParse(address.Place, out IPAddress? literal)
            ? literal
            : Dns.GetHostAddresses(address.Place).OrderBy(each => each.AddressFamily).FirstOrDefault()
                ?? throw new SocketException((int)SocketError.HostNotFound),
        address.Number);
}
