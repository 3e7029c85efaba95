using System.Buffers.Binary;
using System.Text;
using System.Text.Json;
using Rccm.Formats.Vehicles;
using Rccm.Mavlink;
using Rccm.Sim.Bridges;

namespace Rccm.Sim.Tests.Bridges;

public class BridgeTests
{
    private const long Later = 100 * Micros.PerSecond;

    private static readonly WorldSettings FacingEast = new(BuiltInVehicles.Quad500) { StartHeading = Math.PI / 2 };

    [Fact]
    public void Px4_is_given_sensors_in_its_own_units_and_groups()
    {
        List<MavlinkFrame> frames = Exchange(new Px4Bridge(FacingEast, lockstep: true), steps: 250);
        List<HilSensor> sensors = [.. frames.Where(frame => frame.MessageId == HilSensor.MessageId).Select(HilSensor.Read)];
        List<HilGps> fixes = [.. frames.Where(frame => frame.MessageId == HilGps.MessageId).Select(HilGps.Read)];

        Assert.Equal(Enumerable.Range(1, 250).Select(step => 4000UL * (ulong)step), sensors.Select(m => m.TimeUsec));
        Assert.Equal([(0x1BFFu, 50), (0x3Fu, 200)], sensors.CountBy(m => (uint)m.FieldsUpdated).Select(n => (n.Key, n.Value)));
        Assert.Equal(-9.81, sensors.Average(m => m.Zacc), 0.05);
        Assert.Equal(956, sensors[0].AbsPressure, 0.2); // The standard atmosphere at 488 m.
        Assert.Equal(-0.215, sensors.Average(m => m.Ymag), 0.005); // North is to the left.
        Assert.True(
            sensors.Select(m => m.Xmag).Distinct().Count() > 40, "PX4 takes a magnetometer without noise for a stuck one.");
        Assert.Equal(10, fixes.Count);
        Assert.Equal(47.397742, fixes[^1].Lat / 1e7, 1e-5);
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 10)]
    public void After_px4s_first_answer_time_waits_for_each_next_one_unless_it_is_a_board(bool lockstep, int steps)
    {
        var bridge = new Px4Bridge(FacingEast, lockstep);
        bridge.Receive(Controls(0, armed: false));
        Exchange(bridge, steps: 10);

        Assert.Equal(steps * 4000, bridge.World.NowMicros);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Px4s_controls_lift_the_vehicle_only_when_it_is_armed(bool armed)
    {
        var bridge = new Px4Bridge(FacingEast, lockstep: true);
        Exchange(bridge, steps: 250, answer: Controls(0.6f, armed));

        Assert.Equal(armed, bridge.World.Airframe.State.Height > 0.5);
    }

    [Theory]
    [InlineData(18458, 16)]
    [InlineData(29569, 32)]
    public void Ardupilot_is_answered_with_one_line_of_json_a_frame(ushort magic, int channels)
    {
        var bridge = new ArduPilotBridge(FacingEast);
        string reply = "";
        for (uint frame = 0; frame < 400; frame++)
        {
            reply = Answer(bridge, Servos(frame, pulse: 1800, magic, channels));
        }

        Assert.Matches("^\n[^ \n]+\n$", reply);
        JsonElement state = JsonElement.Parse(reply);
        Assert.Equal(1, state.GetProperty("timestamp").GetDouble());
        Assert.InRange(state.GetProperty("position")[2].GetDouble(), -3, -1.5);

        // 1800 µs is a command of 0.71 and 15.0 m/s² of thrust. The battery's sag takes 0.4 of that, and drag 0.8.
        Assert.Equal(-13.8, state.GetProperty("imu").GetProperty("accel_body")[2].GetDouble(), 0.2);
        Assert.Equal(Math.Sqrt(0.5), state.GetProperty("quaternion")[3].GetDouble(), 1e-5);
    }

    [Fact]
    public void A_repeated_frame_gets_the_same_answer_and_a_malformed_one_none()
    {
        var bridge = new ArduPilotBridge(FacingEast);
        string first = Answer(bridge, Servos(7, 1500));

        Assert.Equal(first, Answer(bridge, Servos(7, 1500)));
        Assert.All(
            [[], [1, 2, 3], Servos(8, 1500)[..^2], Servos(8, 1500, magic: 1), Servos(8, 1500, rate: 0)],
            (byte[] packet) => Assert.Equal("", Answer(bridge, packet)));
        Assert.Equal(2500, bridge.World.NowMicros);
    }

    private static List<MavlinkFrame> Exchange(Px4Bridge bridge, int steps, byte[]? answer = null)
    {
        List<MavlinkFrame> frames = [];
        for (int step = 0; step < steps; step++)
        {
            bridge.AdvanceTo(Later);
            frames.AddRange(Frames.From(bridge, new MavlinkParser()));
            bridge.Receive(answer ?? []);
        }

        return frames;
    }

    private static byte[] Controls(float u, bool armed)
    {
        var writer = new MavlinkWriter(1, 1, 300);
        writer.Write(new HilActuatorControls
        {
            Controls0 = u,
            Controls1 = u,
            Controls2 = u,
            Controls3 = u,
            Mode = armed ? MavModeFlag.SafetyArmed : 0,
        });
        return writer.Buffer[..writer.Length];
    }

    private static byte[] Servos(uint frame, ushort pulse, ushort magic = 18458, int channels = 16, ushort rate = 400)
    {
        ushort[] words = [magic, rate, (ushort)frame, (ushort)(frame >> 16), .. Enumerable.Repeat(pulse, channels)];
        byte[] packet = new byte[2 * words.Length];
        foreach ((int i, ushort word) in words.Index())
        {
            BinaryPrimitives.WriteUInt16LittleEndian(packet.AsSpan(2 * i), word);
        }

        return packet;
    }

    private static string Answer(ArduPilotBridge bridge, byte[] packet)
    {
        bridge.Receive(packet);
        bridge.AdvanceTo(Later);
        return bridge.TryTransmit(out ArraySegment<byte> bytes) ? Encoding.ASCII.GetString(bytes) : "";
    }
}
