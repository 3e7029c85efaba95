using System.Net.Sockets;
using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Cli.Tests.Sitl;

/// <summary>Where a SITL autopilot's own simulator says that the vehicle is, heard on another of its ports.</summary>
internal sealed class TrueTrack : IDisposable
{
    /// <summary>HIL_STATE_QUATERNION and SIM_STATE.</summary>
    private const int Px4Truth = 115, ArduPilotTruth = 108;

    /// <summary>Of 10⁻⁷ degrees, at the latitude where both start.</summary>
    private const double MetresNorth = 0.011118, MetresEast = 0.007549;

    private readonly Socket socket = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
    private readonly List<(double UnixSeconds, Vec3 PositionNed)> samples = [];
    private readonly Thread listener;
    private volatile bool ending;

    public TrueTrack(SitlNetwork network, bool px4)
    {
        network.Start(network.Command(
            Needs.Program("socat"), "UNIX-LISTEN:/tmp/truth", px4
                ? "UDP4:127.0.0.1:18570"
                : "TCP4:127.0.0.1:5762,nodelay,retry=60"));
        string path = Path.Combine(network.Folder, "truth");
        Assert.True(SpinWait.SpinUntil(() => Path.Exists(path), TimeSpan.FromSeconds(30)));
        Thread.Sleep(100);
        socket.Connect(new UnixDomainSocketEndPoint(path));
        listener = new Thread(() => Listen(px4));
        listener.Start();
    }

    public static double Now => (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds;

    /// <summary>In metres from an arbitrary origin.</summary>
    public (double UnixSeconds, Vec3 PositionNed)[] Between(double from, double to)
    {
        lock (samples)
        {
            return [.. samples.Where(sample => sample.UnixSeconds >= from && sample.UnixSeconds <= to)];
        }
    }

    public void Dispose()
    {
        ending = true;
        listener.Join();
        socket.Dispose();
    }

    private void Listen(bool px4)
    {
        (var parser, var writer, byte[] buffer) =
            (new MavlinkParser(passUnknown: true), new MavlinkWriter(254, 190, 64), new byte[1 << 16]);
        int wanted = px4 ? Px4Truth : ArduPilotTruth;
        writer.Write(new CommandLong
        {
            TargetSystem = 1,
            TargetComponent = 1,
            Command = MavCmd.SetMessageInterval,
            Param1 = wanted,
            Param2 = 20_000,
        });
        for (double heardAt = 0; !ending;)
        {
            if (Now - heardAt > 1)
            {
                socket.Send(writer.Buffer.AsSpan(0, writer.Length), SocketFlags.None, out _);
                heardAt = Now;
            }

            parser.Feed(buffer, 0, socket.Poll(50_000, SelectMode.SelectRead) ? socket.Receive(buffer) : 0);
            while (parser.Next())
            {
                if (parser.Frame.MessageId == wanted)
                {
                    Take(heardAt = Now, parser.Frame.Payload, px4);
                }
            }
        }
    }

    private void Take(double now, byte[] payload, bool px4)
    {
        (int latitude, double height) =
            px4 ? (36, BitConverter.ToInt32(payload, 44) / 1e3) : (84, BitConverter.ToSingle(payload, 60));
        lock (samples)
        {
            samples.Add((now, new Vec3(
                MetresNorth * BitConverter.ToInt32(payload, latitude), MetresEast * BitConverter.ToInt32(payload, latitude + 4),
                -height)));
        }
    }
}
