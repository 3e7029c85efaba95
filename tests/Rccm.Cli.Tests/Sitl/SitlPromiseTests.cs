using Rccm.Control;
using Rccm.Formats.Vehicles;

namespace Rccm.Cli.Tests.Sitl;

/// <summary>The promise, on the real autopilots and their own physics, in wind, by the true position.</summary>
[Collection(RunsAlone.Name)]
public sealed class SitlPromiseTests(ITestOutputHelper output) : IDisposable
{
    /// <summary>Round a mast and over a hedge, and back to where it began.</summary>
    private const string Yard = """
        start = [0, 0, 3]
        waypoints = [[9, 0, 3], [4, 6, 3]]
        goal = [0, 0, 3]
        cylinder = [{ base = [4.5, 0.2, 0], radius = 0.4, height = 12 }]
        box = [{ min = [0.5, 2.8, 0], max = [3.5, 3.2, 2.4] }]
        """;

    private readonly Scratch scratch = new();

    private string VehiclePath => scratch.PathOf("vehicle.toml");

    public void Dispose() => scratch.Dispose();

    /// <summary>PX4's quadrotor has five times the drag, so its wind pushes as 10 m/s would push <c>quad500</c>.</summary>
    [Theory]
    [InlineData("px4", 2, 2.4, "SIH_WIND_N 1.6", "SIH_WIND_E -1.2")]
    [InlineData("arducopter", 5, 6.5, "SIM_WIND_SPD 5", "SIM_WIND_TURB 1", "SIM_WIND_T 1")]
    public void A_calibrated_vehicle_truly_stays_in_its_tube_in_ten_flights_of_ten(
        string autopilot, double wind, double gust, params string[] blowing)
    {
        // Half as much again as the calibration flights showed, and no less than a receiver claims.
        double positionError = Math.Max(Math.Ceiling(15 * Calibrate(autopilot == "px4")) / 10, 0.5);
        string plan = scratch.PathOf("plan.csv");
        output.WriteLine(Tool.Run(
            "plan", scratch.Write("yard.toml", Yard), "--vehicle", VehiclePath, "--wind-speed", $"{wind}", "--gust-speed",
            $"{gust}",
            "--position-error", $"{positionError}", "-o", plan).Expect(0).Output);

        using var airfield = new Airfield(autopilot == "px4", output, blowing);
        SitlFlight[] flights = [.. Enumerable.Range(0, 10).Select(_ => Told(airfield.Fly(plan, VehiclePath)))];

        Assert.All(flights, flight => Assert.InRange(flight.TrueError, 0.01, flight["tube_m"]));
        Assert.All(flights, flight => Assert.InRange(flight["largest_error_m"], 0, flight["tube_m"] - positionError));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void ArduCopter_hovers_in_a_wind_of_10_no_closer_by_itself(double turbulence)
    {
        const double Seconds = 40;
        VehicleFile.Save(VehiclePath, BuiltInVehicles.Default with
        {
            Thrust = new(Hover: 0.363, Expo: 0),
            Rotors = BuiltInVehicles.Default.Rotors with { Lag = 0.007 },
            RateLoop = new(Delay: 0.014, Lag: 0.011, YawDelay: 0.1, YawLag: 0.15),
            Battery = null,
        });
        using var airfield = new Airfield(px4: false, output, "SIM_WIND_SPD 10", $"SIM_WIND_TURB {turbulence}", "SIM_WIND_T 1");

        SitlFlight ours = Told(airfield.Fly(
            scratch.Write("hover.csv", $"duration,x^0,y^0,z^0\n{Seconds},0,0,5\n"), VehiclePath, "--stay-up",
            "--fly-uncertified"));
        Thread.Sleep(TimeSpan.FromSeconds(Seconds + 15));
        Vec3[] its = [.. airfield.Truth.Between(TrueTrack.Now - Seconds, TrueTrack.Now).Select(sample => sample.PositionNed)];

        output.WriteLine($"About the mean: {Wander(ours.Misses):F3} m under rccm, and {Wander(its):F3} m by itself.");
        Assert.InRange(Wander(ours.Misses), 0, Wander(its));
    }

    private static double Wander(Vec3[] places)
    {
        Vec3 mean = places.Aggregate((a, b) => a + b) / places.Length;
        return places.Max(place => (place - mean).Length);
    }

    /// <summary>Two calibration flights in calm air, from the default vehicle. Returns the estimator's largest error.</summary>
    private double Calibrate(bool px4)
    {
        using var airfield = new Airfield(px4, output);
        string plan = scratch.PathOf("calibration.csv");
        Tool.Run("calibrate", "--write-plan", plan).Expect(0);
        VehicleFile.Save(VehiclePath, BuiltInVehicles.Default with { Battery = null });
        return Enumerable.Range(0, 2).Max(_ =>
        {
            SitlFlight flight = Told(airfield.Fly(plan, VehiclePath, "--fly-uncertified"));
            output.WriteLine(Tool.Run("calibrate", flight.Log, "--vehicle", VehiclePath, "-o", VehiclePath).Expect(0).Output);
            return flight.EstimatorError;
        });
    }

    private SitlFlight Told(SitlFlight flight)
    {
        output.WriteLine(
            $"True error {flight.TrueError:F3} m, {flight["largest_error_m"]:F3} m by the estimate, which was off by "
            + $"{flight.EstimatorError:F3} m; tube {flight["tube_m"]:F3} m; {flight["certified_share"]:P1} certified.");
        return flight;
    }
}
