using System.Text.Json;
using Rccm.Control;
using Rccm.Formats.Vehicles;

namespace Rccm.Cli.Tests.Sitl;

/// <summary>The promise, on the real autopilots and their own physics, in wind, by the true position.</summary>
[Collection(RunsAlone.Name)]
public sealed class SitlPromiseTests(ITestOutputHelper output) : IDisposable
{
    private const double LeastCertified = 0.95;

    /// <summary>In seconds: the whole latency that the vehicle files allow.</summary>
    private const double Pause = 0.03;

    private readonly Scratch scratch = new();

    private static int Flights =>
        int.TryParse(Environment.GetEnvironmentVariable("RCCM_SITL_FLIGHTS"), out int flights) && flights > 0 ? flights : 10;

    private string VehiclePath => scratch.PathOf("vehicle.toml");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void On_stock_PX4_in_calm_air_the_slalom_is_quick_and_narrow_and_stays_in_its_tube()
    {
        (double duration, double aboutEstimate) = FlySlalom(Weather.CalmOnPx4);

        Assert.InRange(duration, 10, 45);
        Assert.InRange(aboutEstimate, 0.05, 0.7);
    }

    [Fact]
    public void On_PX4_with_an_ordinary_drag_the_slalom_stays_in_its_tube_in_wind() => FlySlalom(Weather.WindyOnPx4);

    [Fact]
    public void On_ArduCopter_the_slalom_stays_in_its_tube_in_wind() => FlySlalom(Weather.WindyOnArduCopter);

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

    private static double Wander(Vec3[] places)
    {
        Vec3 mean = places.Aggregate((a, b) => a + b) / places.Length;
        return places.Max(place => (place - mean).Length);
    }

    /// <summary>A pause of the computer rightly costs the flag for a while. Such a flight must still keep to its tube.</summary>
    private static bool Counts(SitlFlight flight) => flight["certified_share"] >= LeastCertified || flight.LongestPause < Pause;

    /// <summary>Calibrates, plans and flies, and returns the plan's duration and its tube about the estimate.</summary>
    private (double Duration, double AboutEstimate) FlySlalom(Weather weather)
    {
        weather.Calibrate(VehiclePath, output);
        string plan = scratch.PathOf("plan.csv"), scene = Path.Combine(Needs.Repository, "examples", "slalom.toml");
        JsonElement planned = Tool.Json(0, ["plan", scene, "--vehicle", VehiclePath, .. weather.Terms, "-o", plan]);
        double tube = planned.GetProperty("tube").GetDouble();
        output.WriteLine($"Planned for {weather.Wind} m/s gusting to {weather.Gust}: {planned}");

        using var airfield = new Airfield(weather.Px4, output, weather.Parameters);
        List<SitlFlight> flights = [];
        while (flights.Count(Counts) < Flights && flights.Count < 2 * Flights)
        {
            flights.Add(airfield.Fly(plan, VehiclePath));
        }

        output.WriteLine($"{flights.Count(flight => !Counts(flight))} of {flights.Count} lost the flag to a pause.");
        Assert.Equal(Flights, flights.Count(flight => flight["certified_share"] >= LeastCertified));
        Assert.All(flights.Where(Counts), flight => Assert.InRange(flight.Shaking, 0.001, 0.5));
        Assert.All(flights, flight =>
        {
            Assert.InRange(flight.TrueError, 0.01, tube);
            Assert.InRange(flight["largest_error_m"], 0.001, tube - weather.PositionError);
            Assert.InRange(flight.TakeOffTilt, 0, 35);
        });
        return (planned.GetProperty("duration").GetDouble(), tube - weather.PositionError);
    }
}
