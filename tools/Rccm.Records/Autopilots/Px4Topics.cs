using Rccm.Control;
using Rccm.Flight;
using Rccm.Mavlink;

namespace Rccm.Records.Autopilots;

/// <summary>Reads a flight from the topics that PX4 logs by default.</summary>
internal sealed class Px4Topics(IFlightListener listener) : IULogContent
{
    private static readonly Dictionary<double, string> Modes = new()
    {
        [0] = "Manual",
        [1] = "Altitude",
        [2] = "Position",
        [3] = "Mission",
        [4] = "Hold",
        [5] = "Return",
        [10] = "Acro",
        [12] = "Descend",
        [13] = "Termination",
        [14] = "Offboard",
        [15] = "Stabilized",
        [17] = "Takeoff",
        [18] = "Land",
    };

    private static readonly string[] ResetCounters =
        ["xy_reset_counter", "z_reset_counter", "vxy_reset_counter", "vz_reset_counter", "heading_reset_counter"];

    private double resets = double.NaN, mode = double.NaN;

    public LogFacts Facts { get; } = new(isArduPilot: false);

    public void Data(LogMessage message)
    {
        double published = message["timestamp"] / 1e6;
        double sampled = message["timestamp_sample"] is > 0 and var micros ? micros / 1e6 : published;
        switch (message.Name)
        {
            case "vehicle_local_position":
                TakePosition(message, sampled);
                break;
            case "vehicle_attitude":
                listener.Attitude(sampled, new Quat(message["q", 0], message["q", 1], message["q", 2], message["q", 3]));
                break;
            case "vehicle_angular_velocity":
                listener.Rates(sampled, message.Vector("xyz"));
                break;
            case "sensor_combined":
                // The force is the mean over an interval, and is stamped with the end of that.
                double after = message["accelerometer_timestamp_relative"] - (message["accelerometer_integral_dt"] / 2);
                listener.Force(published + (after / 1e6), message.Vector("accelerometer_m_s2"));
                listener.Gyro(published - (message["gyro_integral_dt"] / 2e6), message.Vector("gyro_rad"));
                break;
            case "vehicle_rates_setpoint":
                // A setpoint is held until the next estimate of attitude, so on average it acts half a step late.
                double acts = published + (0.5 / Facts.Frequency("IMU_INTEG_RATE", 200));
                listener.Demand(acts, message.Vector("roll", "pitch", "yaw"), -message["thrust_body", 2]);
                break;
            case "battery_status" when message["connected"] != 0:
                listener.Voltage(published, message["voltage_v"]);
                listener.Current(published, message["current_a"]);
                listener.Charge(published, message["cell_count"] == 0 ? double.NaN : message["remaining"]);
                break;
            case "vehicle_land_detected":
                listener.Landed(message["landed"] != 0);
                break;
            case "vehicle_status":
                TakeStatus(message, published);
                break;
        }
    }

    public void Parameter(string name, double value)
    {
        Facts.SetParameter(name, value);
        if (name == "MAV_TYPE")
        {
            Facts.IsMultirotor = AutopilotView.IsMultirotor((MavType)value);
        }
    }

    public void Information(LogMessage fact)
    {
        if (fact.Name == "ver_sw_release" && (uint)fact[fact.Name] is > 0 and var release)
        {
            Facts.Release = new Version((byte)(release >> 24), (byte)(release >> 16), (byte)(release >> 8));
            Facts.Software = $"PX4 {Facts.Release}";
        }
    }

    public void Text(double time, string text) => listener.Notice(time, text);

    private void TakeStatus(LogMessage message, double time)
    {
        listener.Failsafe(time, message["failsafe"] == 1);
        if (!mode.Equals(message["nav_state"]))
        {
            mode = message["nav_state"];
            listener.Notice(time, $"Mode: {Modes.GetValueOrDefault(mode) ?? $"{mode}"}");
        }
    }

    private void TakePosition(LogMessage message, double time)
    {
        double count = 0;
        foreach (string counter in ResetCounters)
        {
            count += message.Has(counter) ? message[counter] : 0;
        }

        if (count != resets)
        {
            listener.Jump();
        }

        resets = count;
        if (message["xy_global"] == 1)
        {
            Facts.SetOrigin(message["ref_lat"], message["ref_lon"]);
        }

        if (message["z_valid"] != 0 && message["v_z_valid"] != 0)
        {
            listener.Motion(time, message.Vector("x", "y", "z"), message.Vector("vx", "vy", "vz"), message["v_xy_valid"] != 0);
        }
    }
}
