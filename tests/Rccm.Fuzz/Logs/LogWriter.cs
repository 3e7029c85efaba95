using System.Text;
using Rccm.Control;

namespace Rccm.Fuzz.Logs;

/// <summary>Writes the autopilots' logs, at the rates and with the leading fields that they have by default.</summary>
internal static class LogWriter
{
    public const double LatitudeDeg = 52.1, LongitudeDeg = 5.1;

    /// <summary>What is logged as a true force or rate is this much off, as an inertial sensor is.</summary>
    private static readonly Vec3 ForceBias = new(0.2, -0.15, 0.3), GyroBias = new(0.01, 0.02, -0.01);

    public static byte[] ULog(IEnumerable<Moment> flight, bool knowsLevel = true, int vehicleType = 2)
    {
        string[] formats =
        [
            "vehicle_local_position:uint64_t timestamp;double ref_lat;double ref_lon;float x;float y;float z;float[2] delta_xy;"
                + "float vx;float vy;float vz;bool v_xy_valid;bool xy_global;uint8_t[6] _padding0;",
            "vehicle_attitude:uint64_t timestamp;pair[2] nested;float[4] q;",
            "vehicle_angular_velocity:uint64_t timestamp;uint64_t timestamp_sample;float[3] xyz;uint8_t[4] _padding0;",
            "vehicle_rates_setpoint:uint64_t timestamp;float roll;float pitch;float yaw;float[3] thrust_body;",
            "sensor_combined:uint64_t timestamp;int32_t accelerometer_timestamp_relative;float[3] accelerometer_m_s2;"
                + "uint32_t accelerometer_integral_dt;float[3] gyro_rad;uint32_t gyro_integral_dt;",
            "vehicle_land_detected:uint64_t timestamp;bool landed;",
            "battery_status:uint64_t timestamp;float voltage_v;float current_a;",
        ];
        List<byte> log = [.. "ULog\u0001\u00125\u0001"u8, .. new byte[8]];
        void Add(char kind, byte[] payload) => log.AddRange([.. Pack((ushort)payload.Length), (byte)kind, .. payload]);
        void Data(ushort topic, params object[] values) => Add('D', Pack([topic, .. values]));
        void Keyed(char kind, string key, object value) => Add(kind, Pack((byte)key.Length, key, value));

        Add('B', new byte[40]);
        Keyed('I', "uint32_t ver_sw_release", 0x010F02FF);
        Array.ForEach([.. formats, "pair:uint16_t a;int8_t[2] b;"], format => Add('F', Pack(format)));
        Keyed('P', "int32_t MAV_TYPE", vehicleType);
        Keyed('P', "int32_t IMU_INTEG_RATE", 1000);
        Keyed('P', "int32_t MC_BAT_SCALE_EN", 0);
        Array.ForEach([.. formats.Index()], each => Add('A', Pack((byte)0, (ushort)each.Index, each.Item.Split(':')[0])));
        Add('A', Pack((byte)1, (ushort)9, "vehicle_angular_velocity"));
        Add('L', Pack((byte)'6', 20_000_000UL, "Takeoff <detected>"));
        foreach (Moment m in flight)
        {
            Every(m, 5, () => Data(4, m.Micros, 2500, m.Force + ForceBias, 5000, m.Rates + GyroBias, 0));
            Every(m, m.Supply.Volts > 0 ? 200 : int.MaxValue, () =>
                Data(6, m.Micros, (float)m.Supply.Volts, (float)m.Supply.Amperes));
            Every(m, 1000, () => Data(5, m.Micros, m.Millis == HandFlight.StartMillis));
            Every(m, 100, () => Data(0, m.Micros, LatitudeDeg, LongitudeDeg, m.Position, 0UL, m.Velocity, knowsLevel, true));
            Every(m, 50, () => Data(1, m.Micros, 0UL, m.Attitude));
            Every(m, 20, () => Data(9, m.Micros, m.Micros, Vec3.Zero));
            Every(m, 20, () => Data(2, m.Micros + 9000, m.Micros, m.Rates));
            Every(m, 20, () => Data(3, m.Micros, m.AskedRates, new Vec3(0, 0, -m.Throttle)));
        }

        return [.. log];
    }

