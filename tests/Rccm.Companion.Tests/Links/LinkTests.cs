using System.Net.NetworkInformation;
using Rccm.Companion.Links;
using Rccm.Formats;
using Rccm.Mavlink;

namespace Rccm.Companion.Tests;

public sealed class LinkTests : IDisposable
{
    private static readonly byte[] Key = [.. Enumerable.Range(1, MavlinkSigner.KeyLength).Select(i => (byte)i)];
    private static readonly byte[] EveryByte = [.. Enumerable.Range(0, 256).Select(i => (byte)i)];

    private readonly Scratch scratch = new();
    private readonly byte[] buffer = new byte[Link.BufferSize];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("udp")]
    [InlineData("tcp")]
    public void Bytes_pass_both_ways_and_then_without_allocation(string protocol)
    {
        using ILink server = Link.Open($"{protocol}in://:0"), client = Link.Open($"{protocol}out://:{server.LocalPort}");
        Pass(client, server, EveryByte);
        Pass(server, client, EveryByte);
        Assert.Equal(0, BytesAllocatedByTraffic(client, server, EveryByte));
    }

    [Fact]
    public void A_port_with_no_host_listens_only_on_loopback_and_only_once()
    {
        using ILink udp = Link.Open("udpin://:0"), tcp = Link.Open("tcpin://:0");
        var system = IPGlobalProperties.GetIPGlobalProperties();
        Assert.Contains($"127.0.0.1:{udp.LocalPort}", system.GetActiveUdpListeners().Select(each => each.ToString()));
        Assert.Contains($"127.0.0.1:{tcp.LocalPort}", system.GetActiveTcpListeners().Select(each => each.ToString()));
        Assert.Contains("another program", Assert.Throws<InputException>(() => Link.Open($"udpin://:{udp.LocalPort}")).Message);
    }

    [Fact]
    public void A_ground_station_on_the_same_port_does_not_take_the_autopilots_place()
    {
        using ILink server = Link.Open("udpin://:0");
        using ILink autopilot = Link.Open($"udpout://:{server.LocalPort}"), station = Link.Open($"udpout://:{server.LocalPort}");
        Pass(autopilot, server, [1]);
        Pass(station, server, [2]);
        Pass(server, autopilot, [3]);
        Pass(server, station, [3]);
    }

    [Fact]
    public void A_link_to_one_peer_hears_no_other()
    {
        using ILink server = Link.Open("udpin://:0"), client = Link.Open($"udpout://:{server.LocalPort}");
        using ILink stranger = Link.Open($"udpout://:{client.LocalPort}");
        stranger.Send([9], 0, 1);
        Eventually.True(() => client.Wait(TimeSpan.Zero));
        Assert.Equal(0, client.Receive(buffer));
    }

    [Fact]
    public void Each_end_of_TCP_recovers_when_the_other_restarts()
    {
        ILink server = Link.Open("tcpin://:0");
        int port = server.LocalPort;
        using (ILink first = Link.Open($"tcpout://:{port}"))
        {
            Pass(first, server, [1]);
        }

        using ILink client = Link.Open($"tcpout://:{port}");
        Pass(client, server, [2]);
        server.Dispose();
        Eventually.True(() => client.Receive(buffer) == 0 && client.Problem is not null);

        using ILink restarted = Link.Open($"tcpin://:{port}");
        Pass(restarted, client, [3]);
        Assert.Null(client.Problem);
    }

    [Fact]
    public void A_peer_that_stops_reading_costs_whole_frames_and_never_blocks()
    {
        var channel = new NarrowChannel();
        using var link = new ReconnectingLink(_ => channel, channel);
        foreach ((byte name, int room) in new (byte, int)[] { (1, 6), (2, 0), (3, 1), (4, 99), (5, 0), (6, 99) })
        {
            channel.Room += room;
            link.Send([name, name, name, name], 0, 4);
            channel.Room = name == 4 ? 0 : channel.Room;
        }

        Assert.Equal("1111222244446666", string.Concat(channel.Written));
    }

    [Fact]
    public void A_serial_port_is_waited_for_carries_every_byte_and_survives_being_unplugged()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux.");
        (string one, string other) = (scratch.PathOf("one"), scratch.PathOf("other"));
        using ILink left = Link.Open($"serial://{one}:921600"), right = Link.Open($"serial://{other}:921600");
        for (int plugged = 0; plugged < 2; plugged++)
        {
            Eventually.True(() =>
                left.Receive(buffer) + right.Receive(buffer) == 0 && left.Problem?.Contains("not there") == true);
            using Child cable = Child.Cable(one, other);
            Pass(left, right, EveryByte);
            Pass(right, left, EveryByte);
            Assert.Equal(0, BytesAllocatedByTraffic(left, right, EveryByte));
            Assert.Contains("another program", Assert.Throws<InputException>(() => Link.Open($"serial://{one}:921600")).Message);
            cable.Signal("TERM");
            Eventually.True(() => !File.Exists(one) && !File.Exists(other));
        }
    }

    [Fact]
    public void The_serial_port_of_other_systems_carries_every_byte()
    {
        (string one, string other) = (scratch.PathOf("one"), scratch.PathOf("other"));
        using Child cable = Child.Cable(one, other);
        using ILink left = new ReconnectingLink(_ => new SerialPortChannel(one, 115200)), right = Link.Open(
            $"serial://{other}:115200");
        Pass(left, right, EveryByte);
        Pass(right, left, EveryByte);
    }

    [Fact]
    public void A_file_that_is_no_serial_port_is_refused_and_left_as_it_was()
    {
        string file = scratch.Write("notes.txt", "keep");
        Assert.Throws<InputException>(() => Link.Open($"serial://{file}:921600"));
        Assert.Equal("keep", File.ReadAllText(file));
    }

    [Fact]
    public void A_signed_link_passes_a_signed_frame_once_and_nothing_else()
    {
        using var guarded = new SignedLink(Link.Open("udpin://:0"), Key);
        using ILink tap = Link.Open("udpin://:0");
        using ILink signer = new SignedLink(Link.Open($"udpout://:{tap.LocalPort}"), Key);
        using ILink foreigner = new SignedLink(Link.Open($"udpout://:{tap.LocalPort}"), [.. Key.Reverse()]);
        using ILink raw = Link.Open($"udpout://:{guarded.LocalPort}");
        byte[] Tapped(ILink sender, uint mark)
        {
            sender.Send(Beat(mark), 0, Beat(mark).Length);
            Eventually.True(() => tap.Wait(TimeSpan.Zero));
            return buffer[..tap.Receive(buffer)];
        }

        byte[] first = Tapped(signer, 1), foreign = Tapped(foreigner, 2), last = Tapped(signer, 3);
        byte[] stream = [.. first, .. first, .. foreign, .. Beat(4), .. last, .. first];
        raw.Send(stream, 0, stream.Length);

        Eventually.True(() => guarded.Wait(TimeSpan.Zero));
        Assert.Equal([.. first, .. last], buffer[..guarded.Receive(buffer)]);

        using ILink peer = new SignedLink(Link.Open($"udpout://:{guarded.LocalPort}"), Key, linkId: 1);
        Assert.Equal(0, BytesAllocatedByTraffic(peer, guarded, Beat(5)));
    }

    private static byte[] Beat(uint mark)
    {
        var writer = new MavlinkWriter(1, 1, FrameLayout.MaxLength);
        writer.Write(new Heartbeat { CustomMode = mark });
        return writer.Buffer[..writer.Length];
    }

    /// <summary>Sends again and again, as MAVLink does, since what is sent before a link is up is dropped.</summary>
    private void Pass(ILink from, ILink to, byte[] bytes)
    {
        List<byte> received = [];
        Eventually.True(() =>
        {
            from.Send(bytes, 0, bytes.Length);
            from.Receive(buffer);
            received.AddRange(buffer.AsSpan(0, to.Receive(buffer)));
            return received.ToArray().AsSpan().IndexOf(bytes) >= 0;
        });
    }

    private long BytesAllocatedByTraffic(ILink from, ILink to, byte[] bytes)
    {
        long before = 0;
        for (int round = 0, heard = 0; heard < 20; round++)
        {
            before = heard < 2 ? GC.GetAllocatedBytesForCurrentThread() : before;
            from.Send(bytes, 0, bytes.Length);
            from.Receive(buffer);
            heard += to.Wait(TimeSpan.FromSeconds(1)) && to.Receive(buffer) > 0 ? 1 : 0;
            if (round > 200)
            {
                Assert.Fail("Nothing arrives.");
            }
        }

        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private sealed class NarrowChannel : IChannel
    {
        public int Room { get; set; }

        public List<byte> Written { get; } = [];

        public int Read(Span<byte> buffer) => 0;

        public int Write(ReadOnlySpan<byte> bytes)
        {
            int count = Math.Min(Room, bytes.Length);
            Written.AddRange(bytes[..count]);
            Room -= count;
            return count;
        }

        public bool Wait(TimeSpan timeout) => false;

        public void Dispose()
        {
        }
    }
}
