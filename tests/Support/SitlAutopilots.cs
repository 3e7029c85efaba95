using System.Diagnostics;

namespace Rccm.Testing;

/// <summary>Boots the real autopilots' SITL builds as a quadrotor in X, with stock settings but for rccm's watchdog.</summary>
internal static class SitlAutopilots
{
    public const string Px4Variable = "RCCM_PX4_SITL", ArduPilotVariable = "RCCM_ARDUPILOT_SITL";

    /// <summary>Where rccm-flight finds each.</summary>
    public const string Px4Url = "udpin://127.0.0.1:14540", ArduPilotUrl = "tcpout://127.0.0.1:5760";

    /// <summary>From the range that PX4 reserves for users' airframes.</summary>
    private const int Airframe = 22000;

    /// <summary>Front right, rear left, front left, rear right: forward, right, and the sense of each rotor's torque.</summary>
    private static readonly (int Forward, int Right, string Torque)[] Rotors =
        [(1, 1, "0.05"), (-1, -1, "0.05"), (1, -1, "-0.05"), (-1, 1, "-0.05")];

    /// <param name="network">Where to run it.</param>
    /// <param name="ownPhysics">True for PX4's built-in simulator; false to make it connect to one on TCP 4560.</param>
    /// <param name="parameters">Each as "NAME VALUE".</param>
    public static Process StartPx4(this SitlNetwork network, bool ownPhysics = true, params IEnumerable<string> parameters)
    {
        string program = Path.GetFullPath(Needs.Variable(Px4Variable));
        string etc = Path.Combine(network.Folder, "px4", "etc");
        Directory.CreateDirectory(Path.GetDirectoryName(etc)!);
        ProcessRun.Of("cp", "-rL", Path.Combine(Path.GetDirectoryName(program)!, "..", "etc"), etc).Expect(0);

        // PX4 quits if its start-up script's last line fails, and that line runs a module that a small build leaves out.
        File.AppendAllText(Path.Combine(etc, "init.d-posix", "rcS"), "\ntrue\n");

        // The built-in GPS has no delay, where the estimator expects 110 ms. That parameter's name depends on the version.
        string[] sensors = ownPhysics
            ? ["SENS_EN_GPSSIM 1", "SENS_EN_BAROSIM 1", "SENS_EN_MAGSIM 1", "SENS_GPS0_DELAY 0", "EKF2_GPS_DELAY 0"]
            : [];
        IEnumerable<string> geometry = Rotors.SelectMany((rotor, i) => new[]
        {
            $"CA_ROTOR{i}_PX {rotor.Forward}", $"CA_ROTOR{i}_PY {rotor.Right}", $"CA_ROTOR{i}_KM {rotor.Torque}",
            $"PWM_MAIN_FUNC{i + 1} {101 + i}",
        });
        string[] settings = ["CA_ROTOR_COUNT 4", .. geometry, .. sensors, .. parameters];
        File.WriteAllLines(
            Path.Combine(etc, "init.d-posix", "airframes", $"{Airframe}_quad"),
            [". ${R}etc/init.d/rc.mc_defaults", .. settings.Select(setting => $"param set-default {setting}")]);

        Directory.CreateDirectory(Path.Combine(network.Folder, "px4-run"));
        ProcessStartInfo command = network.RealTimeCommand(program, "-d", "-w", "/tmp/px4-run", "/tmp/px4/etc");
        command.Environment["PX4_SYS_AUTOSTART"] = $"{Airframe}";
        command.Environment["PX4_SIM_MODEL"] = "quad";
        command.Environment["PX4_SIMULATOR"] = ownPhysics ? "sihsim" : "";
        return network.Start(command);
    }

    /// <param name="network">Where to run it.</param>
    /// <param name="ownPhysics">True for ArduPilot's built-in quadrotor; false to make it ask a simulator on UDP 9002.</param>
    /// <param name="parameters">Each as "NAME VALUE".</param>
    public static Process StartArduCopter(this SitlNetwork network, bool ownPhysics = true, params IEnumerable<string> parameters)
    {
        // It takes accelerometers for calibrated only if their offsets and scales differ from the defaults.
        IEnumerable<string> calibration =
            from sensor in new[] { "INS_ACC", "INS_ACC2" }
            from axis in "XYZ"
            from setting in new[] { $"{sensor}OFFS_{axis} 0.001", $"{sensor}SCAL_{axis} 1.001" }
            select setting;
        string[] battery = ownPhysics ? ["BATT_MONITOR 4", "MOT_BAT_VOLT_MIN 9.6", "MOT_BAT_VOLT_MAX 12.8"] : [];
        string[] settings = [.. parameters, "FRAME_CLASS 1", "FRAME_TYPE 1", "SCR_ENABLE 1", .. calibration, .. battery];
        File.WriteAllLines(Path.Combine(network.Folder, "copter.parm"), settings.DistinctBy(setting => setting.Split(' ')[0]));
        File.Copy(
            Path.Combine(Needs.Repository, "firmware", "Rccm.Companion", "ArduPilot", "rccm-watchdog.lua"),
            Path.Combine(Directory.CreateDirectory(Path.Combine(network.Folder, "scripts")).FullName, "rccm-watchdog.lua"));
        return network.Start(network.RealTimeCommand(
            Path.GetFullPath(Needs.Variable(ArduPilotVariable)),
            "--model", ownPhysics ? "x" : "JSON:127.0.0.1", "--defaults", "/tmp/copter.parm", "--home",
            "47.397742,8.545594,488,0", "--wipe"));
    }
}
