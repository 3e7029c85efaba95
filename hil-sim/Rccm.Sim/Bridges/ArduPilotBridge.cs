using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Rccm.Sim.Geometry;
using Rccm.Sim.Physics;
using Rccm.Sim.Sensors;

namespace Rccm.Sim.Bridges;

/// <summary>
/// The physics of ArduPilot SITL's JSON model: a datagram of PWM values in, a line of JSON out, in lockstep. ArduPilot makes
/// its own satellite, compass and pressure readings from the state.
/// </summary>
internal sealed class ArduPilotBridge(WorldSettings settings) : ISimulator
{
    /// <summary>A packet is: u16 magic, u16 frame rate, u32 frame number, then 16 or 32 u16 pulse widths.</summary>
    private const ushort Magic16 = 18458, Magic32 = 29569;
    private const int HeaderLength = 8;

    /// <summary>
    /// ArduPilot's stock MOT_SPIN_MIN, MOT_SPIN_MAX and MOT_THST_EXPO. Our motors are ones for which these are right, so the
    /// vehicle file's thrust curve holds from the MAVLink command on.
    /// </summary>
    private const double SpinMin = 0.15, SpinMax = 0.95, Expo = 0.65;

    private readonly SensorSuite sensors = new(settings.Seed);
    private uint? lastFrame;
    private long stepMicros;
    private byte[] reply = [];
    private bool replyIsDue;

    public World World { get; } = new(settings);

    public bool IsWaiting { get; private set; } = true;

    public void Receive(ArraySegment<byte> bytes)
    {
        ushort Word(int index) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(2 * index));
        if (bytes.Count < HeaderLength
            || bytes.Count != HeaderLength + (2 * Word(0) switch { Magic16 => 16, Magic32 => 32, _ => -1 })
            || Word(1) == 0)
        {
            return;
        }

        // A frame that comes again means that our reply was lost: time must not move twice for it.
        uint frame = BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(4));
        if (frame == lastFrame)
        {
            replyIsDue = IsWaiting;
            return;
        }

        World.Airframe.Power.Command(new(CommandOf(Word(4)), CommandOf(Word(5)), CommandOf(Word(6)), CommandOf(Word(7))));
        (lastFrame, stepMicros, IsWaiting) = (frame, Micros.From(1.0 / Word(1)), false);
    }

    public void AdvanceTo(long micros)
    {
        if (!IsWaiting && World.NowMicros < micros)
        {
            World.AdvanceTo(World.NowMicros + stepMicros);
            sensors.Sense(World.Airframe, World.NowMicros);
            (reply, replyIsDue, IsWaiting) = (Encoding.ASCII.GetBytes(Describe(World.Airframe.State)), true, true);
        }
    }

    public bool TryTransmit(out ArraySegment<byte> bytes)
    {
        (bytes, replyIsDue) = (replyIsDue ? reply : [], false);
        return bytes.Count > 0;
    }

    private static double CommandOf(ushort pulseMicros)
    {
        double spin = Math.Clamp((((pulseMicros - 1000) / 1000.0) - SpinMin) / (SpinMax - SpinMin), 0, 1);
        return ((1 - Expo) + (Expo * spin)) * spin;
    }

    private static string Join(Vector3D v) => string.Create(CultureInfo.InvariantCulture, $"{v.X:F6},{v.Y:F6},{v.Z:F6}");

    /// <summary>ArduPilot's parser needs the two newlines, and takes no space after a colon.</summary>
    private string Describe(in BodyState state) => string.Create(
        CultureInfo.InvariantCulture,
        $"\n{{\"timestamp\":{Micros.ToSeconds(World.NowMicros):F6},"
        + $"\"imu\":{{\"gyro\":[{Join(sensors.Gyroscope.Reading)}],\"accel_body\":[{Join(sensors.Accelerometer.Reading)}]}},"
        + $"\"position\":[{Join(state.PositionNed)}],\"velocity\":[{Join(state.VelocityNed)}],"
        + $"\"quaternion\":[{state.Attitude.W:F6},{Join(state.Attitude.Axis)}]}}\n");
}
