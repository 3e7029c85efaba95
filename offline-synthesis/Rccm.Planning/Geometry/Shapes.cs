namespace Rccm.Planning.Geometry;

/// <summary>All that lies behind a plane: the ground, or what is beyond one side of a scene's bounds.</summary>
/// <param name="name">How a message calls it.</param>
/// <param name="onPlane">Any point of the plane.</param>
/// <param name="normal">A unit vector that points into free space.</param>
internal sealed class HalfSpace(string name, Vec3 onPlane, Vec3 normal) : Convex(name)
{
    public override Aabb Hull => Aabb.Everywhere;

    public override double Distance(Vec3 point, out Vec3 away) => (away = normal).Dot(point - onPlane);

    public override ObstacleMesh? Mesh() => null;
}

internal sealed class Box(string name, Aabb extent) : Convex(name)
{
    public override Aabb Hull => extent;

    public override double Distance(Vec3 point, out Vec3 away) => extent.Distance(point, out away);

    public override ObstacleMesh Mesh()
    {
        Vec3[] Level(double z) =>
            [extent.At(new(0, 0, z)), extent.At(new(1, 0, z)), extent.At(new(1, 1, z)), extent.At(new(0, 1, z))];
        return Stack(Level(0), Level(1));
    }
}

internal sealed class Sphere(string name, Vec3 center, double radius) : Convex(name)
{
    private const int Parallels = 8, Meridians = 16;

    public override Aabb Hull => Aabb.Around(center).Grown(radius);

    public override double Distance(Vec3 point, out Vec3 away) =>
        (away = (point - center).UnitOr(Space.UpNed)).Dot(point - center) - radius;

    public override ObstacleMesh Mesh() => Stack(
    [
        .. Enumerable.Range(0, Parallels).Select(i => Math.SinCos(Math.PI * (i + 0.5) / Parallels)).Select(angle =>
            Space.Ring(center.Plus(-radius * angle.Cos, Space.UpNed), Space.UpNed, radius * angle.Sin, Meridians).ToArray()),
    ]);
}

/// <summary>With flat ends, about any axis.</summary>
internal sealed class Cylinder(string name, Vec3 from, Vec3 to, double radius) : Convex(name)
{
    private const int Sides = 20;

    private readonly Vec3 axis = (to - from).UnitOr(Space.UpNed), center = 0.5 * (from + to);
    private readonly double halfLength = from.DistanceTo(to) / 2;

    public override Aabb Hull => Aabb.Around(from, to).Grown(radius);

    public override double Distance(Vec3 point, out Vec3 away)
    {
        double along = axis.Dot(point - center);
        Vec3 radial = (point - center).Plus(-along, axis), endward = along < 0 ? -axis : axis;
        double pastSide = radial.Length - radius, pastEnd = Math.Abs(along) - halfLength;
        Vec3 sideward = radial.Length > 1e-9 ? radial / radial.Length : axis.Perpendicular();
        return Space.Extruded(pastSide, sideward, pastEnd, endward, out away);
    }

    public override ObstacleMesh Mesh() =>
        Stack([.. Space.Ring(from, axis, radius, Sides)], [.. Space.Ring(to, axis, radius, Sides)]);
}
