using System.Globalization;
using System.Net;
using Rccm.Formats;

namespace Rccm.Companion.Links;

internal enum LinkKind
{
    UdpIn,
    UdpOut,
    TcpIn,
    TcpOut,
    Serial,
}

/// <summary>A connection URL: a host and a port, or a device and a baud rate.</summary>
internal sealed record LinkAddress(LinkKind Kind, string Place, int Number)
{
    public const string Forms =
        "udpin://[HOST]:PORT, udpout://HOST:PORT, tcpin://[HOST]:PORT, tcpout://HOST:PORT or serial://DEVICE:BAUD";

    private const int SlowestBaud = 1200;
    private const int FastestBaud = 12_000_000;

    /// <summary>Reads MAVSDK's forms, and pymavlink's without the slashes. A host that is left out is loopback.</summary>
    public static LinkAddress Parse(string url)
    {
        string[] parts = url.Trim().Split(':', 2);
        LinkKind kind = KindOf(parts[0]) ?? throw Invalid(url, "does not begin with a kind of link");

        string rest = parts is [_, string tail] ? (tail.StartsWith("//", StringComparison.Ordinal) ? tail[2..] : tail) : "";
        int colon = rest.LastIndexOf(':');
        string place = rest[..Math.Max(colon, 0)];
        bool numbered = int.TryParse(rest[(colon + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        if (kind == LinkKind.Serial)
        {
            return numbered && place.Length > 0 && number is >= SlowestBaud and <= FastestBaud
                ? new LinkAddress(kind, place, number)
                : throw Invalid(url, $"needs a device and a baud rate from {SlowestBaud} to {FastestBaud}");
        }

        int lowestPort = kind is LinkKind.UdpIn or LinkKind.TcpIn ? 0 : 1;
        return numbered && number >= lowestPort && number <= IPEndPoint.MaxPort
            ? new LinkAddress(kind, place.Length == 0 ? IPAddress.Loopback.ToString() : place.Trim('[', ']'), number)
            : throw Invalid(url, $"needs a port from {lowestPort} to {IPEndPoint.MaxPort}");
    }

    /// <summary>Whether a text begins as a link does. The rest may still be wrong.</summary>
    public static bool IsUrl(string text) => text.Split(':', 2) is [string scheme, _] && KindOf(scheme) is not null;

    public override string ToString() =>
        $"{Kind.ToString().ToLowerInvariant()}://"
        + $"{(Kind != LinkKind.Serial && Place.Contains(':') ? $"[{Place}]" : Place)}:{Number}";

    private static LinkKind? KindOf(string scheme) => scheme.ToLowerInvariant() switch
    {
        "udpin" or "udp" => LinkKind.UdpIn,
        "udpout" => LinkKind.UdpOut,
        "tcpin" => LinkKind.TcpIn,
        "tcpout" or "tcp" => LinkKind.TcpOut,
        "serial" => LinkKind.Serial,
        _ => null,
    };

    private static InputException Invalid(string url, string cause) => new($"The link '{url}' {cause}. Use {Forms}.");
}
