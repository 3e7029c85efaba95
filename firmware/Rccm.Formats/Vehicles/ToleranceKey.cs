using Rccm.Control;
using Rccm.Formats.Text;

namespace Rccm.Formats.Vehicles;

/// <summary>One key of a vehicle file's <c>[tolerance]</c>, for reading it and for writing it.</summary>
internal sealed record ToleranceKey(
    string Name, double Most, string Comment, Func<Tolerances, double> Get, Action<Tolerances, double> Set)
{
    public static IReadOnlyList<ToleranceKey> All { get; } =
    [
        new("thrust", 0.5, "share of thrust over mass", t => t.Thrust, (t, x) => t.Thrust = x),
        new("thrust_slope", 0.7, "share of the slope of the thrust curve", t => t.ThrustSlope, (t, x) => t.ThrustSlope = x),
        new("drag", 10, "share of the drag", t => t.Drag, (t, x) => t.Drag = x),
        new("lag", 10, "share of the rate loop's lag and delay", t => t.Lag, (t, x) => t.Lag = x),
        new("rotor_lag", 10, "share of the motors' lag", t => t.RotorLag, (t, x) => t.RotorLag = x),
        new("push", 10, "m/s^2, sudden, besides the wind's", t => t.Push, (t, x) => t.Push = x),
        new("drift", 50, "m/s^3, the rate of any slower push", t => t.Drift, (t, x) => t.Drift = x),
        new("bias", 10, "m/s^2, steady and level, and turning with the vehicle", t => t.Bias, (t, x) => t.Bias = x),
        new("tilt", 10, "m/s^2, from a thrust axis that strays from its model", t => t.Tilt, (t, x) => t.Tilt = x),
        new("velocity_noise", 1, "m/s, after smoothing", t => t.VelocityNoise, (t, x) => t.VelocityNoise = x),
        new("position_noise", 1, "m, after smoothing", t => t.PositionNoise, (t, x) => t.PositionNoise = x),
        new("offset", 1, "m/s, sudden, between velocity and the position's slope", t => t.Offset, (t, x) => t.Offset = x),
        new("offset_drift", 10, "m/s^2, the rate of any slower offset", t => t.OffsetDrift, (t, x) => t.OffsetDrift = x),
        new("latency", 0.2, "s, from a state to its command, over the link", t => t.Latency, (t, x) => t.Latency = x),
    ];

    /// <summary>A key that is left out keeps its default.</summary>
    public static VehicleTolerances Read(Section table)
    {
        var tolerances = new Tolerances();
        foreach (ToleranceKey key in All)
        {
            key.Set(tolerances, table.Find(key.Name)?.Number(0, key.Most) ?? key.Get(tolerances));
        }

        return new(tolerances);
    }
}

/// <summary>A vehicle's tolerances, which compare by value as the rest of it does. They are never changed.</summary>
internal sealed record VehicleTolerances(Tolerances Values)
{
    public static VehicleTolerances Usual { get; } = new(new Tolerances());

    public bool Equals(VehicleTolerances? other) =>
        other is not null && ToleranceKey.All.All(key => key.Get(Values) == key.Get(other.Values));

    public override int GetHashCode() => ToleranceKey.All.Aggregate(0, (hash, key) => HashCode.Combine(hash, key.Get(Values)));
}
