using Rccm.Formats.Vehicles;

namespace Rccm.Cli.Tests.Sitl;

/// <summary>The wind in which an autopilot's own simulator is flown, and what a user would state of it.</summary>
/// <param name="Px4">Otherwise ArduCopter.</param>
/// <param name="Certificate">One that closes there.</param>
/// <param name="Wind">Its mean, in m/s.</param>
/// <param name="Gust">Its peak.</param>
/// <param name="Parameters">Those that make it blow.</param>
internal sealed record Weather(bool Px4, string Certificate, double Wind, double Gust, params string[] Parameters)
{
    /// <summary>
    /// Its quadrotor has five times the drag of <c>quad500</c>, which takes a wind of 6 m/s to push as hard. Its accelerometers
    /// are so noisy that only the soft certificate closes.
    /// </summary>
    public static Weather OnPx4 { get; } = new(true, "soft", 1.5, 1.8, "SIH_WIND_N 1.2", "SIH_WIND_E -0.9");

    public static Weather OnArduCopter { get; } =
        new(false, "flight", 5, 6.5, "SIM_WIND_SPD 5", "SIM_WIND_TURB 1", "SIM_WIND_T 1");

    /// <summary>
    /// Makes a vehicle file in two calibration flights in calm air, from the default vehicle. Returns the position error to
    /// state: half as much again as they showed, and no less than a receiver claims.
    /// </summary>
    public double Calibrate(string vehiclePath, ITestOutputHelper output)
    {
        using var airfield = new Airfield(Px4, output);
        string plan = Path.ChangeExtension(vehiclePath, ".csv");
        Tool.Run("calibrate", "--write-plan", plan).Expect(0);
        VehicleFile.Save(vehiclePath, BuiltInVehicles.Default with { Battery = null });
        double largest = Enumerable.Range(0, 2).Max(_ =>
        {
            SitlFlight flight = airfield.Fly(plan, vehiclePath, "--cert", Certificate, "--fly-uncertified");
            output.WriteLine(Tool.Run("calibrate", flight.Log, "--vehicle", vehiclePath, "-o", vehiclePath).Expect(0).Output);
            return flight.EstimatorError;
        });
        return Math.Max(Math.Ceiling(15 * largest) / 10, 0.5);
    }

    /// <summary>As options of <c>rccm plan</c>.</summary>
    public string[] Terms(double positionError) =>
        ["--cert", Certificate, "--wind-speed", $"{Wind}", "--gust-speed", $"{Gust}", "--position-error", $"{positionError}"];
}
