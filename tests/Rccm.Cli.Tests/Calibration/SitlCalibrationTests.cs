using Rccm.Cli.Tests.Sitl;

namespace Rccm.Cli.Tests.Calibration;

/// <summary>A new vehicle's first two flights, on the real autopilots: one by hand, and then the calibration plan.</summary>
[Collection(RunsAlone.Name)]
public sealed class SitlCalibrationTests(ITestOutputHelper output) : IDisposable
{
    /// <summary>Topics and their intervals in ms, as on a real board. A SITL build would log several of them faster.</summary>
    private const string Px4Topics = """
        vehicle_rates_setpoint 20
        vehicle_angular_velocity 20
        vehicle_attitude 50
        vehicle_local_position 100
        sensor_combined 0
        battery_status 200
        vehicle_land_detected 0
        vehicle_status 0
        vehicle_local_position_groundtruth 20

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("px4")]
    [InlineData("arducopter")]
    public void A_flight_by_hand_calibrates_within_15_percent_of_a_flight_under_rccm(string autopilot)
    {
        bool px4 = autopilot == "px4";
        Needs.Variable(px4 ? SitlAutopilots.Px4Variable : SitlAutopilots.ArduPilotVariable);
        Fitted byHand = ByHand(px4), underRccm = UnderRccm(px4);

        Fitted.Near(underRccm.Vehicle.Thrust.Hover, byHand.Vehicle.Thrust.Hover, 0.15);
        Assert.All([1.0, 3, 8], speed => Fitted.Near(underRccm.DragAt(speed), byHand.DragAt(speed), 0.15));
        Fitted.Near(underRccm.Response, byHand.Response, 0.15);
    }

    private Fitted ByHand(bool px4)
    {
        using var network = new SitlNetwork();
        if (px4)
        {
            network.StartPx4();
            string logging = Directory.CreateDirectory(Path.Combine(network.Folder, "px4", "etc", "logging")).FullName;
            File.WriteAllText(Path.Combine(logging, "logger_topics.txt"), Px4Topics);
        }
        else
        {
            // The default, and fast attitude.
            network.StartArduCopter(ownPhysics: true, "LOG_BITMASK 180223");
        }

        using (var pilot = new SitlPilot(network, px4))
        {
            pilot.Fly(TestContext.Current.CancellationToken);
        }

        return Calibrate(network, px4 ? "*.ulg" : "*.BIN", "by-hand.toml");
    }

    private Fitted UnderRccm(bool px4)
    {
        using var airfield = new Airfield(px4, output);
        Tool.Run("calibrate", "--write-plan", scratch.PathOf("plan.csv")).Expect(0);
        airfield.CorrectBattery(scratch.PathOf("by-hand.toml"));
        airfield.Fly(scratch.PathOf("plan.csv"), scratch.PathOf("by-hand.toml"), "--fly-uncertified");
        return Calibrate(airfield.Network, "*.tlog", "under-rccm.toml");
    }

    private Fitted Calibrate(SitlNetwork network, string logName, string vehicleName)
    {
        string log =
            Directory.GetFiles(network.Folder, logName, SearchOption.AllDirectories).MaxBy(file => new FileInfo(file).Length)!;
        if (Environment.GetEnvironmentVariable("RCCM_SITL_LOGS") is { Length: > 0 } kept)
        {
            File.Copy(log, Path.Combine(kept, Path.GetFileName(log)), overwrite: true);
        }

        Fitted fit = Fitted.From(log, scratch.PathOf(vehicleName));
        output.WriteLine($"{vehicleName}: {fit.Vehicle}\nShown: {string.Join(", ", fit.Shown)}\n{fit.Warnings}");
        return fit;
    }
}
