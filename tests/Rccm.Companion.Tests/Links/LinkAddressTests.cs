using Rccm.Companion.Links;
using Rccm.Formats;

namespace Rccm.Companion.Tests;

public class LinkAddressTests
{
    [Theory]
    [InlineData("udp://:14540", "udpin://127.0.0.1:14540")]
    [InlineData("udpin:14540", "udpin://127.0.0.1:14540")]
    [InlineData("tcpin://:0", "tcpin://127.0.0.1:0")]
    [InlineData("udpin://0.0.0.0:14540", "udpin://0.0.0.0:14540")]
    [InlineData(" TCP:localhost:5760", "tcpout://localhost:5760")]
    [InlineData("udpout://[::1]:14580", "udpout://[::1]:14580")]
    [InlineData("serial://COM3:921600", "serial://COM3:921600")]
    [InlineData("serial:///dev/serial/by-path/usb-0:1.2:1.0:57600", "serial:///dev/serial/by-path/usb-0:1.2:1.0:57600")]
    public void A_url_is_read_in_its_common_forms_and_a_missing_host_is_loopback(string url, string meaning) =>
        Assert.Equal(meaning, LinkAddress.Parse(url).ToString());

    [Theory]
    [InlineData("", "kind of link")]
    [InlineData("/dev/ttyUSB0", "kind of link")]
    [InlineData("udpin", "port")]
    [InlineData("udpout://localhost", "port")]
    [InlineData("udpout://localhost:0", "port")]
    [InlineData("tcpin://:65536", "port")]
    [InlineData("serial:///dev/ttyUSB0", "baud")]
    [InlineData("serial://:921600", "device")]
    public void A_bad_url_is_refused_with_its_cause(string url, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => LinkAddress.Parse(url)).Message.Split(". Use")[0]);
}
