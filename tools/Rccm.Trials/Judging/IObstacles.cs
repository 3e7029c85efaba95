using Rccm.Control;
using Rccm.Formats.Traces;

namespace Rccm.Trials.Judging;

/// <summary>What a flight must not hit, in the plan's frame.</summary>
internal interface IObstacles
{
    /// <summary>The radius of the sphere that the vehicle is taken for.</summary>
    double VehicleRadius { get; }

    IReadOnlyList<ObstacleMesh> Meshes { get; }

    /// <summary>From a point to the nearest obstacle: zero or less inside one.</summary>
    double DistanceFrom(Vec3 pointNed);
}
