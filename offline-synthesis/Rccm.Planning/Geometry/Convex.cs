namespace Rccm.Planning.Geometry;

/// <summary>A convex set.</summary>
internal interface IConvex
{
    /// <summary>
    /// The signed distance d from a point p, negative inside, and the unit direction n in which it grows. Every bound on
    /// clearance rests on one promise: no point q is nearer than d + n·(q − p).
    /// </summary>
    double Distance(Vec3 point, out Vec3 away);
}

/// <summary>A convex set that is small enough in memory for a map to have millions.</summary>
internal interface IPiece : IConvex
{
    Aabb Hull { get; }

    /// <summary>For drawing only. What has no top or no bottom ends at that of the region.</summary>
    IEnumerable<Vec3[]> Faces(Aabb region);
}

/// <summary>An obstacle that is one convex set.</summary>
internal abstract class Convex(string name) : Obstacle(name), IConvex
{
    public sealed override Convex? InTheWay<TSweep>(in TSweep sweep) => sweep.Clears(this, 0) ? null : this;
}

/// <summary>All that is within a radius of a piece.</summary>
internal sealed class Padded<T>(string name, T piece, double radius) : Convex(name)
    where T : struct, IPiece
{
    public override Aabb Hull => piece.Hull.Grown(radius);

    public override double Distance(Vec3 point, out Vec3 away) => piece.Distance(point, out away) - radius;

    public override ObstacleMesh Mesh() => Mesh(Aabb.Around(Vec3.Zero));

    public override ObstacleMesh Mesh(Aabb region) => MeshOf(piece.Faces(region));
}
