using System.Diagnostics;
using Rccm.Control;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;

namespace Rccm.Flight.Tests;

/// <summary>Starts a real autopilot on its own simulator, and rccm-flight beside it.</summary>
internal static class Sitl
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

    public static SitlNetwork Boot(string autopilot, Trajectory plan, params string[] parameters)
    {
        bool px4 = autopilot == "px4";
        Needs.Variable(px4 ? SitlAutopilots.Px4Variable : SitlAutopilots.ArduPilotVariable);
        var network = new SitlNetwork();
        PlanFile.Save(plan, Path.Combine(network.Folder, "plan.csv"));
        VehicleFile.Save(Path.Combine(network.Folder, "vehicle.toml"), px4 ? Px4Quad : ArduPilotQuad);
        _ = px4 ? network.StartPx4(true, parameters) : network.StartArduCopter(true, parameters);
        return network;
    }

    public static ProcessStartInfo Service(SitlNetwork network, string autopilot, params string[] more) =>
        ServiceAt(network, autopilot == "px4" ? SitlAutopilots.Px4Url : SitlAutopilots.ArduPilotUrl, ["--arm", .. more]);

    public static ProcessStartInfo ServiceAt(SitlNetwork network, string url, params string[] more) => network.Command(
        Needs.Program("dotnet"),
        [
            Path.Combine(AppContext.BaseDirectory, "rccm-flight.dll"), "--connect", url,
            "--plan", "plan.csv", "--vehicle", "vehicle.toml", "--set-parameters", "--from-vehicle", "--json", .. more,
            .. Environment.IsPrivilegedProcess ? ["--priority", "50"] : Array.Empty<string>(),
        ]);

    public static void WaitUntilPrinted(SitlNetwork network, Process service, string words)
    {
        while (!network.Output.Contains(words))
        {
            Assert.False(service.WaitForExit(10), network.Output);
        }
    }
}
