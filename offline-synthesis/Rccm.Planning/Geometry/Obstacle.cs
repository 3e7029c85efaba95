using Rccm.Formats.Traces;

namespace Rccm.Planning.Geometry;

/// <summary>A convex set that the vehicle must keep clear of, in north-east-down.</summary>
/// <param name="name">How a message calls it.</param>
internal abstract class Obstacle(string name)
{
    public string Name => name;

    public abstract Aabb Hull { get; }

    /// <summary>
    /// The signed distance d from a point p, negative inside, and the unit direction n in which it grows. Every bound on
    /// clearance rests on one promise: no point q is nearer than d + n·(q − p).
    /// </summary>
    public abstract double Distance(Vec3 point, out Vec3 away);

    /// <summary>For drawing only. Null if there is nothing to draw.</summary>
    public abstract ObstacleMesh? Mesh();

    protected static ObstacleMesh MeshOf(IEnumerable<Vec3> vertices, IEnumerable<int[]> faces) =>
        new([.. vertices.Select(v => new[] { v.X, v.Y, v.Z })], [.. faces]);

    /// <summary>A stack of rings of equally many points, closed at both ends.</summary>
    protected static ObstacleMesh Stack(params Vec3[][] rings)
    {
        int count = rings[0].Length;
        IEnumerable<int[]> sides =
            from ring in Enumerable.Range(0, rings.Length - 1)
            from i in Enumerable.Range(0, count)
            let first = (ring * count) + i
            let second = (ring * count) + ((i + 1) % count)
            select new[] { first, second, second + count, first + count };
        int[] bottom = [.. Enumerable.Range(0, count).Reverse()], top = [.. Enumerable.Range((rings.Length - 1) * count, count)];
        return MeshOf(rings.SelectMany(ring => ring), [bottom, top, .. sides]);
    }
}
