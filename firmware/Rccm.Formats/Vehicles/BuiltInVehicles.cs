namespace Rccm.Formats.Vehicles;

/// <summary>The vehicles that <c>--vehicle</c> knows by name.</summary>
internal static class BuiltInVehicles
{
    /// <summary>
    /// The quadrotor of Zhao et al.: their inertia and rate loop, a point in space, no drag and no motor lag. They state no
    /// rotors, so these are large enough not to limit their flights.
    /// </summary>
    public static Vehicle Paper { get; } = new()
    {
        Name = "paper",
        Mass = 4.34,
        Radius = 0,
        SpeedLimit = 10,
        Inertia = new(0.03, 0.04, 0.1),
        Rotors = new(Arm: 0.315, TorquePerThrust: 0.05, Lag: 0),
        Thrust = new(Hover: 0.35, Expo: 0),
        RateLoop = RateLoop.Paper,
    };

    /// <summary>A 2 kg frame of the 500 mm class, with 10-inch propellers and a four-cell pack.</summary>
    public static Vehicle Quad500 { get; } = new()
    {
        Name = "quad500",
        Mass = 2,
        Radius = 0.38,
        SpeedLimit = 8,
        Inertia = new(0.022, 0.022, 0.04),
        Rotors = new(Arm: 0.25, TorquePerThrust: 0.016, Lag: 0.048),
        Thrust = new(Hover: 0.5, Expo: 0.3),
        Drag = new(Rotor: 0.2, Axial: 0.15, Body: 0.01),
        Battery = new(FullVoltage: 16.8, EmptyVoltage: 14, CapacityAh: 5, Resistance: 0.02, HoverCurrent: 17),
    };

    /// <summary>A 750 g racer with 5-inch propellers and a tightly tuned rate loop.</summary>
    public static Vehicle Agile { get; } = new()
    {
        Name = "agile",
        Mass = 0.75,
        Radius = 0.19,
        SpeedLimit = 15,
        Inertia = new(0.0025, 0.0025, 0.0043),
        Rotors = new(Arm: 0.125, TorquePerThrust: 0.014, Lag: 0.025),
        Thrust = new(Hover: 0.33, Expo: 0.5),
        RateLoop = new(Delay: 0.012, Lag: 0.025, YawDelay: 0.03, YawLag: 0.1),
        Drag = new(Rotor: 0.3, Axial: 0.2, Body: 0.012),
        Battery = new(FullVoltage: 16.8, EmptyVoltage: 14, CapacityAh: 1.8, Resistance: 0.025, HoverCurrent: 9),
    };

    /// <summary>The one that is used when none is named.</summary>
    public static Vehicle Default => Quad500;

    public static IReadOnlyList<Vehicle> All { get; } = [Paper, Quad500, Agile];
}
