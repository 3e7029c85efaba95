using System.Text;
using Rccm.Formats.Text;

namespace Rccm.Formats.Vehicles;

/// <summary>Lays a vehicle out as TOML that explains itself.</summary>
internal static class VehicleText
{
    private const int CommentColumn = 34;

    public static string Of(Vehicle vehicle)
    {
        Inertia inertia = vehicle.Inertia;
        return new StringBuilder("# A quadrotor in X configuration. SI units.\n")
            .Append($"format = \"{VehicleFile.Format}\"\nversion = {VehicleFile.Version}\nname = {Quoted(vehicle.Name)}\n")
            .Key("mass", vehicle.Mass, "kg, ready to fly")
            .Key("radius", vehicle.Radius, "m, of a sphere that holds the vehicle and its propellers")
            .Key("speed_limit", vehicle.SpeedLimit, "m/s, the most that a plan may ask for")
            .Optional("climb_limit", vehicle.Limits.Climb, 3, "m/s, likewise")
            .Optional("descent_limit", vehicle.Limits.Descent, 1.5, "m/s")
            .Optional("yaw_rate_limit", vehicle.Limits.YawRate, Flight.VehicleProfile.UsualYawRateLimit, "rad/s")
            .Key("inertia", [inertia.Roll, inertia.Pitch, inertia.Yaw], "kg m^2, about the forward, right and down axes")
            .Append("\n[rotors]\n")
            .Key("arm", vehicle.Rotors.Arm, "m, from the centre of mass to each rotor")
            .Key("torque_per_thrust", vehicle.Rotors.TorquePerThrust, "m")
            .Key("lag", vehicle.Rotors.Lag, "s, the time constant of the thrust")
            .Append("\n[thrust]\n")
            .Key("hover", vehicle.Thrust.Hover, "the command u, from 0 to 1, that carries the weight")
            .Key("expo", vehicle.Thrust.Expo,
                "thrust goes with (1 - expo) u + expo u^2, or below 0 with (1 + expo) u - expo sqrt(u)")
            .Append("\n[rate_loop]\n")
            .Key("delay", vehicle.RateLoop.Delay, "s, until the roll or pitch rate starts to follow a step")
            .Key("lag", vehicle.RateLoop.Lag, "s, the time constant from then on")
            .Key("yaw_delay", vehicle.RateLoop.YawDelay, "s")
            .Key("yaw_lag", vehicle.RateLoop.YawLag, "s")
            .Append("\n[drag]\n")
            .Key("rotor", vehicle.Drag.Rotor, "1/s, deceleration over speed in the plane of the rotors")
            .Key("axial", vehicle.Drag.Axial, "1/s, the same along their axis")
            .Key("body", vehicle.Drag.Body, "1/m, deceleration over speed squared")
            .Battery(vehicle.Battery)
            .Tolerances(vehicle.Tolerances)
            .Noise(vehicle.Noise)
            .ToString();
    }

    /// <summary>A key that has no value is shown as a comment, with an example.</summary>
    private static StringBuilder Optional(this StringBuilder text, string key, double? value, double example, string comment) =>
        text.Key(value is null ? $"# {key}" : key, value ?? example, comment);

    private static StringBuilder Battery(this StringBuilder text, Battery? battery) => battery is null ? text : text
        .Append("\n[battery]\n")
        .Key("full_voltage", battery.FullVoltage, "V, at rest; hover is taken on a full pack")
        .Key("empty_voltage", battery.EmptyVoltage, "V, at rest")
        .Key("capacity_ah", battery.CapacityAh, "A h")
        .Key("resistance", battery.Resistance, "ohm, of the pack and its wiring")
        .Key("hover_current", battery.HoverCurrent, "A");

    private static StringBuilder Tolerances(this StringBuilder text, VehicleTolerances tolerances) => ToleranceKey.All.Aggregate(
        text.Append(
            "\n# How far the vehicle, its estimator and its link may be off. The tube allows for all of it.\n[tolerance]\n"),
        (written, key) => written.Key(key.Name, key.Get(tolerances.Values), key.Comment));

    private static StringBuilder Noise(this StringBuilder text, VehicleNoise? noise) => noise is null ? text : text
        .Append(
            "\n# What no model explains, as root mean squares in the octave bands that end at 0.5, 1, 2 ... 512 and 785 rad/s.")
        .Append("\n[noise]\n")
        .Key("log_seconds", noise.Seconds, "s of flight in which it was measured")
        .Key("log_speed", noise.Speed, "m/s, the peak of that flight")
        .Key("log_acceleration", noise.Acceleration, "m/s^2, likewise")
        .Key("disturbance", noise.Disturbance, "m/s^2")
        .Key(VehicleNoise.AxialKey, noise.Axial, "m/s^2, the part of it along the thrust axis")
        .Key("offset", noise.Offset, "m/s")
        .Key("rate", noise.Rate, "rad/s");

    private static StringBuilder Key(this StringBuilder text, string key, double[]? values, string comment) =>
        values is null ? text : text.Key(key, $"[{string.Join(", ", values.Select(NumberText.Exact))}]", comment);

    private static StringBuilder Key(this StringBuilder text, string key, double value, string comment) =>
        text.Key(key, NumberText.Exact(value), comment);

    private static StringBuilder Key(this StringBuilder text, string key, string value, string comment) =>
        text.Append($"{key} = {value}".PadRight(CommentColumn)).Append($" # {comment}\n");

    private static string Quoted(string name) =>
        $"\"{string.Concat(name.Select(c => c is '"' or '\\' || char.IsControl(c) ? $"\\u{(int)c:X4}" : $"{c}"))}\"";
}
