using Rccm.Control;
using Rccm.Formats.Vehicles;

namespace Rccm.Cli.Tests.Sitl;

/// <summary>The promise, on the real autopilots and their own physics, in wind, by the true position.</summary>
[Collection(RunsAlone.Name)]
public sealed class SitlPromiseTests(ITestOutputHelper output) : IDisposable
{
    private readonly Scratch scratch = new();

    private string VehiclePath => scratch.PathOf("vehicle.toml");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void On_PX4_the_vehicle_truly_stays_in_its_tube_in_ten_flights_of_ten() => FlyTen(Weather.OnPx4);

    [Fact]
    public void On_ArduCopter_the_vehicle_truly_stays_in_its_tube_in_ten_flights_of_ten() => FlyTen(Weather.OnArduCopter);

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void ArduCopter_hovers_in_a_wind_of_10_no_closer_by_itself(double turbulence)
    {
        // The estimator takes a minute to settle after take-off, so only the last third of our hover counts.
        const double Seconds = 40, Resolution = 0.011;
        VehicleFile.Save(VehiclePath, BuiltInVehicles.Default with
        {
            Thrust = new(Hover: 0.363, Expo: 0),
            Rotors = BuiltInVehicles.Default.Rotors with { Lag = 0.007 },
            RateLoop = new(Delay: 0.014, Lag: 0.011, YawDelay: 0.1, YawLag: 0.15),
            Battery = null,
        });
        using var airfield = new Airfield(px4: false, output, "SIM_WIND_SPD 10", $"SIM_WIND_TURB {turbulence}", "SIM_WIND_T 1");

        SitlFlight ours = airfield.Fly(
            scratch.Write("hover.csv", $"duration,x^0,y^0,z^0\n{3 * Seconds},0,0,5\n"), VehiclePath, "--stay-up",
            "--fly-uncertified");
        Thread.Sleep(TimeSpan.FromSeconds(Seconds + 15));
        Vec3[] its = [.. airfield.Truth.Between(TrueTrack.Now - Seconds, TrueTrack.Now).Select(sample => sample.PositionNed)];

        double wander = Wander(ours.Misses[(2 * ours.Misses.Length / 3)..]);
        output.WriteLine($"About the mean: {wander:F3} m under rccm, and {Wander(its):F3} m by itself.");
        Assert.InRange(wander, 0, Wander(its) + Resolution);
    }

    /// <summary>
    /// Between two masts, each of which is nearer to the straight line than the vehicle, with its tube, may come.
    /// </summary>
    private static string Slalom(double room) => $$"""
        start = [0, 0, 5]
        goal = [{{3.8 * room}}, 0, 5]
        cylinder = [
            { base = [{{room}}, {{0.6 * room}}, 0], radius = 0.3, height = 30 },
            { base = [{{2.8 * room}}, {{-0.6 * room}}, 0], radius = 0.3, height = 30 },
        ]
        """;

    private static double Wander(Vec3[] places)
    {
        Vec3 mean = places.Aggregate((a, b) => a + b) / places.Length;
        return places.Max(place => (place - mean).Length);
    }

    private void FlyTen(Weather weather)
    {
        double positionError = weather.Calibrate(VehiclePath, output);
        string plan = scratch.PathOf("plan.csv");
        string[] terms = ["--vehicle", VehiclePath, .. weather.Terms(positionError), "-o", plan];
        double hovering = Tool.Json(0, ["plan", scratch.Write("here.toml", "start = [0, 0, 5]\ngoal = [0, 0, 5]"), .. terms])
            .GetProperty("tube").GetDouble();
        output.WriteLine(Tool.Run(["plan", scratch.Write("masts.toml", Slalom(hovering + 1)), .. terms]).Expect(0).Output);

        using var airfield = new Airfield(weather.Px4, output, weather.Parameters);
        SitlFlight[] flights = [.. Enumerable.Range(0, 10).Select(_ => airfield.Fly(plan, VehiclePath))];

        Assert.All(flights, flight => Assert.InRange(flight.TrueError, 0.01, flight["tube_m"]));
        Assert.All(flights, flight => Assert.InRange(flight["largest_error_m"], 0, flight["tube_m"] - positionError));
    }
}
