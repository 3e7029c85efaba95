namespace Rccm.Cli.Tests.Sitl;

/// <summary>An autopilot's own simulator, the wind in which it is flown, and what a user would state of that wind.</summary>
/// <param name="Px4">Otherwise ArduCopter.</param>
/// <param name="Wind">Its stated mean, in m/s.</param>
/// <param name="Gust">Its stated peak.</param>
/// <param name="Airframe">The parameters that make the vehicle differ from the stock one.</param>
/// <param name="Air">Those that make the wind blow.</param>
internal sealed record Weather(bool Px4, double Wind, double Gust, string[] Airframe, string[] Air)
{
    public static Weather CalmOnPx4 { get; } = new(true, 0, 0, [], []);

    /// <summary>The stock drag is five times that of <c>quad500</c>. This simulator has no gusts.</summary>
    public static Weather WindyOnPx4 { get; } = new(true, 5, 7, ["SIH_KDV 0.3"], ["SIH_WIND_N 4", "SIH_WIND_E -3"]);

    /// <summary>
    /// The turbulence is a standard deviation in m/s, so the stated gust is five of them above the mean. The battery's gauge is
    /// made to last for ten flights.
    /// </summary>
    public static Weather WindyOnArduCopter { get; } =
        new(false, 5, 7.5, ["BATT_CAPACITY 20000"], ["SIM_WIND_SPD 5", "SIM_WIND_TURB 0.5", "SIM_WIND_T 1"]);

    public string[] Parameters => [.. Airframe, .. Air];

    /// <summary>In metres: what the first-flight page says to state for each.</summary>
    public double PositionError => Px4 ? 1.5 : 0.5;

    /// <summary>As options of <c>rccm plan</c>.</summary>
    public string[] Terms => ["--wind-speed", $"{Wind}", "--gust-speed", $"{Gust}", "--position-error", $"{PositionError}"];

    /// <summary>Makes a vehicle file as that page says: from the one of <c>rccm init</c>, by one flight in calm air.</summary>
    public void Calibrate(string vehiclePath, ITestOutputHelper output)
    {
        using var airfield = new Airfield(Px4, output, Airframe);
        string yard = Path.Combine(Path.GetDirectoryName(vehiclePath)!, "yard");
        (string plan, string first) = (Path.Combine(yard, "calibration.csv"), Path.Combine(yard, "vehicle.toml"));
        Tool.Run("init", yard).Expect(0);
        Tool.Run("calibrate", "--write-plan", plan).Expect(0);
        SitlFlight flight = airfield.Fly(plan, first);
        output.WriteLine(Tool.Run("calibrate", flight.Log, "--vehicle", first, "-o", vehiclePath).Expect(0).Output);
        airfield.CorrectBattery(vehiclePath);
    }
}
