using Rccm.Sim.Geometry;

namespace Rccm.Sim.Physics;

/// <summary>
/// The quadrotor that a certificate is about: position, velocity, thrust per unit mass τ and the XYZ angles φ and θ, whose
/// three rates are the inputs. It has no motors, lag or drag, so on it the tubes are theorems.
/// </summary>
/// <param name="PositionNed">p.</param>
/// <param name="VelocityNed">v.</param>
/// <param name="Thrust">(τ, φ, θ).</param>
internal readonly record struct NineStateModel(Vector3D PositionNed, Vector3D VelocityNed, Vector3D Thrust)
{
    /// <summary>Moves on under inputs (τ̇, φ̇, θ̇) and a wind that are both held. The error is of fourth order.</summary>
    public NineStateModel Step(Vector3D input, Vector3D windNed, double gravity, double dt)
    {
        // (τ, φ, θ) move in a straight line, so v and p are plain integrals, taken by Simpson's rule.
        Vector3D steady = (gravity * Vector3D.Down) + windNed;
        Vector3D start = steady + Push(Thrust);
        Vector3D middle = steady + Push(Thrust + (dt / 2 * input));
        Vector3D end = steady + Push(Thrust + (dt * input));
        return new(
            PositionNed + (dt * VelocityNed) + (dt * dt / 6 * (start + (2 * middle))),
            VelocityNed + (dt / 6 * (start + (4 * middle) + end)),
            Thrust + (dt * input));
    }

    private static Vector3D Push(Vector3D thrust)
    {
        (double sinPhi, double cosPhi) = Math.SinCos(thrust.Y);
        (double sinTheta, double cosTheta) = Math.SinCos(thrust.Z);
        return thrust.X * new Vector3D(-sinTheta, cosTheta * sinPhi, -cosTheta * cosPhi);
    }
}
