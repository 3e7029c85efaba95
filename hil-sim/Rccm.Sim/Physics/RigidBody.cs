using Rccm.Formats.Vehicles;
using Rccm.Sim.Geometry;

namespace Rccm.Sim.Physics;

/// <summary>The rotors' total thrust in newtons, and their torque about the body's axes.</summary>
internal readonly record struct Wrench(double Thrust, Vector3D TorqueFrd);

/// <summary>The rotors' wrench at the three instants of a step at which the integrator needs it.</summary>
internal readonly record struct WrenchOverStep(Wrench Start, Wrench Middle, Wrench End);

/// <summary>
/// Newton's and Euler's equations with gravity, drag and the ground, by the classical fourth-order Runge–Kutta.
/// </summary>
internal sealed class RigidBody(Vehicle vehicle, Ground ground)
{
    public const double Gravity = 9.80665;

    private readonly Vector3D inertia = new(vehicle.Inertia.Roll, vehicle.Inertia.Pitch, vehicle.Inertia.Yaw);
    private readonly Vector3D inverseInertia = new(1 / vehicle.Inertia.Roll, 1 / vehicle.Inertia.Pitch, 1 / vehicle.Inertia.Yaw);
    private readonly double inverseMass = 1 / vehicle.Mass;
    private readonly Drag drag = vehicle.Drag;

    public BodyState Step(in BodyState state, in WrenchOverStep rotors, Vector3D windNed, Vector3D airNed, double dt)
    {
        BodyState k1 = Slope(state, rotors.Start, windNed, airNed);
        BodyState k2 = Slope(state.Plus(dt / 2, k1), rotors.Middle, windNed, airNed);
        BodyState k3 = Slope(state.Plus(dt / 2, k2), rotors.Middle, windNed, airNed);
        BodyState k4 = Slope(state.Plus(dt, k3), rotors.End, windNed, airNed);
        BodyState next = state.Plus(dt / 6, k1.Plus(2, k2).Plus(2, k3).Plus(1, k4));
        return next with { Attitude = next.Attitude.Normalised() };
    }

    private BodyState Slope(in BodyState state, in Wrench rotors, Vector3D windNed, Vector3D airNed)
    {
        Vector3D down = state.Attitude.BodyDown;
        Vector3D rates = state.RatesFrd;

        // v̇ = g·e₃ − (F/m)·b₃ − drag + w          J·ω̇ = M − ω × J·ω          q̇ = q ⊗ ω/2
        Vector3D linear = (Gravity * Vector3D.Down) - (rotors.Thrust * inverseMass * down)
            - Deceleration(state.VelocityNed - airNed, down) + windNed;
        Vector3D angular = (rotors.TorqueFrd - rates.Cross(rates.Times(inertia))).Times(inverseInertia);
        if (ground.Touches(state))
        {
            ground.React(state, ref linear, ref angular);
        }

        return new(state.VelocityNed, linear, state.Attitude * new Rotation(0, 0.5 * rates), angular);
    }

    /// <summary>The drag at a velocity through the air.</summary>
    public Vector3D Deceleration(Vector3D velocity, Vector3D down) =>
        ((drag.Rotor + (drag.Body * velocity.Length)) * velocity) + ((drag.Axial - drag.Rotor) * velocity.Dot(down) * down);
}
