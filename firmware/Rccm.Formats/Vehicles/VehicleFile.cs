using Rccm.Formats.Text;

namespace Rccm.Formats.Vehicles;

/// <summary>Reads and writes a <see cref="Vehicle"/> as TOML.</summary>
internal static class VehicleFile
{
    public const string Format = "rccm-vehicle";
    public const int Version = 1;

    /// <summary>
    /// Longer than any lag or delay that can be flown, and short enough to catch milliseconds given as seconds.
    /// </summary>
    private const double LongestLag = 0.9;

    public static string DefaultName => BuiltInVehicles.Default.Name;

    /// <summary>A built-in of this name, or else the file at this path.</summary>
    public static Vehicle Load(string pathOrName)
    {
        if (BuiltInVehicles.All.FirstOrDefault(v => v.Name.Equals(pathOrName, StringComparison.OrdinalIgnoreCase)) is { } builtIn)
        {
            return builtIn;
        }

        BuiltIns.RejectUnknownName(pathOrName, "vehicle", BuiltInVehicles.All.Select(vehicle => vehicle.Name));
        return Read(TomlDocument.Load(pathOrName));
    }

    public static Vehicle Parse(string text, string source) => Read(TomlDocument.Parse(text, source));

    /// <summary>The file's text, with a comment on every key.</summary>
    public static string Serialize(Vehicle vehicle) => VehicleText.Of(vehicle);

    public static void Save(string path, Vehicle vehicle) => AtomicFile.WriteAllText(path, Serialize(vehicle));

    private static Vehicle Read(Section root)
    {
        FormatStamp.Check(root, Format, Version);
        double[] inertia = root["inertia"].Numbers(3, 1e-7, 1e4);
        double? Limit(string key, double most) => root.Find(key)?.Number(0.05, most);
        var vehicle = new Vehicle
        {
            Name = root.Find("name")?.Text() ?? Path.GetFileNameWithoutExtension(root.Source),
            Mass = root["mass"].Number(0.005, 1000),
            Radius = root["radius"].Number(0, 20),
            SpeedLimit = root["speed_limit"].Number(0.01, 150),
            Limits = (Limit("climb_limit", 150), Limit("descent_limit", 150), Limit("yaw_rate_limit", 20)),
            Inertia = new(inertia[0], inertia[1], inertia[2]),
            Rotors = ReadRotors(root["rotors"].Section()),
            Thrust = ReadThrust(root["thrust"].Section()),
            RateLoop = ReadRateLoop(root.Table("rate_loop")),
            Drag = ReadDrag(root.Table("drag")),
            Battery = root.Find("battery") is { } battery ? ReadBattery(battery.Section()) : null,
            Tolerances = ToleranceKey.Read(root.Table("tolerance")),
            Noise = root.Find("noise") is { } noise ? VehicleNoise.Read(noise.Section()) : null,
        };
        root.RejectUnknownKeys();
        return vehicle;
    }

    private static Rotors ReadRotors(Section rotors) =>
        new(rotors["arm"].Number(0.005, 10), rotors["torque_per_thrust"].Number(1e-4, 1), rotors["lag"].Number(0, LongestLag));

    private static ThrustCurve ReadThrust(Section thrust) =>
        new(thrust["hover"].Number(0.05, 0.95), thrust.Find("expo")?.Number(-1, 1) ?? 0);

    private static RateLoop ReadRateLoop(Section loop) => new(
        loop.Find("delay")?.Number(0, LongestLag) ?? RateLoop.Px4Stock.Delay,
        loop.Find("lag")?.Number(0, LongestLag) ?? RateLoop.Px4Stock.Lag,
        loop.Find("yaw_delay")?.Number(0, LongestLag) ?? RateLoop.Px4Stock.YawDelay,
        loop.Find("yaw_lag")?.Number(0, LongestLag) ?? RateLoop.Px4Stock.YawLag);

    private static Drag ReadDrag(Section drag) =>
        new(drag.Find("rotor")?.Number(0, 10) ?? 0, drag.Find("axial")?.Number(0, 10) ?? 0, drag.Find("body")?.Number(0, 1) ?? 0);

    private static Battery ReadBattery(Section section)
    {
        double full = section["full_voltage"].Number(1, 65);
        var battery = new Battery(
            full,
            section["empty_voltage"].Number(full / 2, full),
            section["capacity_ah"].Number(0.01, 500),
            section["resistance"].Number(0, 10),
            section["hover_current"].Positive(300));
        return battery.ReferenceVoltage >= 0.7 * full
            ? battery
            : throw section["resistance"].Error("drops more than 30% of the voltage in a hover. It is in ohms, not milliohms.");
    }
}