    /// <param name="flight">What is logged.</param>
    /// <param name="rateMillis">Between two samples of the rate loop.</param>
    /// <param name="firmware">As it names itself.</param>
    /// <param name="failsAtMillis">When the battery runs low, and its failsafe acts.</param>
    public static byte[] DataFlash(
        IEnumerable<Moment> flight, int rateMillis = 100, string firmware = "ArduCopter V4.5.7 (2a3dc4b7)",
        int failsAtMillis = int.MaxValue)
    {
        const double Degrees = 180 / Math.PI;
        (string Name, int Length, string Letters, string Columns)[] formats =
        [
            ("MSG", 72, "QZ", "TimeUS,Message"), ("PARM", 28, "QNf", "TimeUS,Name,Value"), ("EV", 9, "QB", "TimeUS,Id"),
            ("XKF1", 33, "QBffffff", "TimeUS,C,VN,VE,VD,PN,PE,PD"), ("ATT", 14, "QccC", "TimeUS,Roll,Pitch,Yaw"),
            ("RATE", 36, "Qfffffff", "TimeUS,RDes,PDes,YDes,R,P,Y,AOut"),
            ("IMU", 33, "QBffffff", "TimeUS,I,GyrX,GyrY,GyrZ,AccX,AccY,AccZ"), ("ORGN", 17, "QBLL", "TimeUS,Type,Lat,Lng"),
            ("BAT", 22, "QBfffB", "TimeUS,Inst,Volt,Curr,CurrTot,RemPct"), ("ERR", 10, "QBB", "TimeUS,Subsys,ECode"),
        ];
        List<byte> log = [];
        void Add(byte kind, params object[] values) => log.AddRange([0xA3, 0x95, kind, .. Pack(values)]);
        string Padded(string text, int length) => text.PadRight(length, '\0');
        foreach ((int kind, (string name, int length, string letters, string columns)) in formats.Index())
        {
            Add(128, (byte)kind, (byte)(length + 3), Padded(name, 4), Padded(letters, 16), Padded(columns, 64));
        }

        Add(0, 20_000_000UL, Padded(firmware, 64));
        Add(1, 20_000_000UL, Padded("SCHED_LOOP_RATE", 16), 1000f);
        Add(7, 20_000_000UL, (byte)0, (int)(LatitudeDeg * 1e7), (int)(LongitudeDeg * 1e7));
        foreach (Moment m in flight)
        {
            Vec3 down = m.Attitude.ToFrd(new(0, 0, 1));
            (double roll, double pitch) = (100 * Degrees * Math.Atan2(down.Y, down.Z), -100 * Degrees * Math.Asin(down.X));
            Every(m, 100, () =>
                Add(4, m.Micros, (short)roll, (short)pitch, (ushort)(100 * ((360 + (Degrees * m.Attitude.Heading)) % 360))));
            Every(m, 100, () => Add(3, m.Micros, (byte)1, Vec3.Zero, Vec3.Zero));
            Every(m, 100, () => Add(3, m.Micros, (byte)0, m.Velocity, m.Position));
            Every(m, rateMillis, () => Add(5, m.Micros, Degrees * m.AskedRates, Degrees * m.Rates, (float)m.Throttle));
            Every(m, 40, () => Add(6, m.Micros, (byte)0, m.Rates + GyroBias, m.Force + ForceBias));
            byte percent = (byte)(m.Millis < failsAtMillis ? 50 : 10);
            Every(m, m.Supply.Volts > 0 ? 100 : int.MaxValue, () =>
                Add(8, m.Micros, (byte)0, (float)m.Supply.Volts, (float)m.Supply.Amperes, 100f, percent));
            Every(m, failsAtMillis, () => Add(9, m.Micros, (byte)6, (byte)1));
            if (m.Millis == HandFlight.StartMillis + 200)
            {
                Add(2, m.Micros, (byte)28);
            }
        }

        return [.. log];
    }

    private static void Every(Moment moment, int millis, Action write)
    {
        if (moment.Millis % millis == 0)
        {
            write();
        }
    }

    private static byte[] Pack(params object[] values) => [.. values.SelectMany(value => value switch
    {
        byte number => [number],
        bool flag => [flag ? (byte)1 : (byte)0],
        short number => BitConverter.GetBytes(number),
        ushort number => BitConverter.GetBytes(number),
        int number => BitConverter.GetBytes(number),
        ulong number => BitConverter.GetBytes(number),
        float number => BitConverter.GetBytes(number),
        double number => BitConverter.GetBytes(number),
        Vec3 v => Pack((float)v.X, (float)v.Y, (float)v.Z),
        Quat q => Pack((float)q.W, (float)q.X, (float)q.Y, (float)q.Z),
        _ => Encoding.ASCII.GetBytes((string)value),
    })];
}
