using Rccm.Control;
using Rccm.Sim.Geometry;

namespace Rccm.Trials;

/// <summary>Carries three numbers between the flight code's vector and the simulator's. No rotation ever crosses here.</summary>
internal static class Vectors
{
    public static Vector3D ToSim(this Vec3 v) => new(v.X, v.Y, v.Z);

    public static Vec3 ToFlight(this Vector3D v) => new(v.X, v.Y, v.Z);
}
