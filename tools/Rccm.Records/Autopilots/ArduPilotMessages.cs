using Rccm.Control;

namespace Rccm.Records.Autopilots;

/// <summary>Reads a flight from the messages that ArduCopter logs by default.</summary>
internal sealed class ArduPilotMessages(IFlightListener listener)
{
    private const double Degree = Math.PI / 180;

    // The numbers of EV messages.
    private const int Disarmed = 11, LandComplete = 18, NotLanded = 28, HeightReset = 60, YawReset = 62;

    /// <summary>In the estimator's status.</summary>
    private const int LevelVelocityFlag = 2;

    /// <summary>By their numbers.</summary>
    private static readonly string[] Modes =
    [
        "Stabilize", "Acro", "AltHold", "Auto", "Guided", "Loiter", "RTL", "Circle", "8", "Land", "10", "Drift", "12", "Sport",
        "Flip", "AutoTune", "PosHold", "Brake",
    ];

    private static readonly string[] Firmwares = ["ArduCopter V", "ArduPlane V", "ArduRover V", "ArduSub V", "Blimp V"];

    /// <summary>The subsystems of ERR messages that are failsafes: radio, battery, ground station, fence and estimator.</summary>
    private static readonly int[] Failsafes = [5, 6, 8, 9, 17];

    private readonly HashSet<int> failsafes = [];
    private double primaryCore;
    private bool knowsLevel = true, hasAng;

    public LogFacts Facts { get; } = new(isArduPilot: true);

    public void Take(LogMessage message)
    {
        double time = message["TimeUS"] / 1e6;
        switch (message.Name)
        {
            case "XKF1" or "NKF1" when IsOfEstimatorInUse(message) && Instance(message, "C") == primaryCore:
                listener.Motion(time, message.Vector("PN", "PE", "PD"), message.Vector("VN", "VE", "VD"), knowsLevel);
                break;
            case "XKF4" or "NKF4" when IsOfEstimatorInUse(message):
                TakeEstimatorStatus(message);
                break;
            case "ATT" when !hasAng:
            case "ANG":
                // Releases that log both give the same attitude twice, and only ANG has the time of its sample.
                hasAng = message.Name == "ANG";
                Vec3 angles = Degree * message.Vector("Roll", "Pitch", "Yaw");
                listener.Attitude(time, angles.Length < 10 ? Quat.FromRollPitchYaw(angles.X, angles.Y, angles.Z) : default);
                break;
            case "RATE":
                // These targets were set after this step of the rate loop, from a command that was read in the step before.
                // That may be a whole step ago, and to take less would make the loop seem quicker than a link finds it.
                double read = time - (1 / Facts.Frequency("SCHED_LOOP_RATE", 400));
                listener.Rates(time, Degree * message.Vector("R", "P", "Y"));
                listener.Demand(read, Degree * message.Vector("RDes", "PDes", "YDes"), message["AOut"]);
                break;
            case "IMU" when Instance(message, "I") == 0:
                listener.Force(time - FilterDelay("INS_ACCEL_FILTER"), message.Vector("AccX", "AccY", "AccZ"));
                listener.Gyro(time - FilterDelay("INS_GYRO_FILTER"), message.Vector("GyrX", "GyrY", "GyrZ"));
                break;
            case "BAT" or "CURR" when Instance(message, message.Has("Inst") ? "Inst" : "Instance") == 0:
                TakeBattery(time, message);
                break;
            case "ERR" when (int)message["Subsys"] is var subsystem && Failsafes.Contains(subsystem):
                _ = message["ECode"] == 0 ? failsafes.Remove(subsystem) : failsafes.Add(subsystem);
                listener.Failsafe(time, failsafes.Count > 0);
                break;
            case "EV" when (int)message["Id"] is Disarmed or LandComplete or NotLanded:
                listener.Landed(message["Id"] != NotLanded);
                break;
            case "EV" when (int)message["Id"] is HeightReset or YawReset:
                listener.Jump();
                break;
            case "ORGN" when message["Type"] == 0:
                Facts.SetOrigin(message["Lat"], message["Lng"]);
                break;
            case "MODE" when (int)message["ModeNum"] is var mode:
                listener.Notice(time, $"Mode: {(Facts.IsMultirotor ? Modes.ElementAtOrDefault(mode) : null) ?? $"{mode}"}");
                break;
            case "MSG":
                TakeText(time, message.Text("Message"));
                break;
            case "PARM":
                TakeParameter(message.Text("Name"), message["Value"]);
                break;
        }
    }

    /// <summary>Before 4.1, each further instance had messages of another name.</summary>
    private static double Instance(LogMessage message, string field) => message.Has(field) ? message[field] : 0;

    /// <summary>EKF2 logs as NKF and EKF3 as XKF, and both may be running.</summary>
    private bool IsOfEstimatorInUse(LogMessage message) =>
        message.Name[0] == (Facts.Parameters.GetValueOrDefault("AHRS_EKF_TYPE") == 2 ? 'N' : 'X');

    /// <summary>The inertial sensors are logged behind a second-order Butterworth filter, whose delay is √2/ω.</summary>
    private double FilterDelay(string cutOff) => Math.Sqrt(2) / (Math.Tau * Facts.Frequency(cutOff, double.PositiveInfinity));

    /// <summary>Older releases call the message CURR, and give the charge that was used and not the share that is left.</summary>
    private void TakeBattery(double time, LogMessage message)
    {
        listener.Voltage(time, message["Volt"]);
        listener.Current(time, message["Curr"]);
        double left = message.Has("RemPct")
            ? message["RemPct"] / 100
            : 1 - (message["CurrTot"] / Facts.Parameters.GetValueOrDefault("BATT_CAPACITY", double.NaN));
        listener.Charge(time, message["CurrTot"] > 0 ? Math.Max(left, 0) : double.NaN);
    }

    private void TakeEstimatorStatus(LogMessage message)
    {
        if (message.Has("C") && message["PI"] is >= 0 and var primary && primary != primaryCore)
        {
            primaryCore = primary;
            listener.Jump();
        }

        if (Instance(message, "C") == primaryCore && message.Has("SS"))
        {
            knowsLevel = ((long)message["SS"] & LevelVelocityFlag) != 0;
        }
    }

    private void TakeText(double time, string text)
    {
        if (Array.FindIndex(Firmwares, name => text.StartsWith(name, StringComparison.Ordinal)) is >= 0 and var firmware)
        {
            Facts.Software = text.Split('(')[0].Trim();
            Facts.Release = Version.TryParse(text[Firmwares[firmware].Length..].Split(' ', '-')[0], out Version? release)
                ? release
                : null;
            Facts.IsMultirotor &= firmware == 0;
        }

        listener.Notice(time, text);
    }

    private void TakeParameter(string name, double value)
    {
        // Three classes of helicopter, and the single, coaxial and twin rotors, which steer by servos.
        Facts.IsMultirotor &= !(name == "FRAME_CLASS" && value is 6 or 8 or 9 or 10 or 11 or 13);
        Facts.SetParameter(name, value);
    }
}
