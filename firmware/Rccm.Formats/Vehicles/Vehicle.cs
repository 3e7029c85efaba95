namespace Rccm.Formats.Vehicles;

/// <summary>A quadrotor in X configuration, as the planner, the flight service and the simulator all see it. SI units.</summary>
internal sealed record Vehicle
{
    public required string Name { get; init; }

    public required double Mass { get; init; }

    /// <summary>The radius of a sphere about the centre of mass that holds the whole vehicle, propellers included.</summary>
    public required double Radius { get; init; }

    /// <summary>The highest speed that a plan may ask for.</summary>
    public required double SpeedLimit { get; init; }

    /// <summary>The same upward and downward, in m/s, and in yaw, in rad/s. Null where the file does not say.</summary>
    public (double? Climb, double? Descent, double? YawRate) Limits { get; init; }

    public required Inertia Inertia { get; init; }

    public required Rotors Rotors { get; init; }

    public required ThrustCurve Thrust { get; init; }

    public RateLoop RateLoop { get; init; } = RateLoop.Px4Stock;

    public Drag Drag { get; init; } = Drag.None;

    /// <summary>Null for a supply whose voltage never moves.</summary>
    public Battery? Battery { get; init; }

    public VehicleTolerances Tolerances { get; init; } = VehicleTolerances.Usual;

    /// <summary>Null if it was never measured.</summary>
    public VehicleNoise? Noise { get; init; }
}

/// <summary>Principal moments about the forward, right and down axes, in kg·m².</summary>
internal sealed record Inertia(double Roll, double Pitch, double Yaw);

/// <param name="Arm">From the centre of mass to each rotor's axis.</param>
/// <param name="TorquePerThrust">A rotor's reaction torque over its thrust, in metres.</param>
/// <param name="Lag">The time constant with which a rotor's thrust follows its command.</param>
internal sealed record Rotors(double Arm, double TorquePerThrust, double Lag);

/// <summary>Thrust over full thrust is (1 − Expo)·u + Expo·u², for the command u from 0 to 1 that is sent over MAVLink.</summary>
/// <param name="Hover">The command that carries the vehicle's weight.</param>
/// <param name="Expo">0 if thrust is proportional to the command, 1 if to its square. Below 0 the curve is
/// (1 + Expo)·u − Expo·√u, which is flatter than proportional, as where an autopilot adds an idle throttle.</param>
internal sealed record ThrustCurve(double Hover, double Expo)
{
    /// <summary>Full thrust over weight.</summary>
    public double ThrustToWeight => 1 / Share(Hover);

    /// <summary>The share of full thrust that a command gives.</summary>
    public double Share(double command) => Expo < 0
        ? ((1 + Expo) * command) - (Expo * Math.Sqrt(Math.Max(command, 0)))
        : ((1 - Expo) + (Expo * command)) * command;

    /// <summary>The inverse of <see cref="Share"/>. Either curve is a quadratic, in the command or in its root.</summary>
    public double Command(double share) => share <= 0 ? 0 : Expo < 0 ? Math.Pow(Root(1 + Expo, share), 2) : Root(Expo, share);

    /// <summary>Solves a·x² + (1 − a)·x = share, in the form that stays exact as a goes to zero.</summary>
    private static double Root(double a, double share) => 2 * share / (1 - a + Math.Sqrt(((1 - a) * (1 - a)) + (4 * a * share)));
}

/// <summary>How the autopilot's tuned rate loop follows a step: a dead time, then a time constant.</summary>
internal sealed record RateLoop(double Delay, double Lag, double YawDelay, double YawLag)
{
    /// <summary>PX4's default tuning, as measured on its own simulated quadrotor.</summary>
    public static RateLoop Px4Stock { get; } = new(0.031, 0.055, 0.119, 0.300);

    /// <summary>The paper's moment of 6 × the rate error, on its inertia of 0.03, 0.04 and 0.1.</summary>
    public static RateLoop Paper { get; } = new(Delay: 0, Lag: 0.035 / 6, YawDelay: 0, YawLag: 0.1 / 6);
}

/// <summary>Deceleration is Rotor·v in the rotors' plane, Axial·v along their axis, and Body·|v|·v, for the airspeed v.</summary>
/// <param name="Rotor">In 1/s.</param>
/// <param name="Axial">In 1/s.</param>
/// <param name="Body">In 1/m.</param>
internal sealed record Drag(double Rotor, double Axial, double Body)
{
    public static Drag None { get; } = new(0, 0, 0);
}

/// <summary>
/// A pack whose open-circuit voltage falls evenly with charge. Thrust goes with the square of the loaded voltage.
/// </summary>
/// <param name="FullVoltage">Open-circuit, when charged.</param>
/// <param name="EmptyVoltage">Open-circuit, when spent.</param>
/// <param name="CapacityAh">The charge between the two.</param>
/// <param name="Resistance">Of the pack and its wiring.</param>
/// <param name="HoverCurrent">Drawn in a hover.</param>
internal sealed record Battery(double FullVoltage, double EmptyVoltage, double CapacityAh, double Resistance, double HoverCurrent)
{
    /// <summary>The loaded voltage in a hover on a full pack: the one at which <see cref="ThrustCurve.Hover"/> holds.</summary>
    public double ReferenceVoltage => FullVoltage - (Resistance * HoverCurrent);
}
