using System.Net.Sockets;
using Rccm.Mavlink;

namespace Rccm.Flight.Tests;

/// <summary>A ground station on another of a SITL autopilot's ports. It also hears where the vehicle truly is.</summary>
internal sealed class SitlGroundStation : IDisposable
{
    /// <summary>HIL_STATE_QUATERNION and SIMSTATE, which both have the true latitude and longitude at this offset.</summary>
    private const int Px4Truth = 115, ArduPilotTruth = 164, LatitudeAt = 36;

    private const double MetresPerUnit = 0.011132;

    private readonly Socket socket = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
    private readonly MavlinkParser parser = new(passUnknown: true);
    private readonly MavlinkWriter writer = new(255, 190, 256);
    private readonly byte[] buffer = new byte[1 << 16];
    private readonly bool px4;

    /// <summary>The autopilot must have booted.</summary>
    public SitlGroundStation(SitlNetwork network, string autopilot)
    {
        px4 = autopilot == "px4";
        network.Start(network.Command(
            Needs.Program("socat"), "UNIX-LISTEN:/tmp/station", px4 ? "UDP4:127.0.0.1:18570" : "TCP4:127.0.0.1:5762"));
        string path = Path.Combine(network.Folder, "station");
        Assert.True(SpinWait.SpinUntil(() => Path.Exists(path), TimeSpan.FromSeconds(30)));
        Thread.Sleep(100);
        socket.Connect(new UnixDomainSocketEndPoint(path));
        Command(new() { Command = MavCmd.SetMessageInterval, Param1 = px4 ? Px4Truth : ArduPilotTruth, Param2 = 50_000 });
        Listen(2);
    }

    public AutopilotView Autopilot { get; } = new(new VehicleProfile());

    /// <summary>In metres north and east of the place whose latitude and longitude are zero, at this latitude's scale.</summary>
    public List<(double North, double East)> Track { get; } = [];

    public void Command(CommandLong command, byte component = 1)
    {
        writer.Write(command with { TargetSystem = 1, TargetComponent = component });
        Send();
    }

    public void Set(string name, double value, MavParamType type = MavParamType.Real32)
    {
        float encoded = Autopilot.Dialect!.Encode(value, type);
        writer.Write(new ParamSet { TargetSystem = 1, ParamId = FixedText.Of(name), Value = encoded, ParamType = type });
        Send();
    }

    /// <summary>Takes in what has come, and what comes in that many seconds.</summary>
    public void Listen(double seconds)
    {
        for (long end = Environment.TickCount64 + (long)(1000 * seconds); Environment.TickCount64 < end || socket.Available > 0;)
        {
            parser.Feed(buffer, 0, socket.Poll(10_000, SelectMode.SelectRead) ? socket.Receive(buffer) : 0);
            while (parser.Next())
            {
                Take(parser.Frame);
            }
        }
    }

    public void Dispose() => socket.Dispose();

    private void Take(MavlinkFrame frame)
    {
        if (frame is { MessageId: Heartbeat.MessageId, ComponentId: 1 })
        {
            Autopilot.On(Heartbeat.Read(frame), 0);
        }
        else if (frame.MessageId == (px4 ? Px4Truth : ArduPilotTruth))
        {
            double Metres(int at) => MetresPerUnit * BitConverter.ToInt32(frame.Payload, at);
            Track.Add((Metres(LatitudeAt), Math.Cos(double.DegreesToRadians(47.397742)) * Metres(LatitudeAt + 4)));
        }
    }

    private void Send()
    {
        socket.Send(writer.Buffer.AsSpan(0, writer.Length));
        writer.Clear();
    }
}
