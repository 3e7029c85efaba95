using System.Diagnostics;
using System.Text.Json;
using Rccm.Control;
using Rccm.Formats.Vehicles;
using Rccm.Records.Logs;
using Rccm.Trials;
using static Rccm.Flight.Tests.Sitl;

namespace Rccm.Flight.Tests;

/// <summary>
/// rccm-flight on the real autopilots' own simulators, from boot to disarm. Errors are against the autopilot's estimate.
/// </summary>
[Collection(RunsAlone.Name)]
public class SitlTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("px4", 0.20)]
    [InlineData("arducopter", 0.10)]
    public void The_demos_plan_is_flown_from_boot_to_disarm(string autopilot, double largestError)
    {
        using SitlNetwork network = Boot(autopilot, DemoFlight.Scenario().Plan);

        // The plan is made for a vehicle with less drag than these have, and on them it does not close.
        JsonElement summary = Run(network, Service(network, autopilot, "--fly-uncertified"));

        Assert.Equal("completed", summary.GetProperty("outcome").GetString());
        Assert.InRange(summary.GetProperty("largest_error_m").GetDouble(), 0, largestError);
        Assert.False(LastHeard(network).Armed);
    }

    /// <summary>
    /// A first flight: for ArduCopter's quadrotor this file's hover is 35% high, and its rate loop five times too slow.
    /// </summary>
    [Theory]
    [InlineData("px4")]
    [InlineData("arducopter")]
    public void A_gentle_plan_in_latitude_and_longitude_is_flown_with_a_vehicle_file_that_was_never_calibrated(string autopilot)
    {
        // Both start at 47.397742° north, 8.545594° east. This is 5.6 m north and 3.8 m west of there.
        TrajectoryPiece piece = Plans.Build(12, north: 3, east: 1, height: 2, climb: 1).Piece(0);
        using SitlNetwork network = Boot(autopilot, new Trajectory([piece], new EarthOrigin(47.397792, 8.545544)));
        VehicleFile.Save(Path.Combine(network.Folder, "vehicle.toml"), BuiltInVehicles.Quad500);
        JsonElement summary = Run(network, Service(network, autopilot));

        Assert.Equal("completed", summary.GetProperty("outcome").GetString());
        Assert.InRange(summary.GetProperty("largest_error_m").GetDouble(), 0, summary.GetProperty("tube_m").GetDouble());
        Vec3 offset = ControllerLogFile.Load(Logged(network, "controller.csv"))[^1].Status.PlanOffsetNed;
        Assert.InRange((offset - new Vec3(5.6, -3.8, 0)).Length, 0, 1);
    }

    [Theory]
    [InlineData("px4", "TERM")]
    [InlineData("px4", "KILL")]
    [InlineData("arducopter", "TERM")]
    [InlineData("arducopter", "KILL")]
    public void A_service_that_is_ended_in_flight_leaves_the_vehicle_up_and_does_not_take_it_back(
        string autopilot, string signal)
    {
        using SitlNetwork network = Boot(autopilot, Plans.Build(20, north: 10, east: 3, height: 2, climb: 1));
        Process service = network.Start(Service(network, autopilot));
        WaitUntilPrinted(network, service, "rccm: certified");
        Thread.Sleep(TimeSpan.FromSeconds(6));

        // PX4's simulated sensors are noisier than this file's tolerances, and the monitor is right to say so.
        string rough = "NOT certified: estimate is too rough";
        Assert.DoesNotContain("NOT certified", autopilot == "px4" ? network.Output.Replace(rough, "") : network.Output);

        ProcessRun.Of("sh", "-c", $"kill -{signal} {service.Id}").Expect(0);
        service.WaitForExit();
        Directory.Move(Path.Combine(network.Folder, "logs"), Path.Combine(network.Folder, "first"));
        JsonElement restart = Run(network, Service(network, autopilot));

        Assert.Contains("already armed", restart.GetProperty("causes")[0].GetString());
        AutopilotView after = LastHeard(network);
        Assert.Equal((true, AutopilotMode.Hold), (after.Airborne, after.Mode));
    }

    private static string Logged(SitlNetwork network, string name) =>
        Directory.GetFiles(Path.Combine(network.Folder, "logs"), name, SearchOption.AllDirectories).Single();

    /// <summary>The autopilot as the end of a telemetry log shows it.</summary>
    private static AutopilotView LastHeard(SitlNetwork network)
    {
        var link = new Connection(new FlightSettings(), new VehicleProfile(), needsOrigin: false);
        var downlink = new Downlink(link, new PlacedPlan(Plans.Swerve, new FlightSettings()));
        TelemetryLogFile.Read(Logged(network, "*.tlog"), (micros, frame) =>
            downlink.Receive(frame.Bytes, 0, frame.Length, micros * 1e-6));
        return link.Autopilot;
    }

    private JsonElement Run(SitlNetwork network, ProcessStartInfo service)
    {
        ProcessRun run = ProcessRun.Of(service);
        output.WriteLine($"{run.Error}\n{run.Output}\n{network.Output}");
        if (Environment.GetEnvironmentVariable("RCCM_SITL_LOGS") is { Length: > 0 } kept)
        {
            ProcessRun.Of("cp", "-rT", Path.Combine(network.Folder, "logs"), kept).Expect(0);
        }

        return JsonSerializer.Deserialize<JsonElement>(run.Output);
    }
}
