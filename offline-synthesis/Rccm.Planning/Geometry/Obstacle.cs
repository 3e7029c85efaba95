namespace Rccm.Planning.Geometry;

/// <summary>
/// What the vehicle must keep clear of, in north-east-down: one <see cref="Convex"/> set, or a <see cref="Cluster{T}"/> of many.
/// </summary>
/// <param name="name">How a message calls it.</param>
internal abstract class Obstacle(string name)
{
    public string Name => name;

    public abstract Aabb Hull { get; }

    /// <summary>
    /// The signed distance from a point, negative inside, and the unit direction in which it grows. That says nothing of other
    /// points unless the obstacle is convex: a bound on a stretch of path must come from <see cref="InTheWay"/>.
    /// </summary>
    public abstract double Distance(Vec3 point, out Vec3 away);

    /// <summary>The same, but where the distance is beyond the reach, any figure that is not below the reach will do.</summary>
    public virtual double Distance(Vec3 point, double reach, out Vec3 away) => Distance(point, out away);

    /// <summary>A convex part that the sweep does not clear, or null if it clears all.</summary>
    public abstract Convex? InTheWay<TSweep>(in TSweep sweep)
        where TSweep : struct, ISweep;

    /// <summary>A few boxes that hold what there is of it in a region.</summary>
    public virtual IEnumerable<Aabb> Extents(Aabb region) => [Hull];

    /// <summary>For drawing only. Null if there is nothing to draw.</summary>
    public abstract ObstacleMesh? Mesh();

    /// <summary>The same, where only what is in the region need be drawn.</summary>
    public virtual ObstacleMesh? Mesh(Aabb region) => Mesh();

    protected static ObstacleMesh MeshOf(IEnumerable<Vec3> vertices, IEnumerable<int[]> faces) =>
        new([.. vertices.Select(v => new[] { v.X, v.Y, v.Z })], [.. faces]);

    /// <summary>Of polygons that share no vertices, to the millimetre. One with a single corner is a dot.</summary>
    protected static ObstacleMesh MeshOf(IEnumerable<Vec3[]> polygons)
    {
        (List<Vec3> vertices, List<int[]> faces) = ([], []);
        foreach (Vec3[] polygon in polygons)
        {
            faces.AddRange(polygon.Length > 1 ? [[.. Enumerable.Range(vertices.Count, polygon.Length)]] : []);
            vertices.AddRange(polygon.Select(v => new Vec3(Math.Round(v.X, 3), Math.Round(v.Y, 3), Math.Round(v.Z, 3))));
        }

        return MeshOf(vertices, faces);
    }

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
