using System.Text.Json;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;
using Rccm.Trials;

namespace Rccm.Flight.Tests;

/// <summary>
/// rccm-flight on the real autopilots' own simulators, from boot to disarm. Errors are against the autopilot's estimate.
/// </summary>
public class SitlTests(ITestOutputHelper output)
{
    /// <summary>PX4's built-in quadrotor.</summary>
    private static readonly Vehicle Px4Quad = BuiltInVehicles.Quad500 with
    {
        Name = "px4-sitl",
        Mass = 1,
        Thrust = new(Hover: 0.5, Expo: 0),
        Drag = new(Rotor: 1, Axial: 1, Body: 0),
        Battery = null,
    };

    /// <summary>ArduPilot's built-in quadrotor, whose motors have no lag.</summary>
    private static readonly Vehicle ArduPilotQuad = Px4Quad with
    {
        Name = "ardupilot-sitl",
        Mass = 3,
        Thrust = new(Hover: 0.37, Expo: 0),
        Rotors = Px4Quad.Rotors with { Lag = 0.005 },
        RateLoop = new(Delay: 0.009, Lag: 0.007, YawDelay: 0.02, YawLag: 0.1),
        Drag = new(Rotor: 0.209, Axial: 0.209, Body: 0.034),
    };

    [Fact]
    public void The_demos_plan_is_flown_on_px4_within_20_cm()
    {
        Needs.Variable(SitlAutopilots.Px4Variable);
        using var network = new SitlNetwork();
        network.StartPx4();

        Assert.InRange(Fly(network, SitlAutopilots.Px4Url, Px4Quad), 0, 0.20);
    }

    [Fact]
    public void The_demos_plan_is_flown_on_arducopter_within_10_cm()
    {
        Needs.Variable(SitlAutopilots.ArduPilotVariable);
        using var network = new SitlNetwork();
        network.StartArduCopter();

        Assert.InRange(Fly(network, SitlAutopilots.ArduPilotUrl, ArduPilotQuad), 0, 0.10);
    }

    /// <summary>Returns the largest error.</summary>
    private double Fly(SitlNetwork network, string url, Vehicle vehicle)
    {
        PlanFile.Save(DemoFlight.Scenario().Plan, Path.Combine(network.Folder, "plan.csv"));
        VehicleFile.Save(Path.Combine(network.Folder, "vehicle.toml"), vehicle);
        ProcessRun run = ProcessRun.Of(network.Command(
            Needs.Program("dotnet"), Path.Combine(AppContext.BaseDirectory, "rccm-flight.dll"),
            "--connect", url, "--plan", "plan.csv", "--vehicle", "vehicle.toml",
            "--arm", "--set-parameters", "--from-vehicle", "--fly-uncertified", "--timeout", "70", "--log-dir", "logs", "--json"));
        output.WriteLine($"{run.Error}\n{run.Output}\n{network.Output}");
        if (Environment.GetEnvironmentVariable("RCCM_SITL_LOGS") is { Length: > 0 } kept)
        {
            ProcessRun.Of("cp", "-rT", Path.Combine(network.Folder, "logs"), kept).Expect(0);
        }

        JsonElement summary = JsonDocument.Parse(run.Output).RootElement;
        Assert.Equal("completed", summary.GetProperty("outcome").GetString());
        return summary.GetProperty("largest_error_m").GetDouble();
    }
}
