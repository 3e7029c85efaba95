using Rccm.Formats.Vehicles;
using Rccm.Sim.Geometry;
using Rccm.Sim.Physics;

namespace Rccm.Sim.Autopilots.Control;

/// <summary>
/// Shares thrust and torque among the rotors. Roll and pitch come before yaw, and may lower the thrust but never raise it:
/// at zero thrust there is no authority.
/// </summary>
internal sealed class Mixer(Vehicle vehicle)
{
    private readonly double fullThrust = vehicle.Mass * RigidBody.Gravity * vehicle.Thrust.ThrustToWeight;

    /// <summary>Whether the last roll and pitch torque had to be cut.</summary>
    public bool Saturated { get; private set; }

    /// <summary>Each rotor's share of its full thrust, for a mean share and a torque in N·m.</summary>
    public PerRotor Mix(double share, Vector3D torqueFrd)
    {
        double perTilt = Math.Sqrt(2) / (fullThrust * vehicle.Rotors.Arm);
        PerRotor tilt = (perTilt * torqueFrd.X * PerRotor.Roll) + (perTilt * torqueFrd.Y * PerRotor.Pitch);

        // Opposite rotors move by equal and opposite amounts, so the greatest says how much room is needed on both sides.
        double needed = tilt.Greatest;
        double mean = Math.Clamp(share, 0, Math.Max(0.5, 1 - needed));
        Saturated = needed > mean;
        PerRotor tilted = PerRotor.All(mean) + ((Saturated ? mean / needed : 1) * tilt);

        double yaw = torqueFrd.Z / (fullThrust * vehicle.Rotors.TorquePerThrust);
        double room = Math.Max(0, Math.Min(tilted.Least, 1 - tilted.Greatest));
        return tilted + (Math.Clamp(yaw, -room, room) * PerRotor.Yaw);
    }
}
