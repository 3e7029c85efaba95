namespace Rccm.Planning.Geometry;

/// <summary>A box whose edges run along the axes.</summary>
internal readonly record struct Aabb(Vec3 Min, Vec3 Max) : IConvex
{
    /// <summary>Holds every coordinate that a file may give, many times over.</summary>
    public static Aabb Everywhere { get; } = Around(Vec3.Zero).Grown(1e15);

    public Vec3 Center => 0.5 * (Min + Max);

    public Vec3 Size => Max - Min;

    public Vec3 LongestAxis => Space.Axes[Size.X >= Math.Max(Size.Y, Size.Z) ? 0 : Size.Y >= Size.Z ? 1 : 2];

    public static Aabb Around(Vec3 point) => new(point, point);

    public static Aabb Around(Vec3 a, Vec3 b) => new(a.Min(b), a.Max(b));

    public static Aabb Around(IEnumerable<Vec3> points) => points.Select(Around).Aggregate((a, b) => a.Union(b));

    public Aabb Union(Aabb other) => new(Min.Min(other.Min), Max.Max(other.Max));

    /// <summary>Its size is negative along an axis on which the two do not meet.</summary>
    public Aabb Intersection(Aabb other) => new(Min.Max(other.Min), Max.Min(other.Max));

    public Aabb Grown(double margin) => new(Min - new Vec3(margin, margin, margin), Max + new Vec3(margin, margin, margin));

    /// <summary>Smaller by the margin on every side, but along no axis past its centre.</summary>
    public Aabb Shrunk(double margin) => new(Grown(-margin).Min.Min(Center), Grown(-margin).Max.Max(Center));

    public bool Meets(in Aabb other) =>
        Min.X <= other.Max.X && other.Min.X <= Max.X && Min.Y <= other.Max.Y && other.Min.Y <= Max.Y
        && Min.Z <= other.Max.Z && other.Min.Z <= Max.Z;

    /// <summary>The point of the box that is nearest to the one given.</summary>
    public Vec3 Clamp(Vec3 point) => point.Max(Min).Min(Max);

    /// <summary>The square of the distance from a point, which is 0 inside.</summary>
    public double SquaredGap(Vec3 point)
    {
        static double Gap(double below, double above) => double.MaxNative(double.MaxNative(below, above), 0);
        (Vec3 below, Vec3 above) = (Min - point, point - Max);
        return new Vec3(Gap(below.X, above.X), Gap(below.Y, above.Y), Gap(below.Z, above.Z)).LengthSquared;
    }

    public double Distance(Vec3 point, out Vec3 away)
    {
        Vec3 outside = point - Clamp(point);
        if (outside.Length is > 0 and var distance)
        {
            away = outside / distance;
            return distance;
        }

        (double depth, away) = (double.MaxValue, default);
        foreach (Vec3 axis in Space.Axes)
        {
            double above = axis.Dot(point - Min), below = axis.Dot(Max - point);
            if (Math.Min(above, below) < depth)
            {
                (depth, away) = above < below ? (above, -axis) : (below, axis);
            }
        }

        return -depth;
    }

    /// <summary>The point at these shares, from 0 to 1, of the way along each edge.</summary>
    public Vec3 At(Vec3 shares) => Min + new Vec3(shares.X * Size.X, shares.Y * Size.Y, shares.Z * Size.Z);
}
