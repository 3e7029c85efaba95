using Rccm.Mavlink;
using Rccm.Sim.Geometry;
using Rccm.Sim.Sensors;

namespace Rccm.Sim.Bridges;

/// <summary>The physics of a real PX4: HIL_SENSOR and HIL_GPS out, HIL_ACTUATOR_CONTROLS in.</summary>
/// <param name="settings">The world.</param>
/// <param name="lockstep">True for SITL, whose clock is our time stamps. False for a board, which keeps its own.</param>
internal sealed class Px4Bridge(WorldSettings settings, bool lockstep) : ISimulator
{
    private const long StepMicros = 4000;

    /// <summary>PX4 takes a sensor's fields only as a whole group.</summary>
    private const uint InertialFields = 0x3F, MagneticFields = 0x1C0, PressureFields = 0x1A00;

    /// <summary>
    /// The delay of a fix that PX4 allows for by default. With another, its estimate is off by the speed times the difference.
    /// </summary>
    private const double SitlGpsDelay = 0.01, BoardGpsDelay = 0.11;

    private readonly SensorSuite sensors = new(settings.Seed, lockstep ? SitlGpsDelay : BoardGpsDelay);
    private readonly MavlinkParser parser = new();
    private readonly MavlinkWriter writer = new(systemId: 1, componentId: 51, capacity: 512);

    /// <summary>PX4 sends no controls until it has booted, and cannot boot unless its clock runs.</summary>
    private bool hasAnswered;

    public World World { get; } = new(settings);

    public bool IsWaiting { get; private set; }

    public void Receive(ArraySegment<byte> bytes)
    {
        parser.Feed(bytes.Array!, bytes.Offset, bytes.Count);
        while (parser.Next())
        {
            if (parser.Frame.MessageId == HilActuatorControls.MessageId)
            {
                HilActuatorControls m = HilActuatorControls.Read(parser.Frame);
                bool armed = m.Mode.HasFlag(MavModeFlag.SafetyArmed);
                World.Airframe.Power.Command(armed ? new(m.Controls0, m.Controls1, m.Controls2, m.Controls3) : default);
                (hasAnswered, IsWaiting) = (true, false);
            }
            else if (lockstep && parser.Frame.MessageId == Heartbeat.MessageId)
            {
                // SITL says this once, when it connects: a restarted one must be let boot as the first was.
                (hasAnswered, IsWaiting) = (false, false);
            }
        }
    }

    public void AdvanceTo(long micros)
    {
        if (IsWaiting || writer.Length > 0 || World.NowMicros >= micros)
        {
            return;
        }

        World.AdvanceTo(World.NowMicros + StepMicros);
        sensors.Sense(World.Airframe, World.NowMicros);
        if (World.NowMicros % Micros.PerSecond == StepMicros)
        {
            writer.Write(new Heartbeat { Type = MavType.Generic, Autopilot = MavAutopilot.Invalid });
        }

        if (sensors.GpsPosition.IsFresh)
        {
            WriteGps();
        }

        WriteSensors();
        IsWaiting = lockstep && hasAnswered;
    }

    public bool TryTransmit(out ArraySegment<byte> bytes)
    {
        bytes = new(writer.Buffer, 0, writer.Length);
        writer.Clear();
        return bytes.Count > 0;
    }

    private void WriteSensors()
    {
        double height = -sensors.Barometer.Reading.Z;
        HilSensor m = new()
        {
            TimeUsec = (ulong)World.NowMicros,
            AbsPressure = (float)Site.Pressure(height),
            PressureAlt = (float)(Site.Altitude + height),
            Temperature = 15,
            FieldsUpdated = (HilSensorUpdatedFlags)(InertialFields
                | (sensors.Magnetometer.IsFresh ? MagneticFields : 0)
                | (sensors.Barometer.IsFresh ? PressureFields : 0)),
        };
        (m.Xacc, m.Yacc, m.Zacc) = sensors.Accelerometer.Reading.ToFloats();
        (m.Xgyro, m.Ygyro, m.Zgyro) = sensors.Gyroscope.Reading.ToFloats();
        (m.Xmag, m.Ymag, m.Zmag) = sensors.Magnetometer.Reading.ToFloats();
        writer.Write(m);
    }

    private void WriteGps()
    {
        Vector3D centimetres = 100 * sensors.GpsVelocity.Reading;
        HilGps m = new()
        {
            TimeUsec = (ulong)World.NowMicros,
            FixType = 3,
            SatellitesVisible = 14,
            Eph = 30,
            Epv = 40,
            Vel = (ushort)centimetres.Horizontal.Length,
            Vn = (short)Math.Round(centimetres.X),
            Ve = (short)Math.Round(centimetres.Y),
            Vd = (short)Math.Round(centimetres.Z),
            Cog = (ushort)(100 * ((double.RadiansToDegrees(Math.Atan2(centimetres.Y, centimetres.X)) + 360) % 360)),
        };
        (m.Lat, m.Lon, m.Alt) = settings.Site.Locate(sensors.GpsPosition.Reading);
        writer.Write(m);
    }
}
