namespace Rccm.Planning.Geometry;

/// <summary>What planning needs of vectors beyond what flies.</summary>
internal static class Space
{
    public static readonly Vec3[] Axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    public static Vec3 UpNed => new(0, 0, -1);

    public static Vec3 Min(this Vec3 a, Vec3 b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));

    public static Vec3 Max(this Vec3 a, Vec3 b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z));

    public static double DistanceTo(this Vec3 a, Vec3 b) => (b - a).Length;

    /// <summary>The point this share of the way to another.</summary>
    public static Vec3 Towards(this Vec3 from, Vec3 to, double share) => from.Plus(share, to - from);

    /// <summary>The vector's direction, or the fallback if it is too short to have one.</summary>
    public static Vec3 UnitOr(this Vec3 v, Vec3 fallback) => v.Length is > 1e-12 and var length ? v / length : fallback;

    /// <summary>A unit vector at right angles to a unit vector.</summary>
    public static Vec3 Perpendicular(this Vec3 unit) => unit.Cross(Axes[Math.Abs(unit.X) < 0.9 ? 0 : 1]).UnitOr(UpNed);

    /// <summary>The point of the segment from a to b that is nearest to this one.</summary>
    public static Vec3 NearestOn(this Vec3 point, Vec3 a, Vec3 b) =>
        (b - a).LengthSquared is > 0 and var squared ? a.Towards(b, Math.Clamp((point - a).Dot(b - a) / squared, 0, 1)) : a;

    /// <summary>The signed distance from a solid with straight sides and flat ends, given those from a side and an end.</summary>
    public static double Extruded(double pastSide, Vec3 sideward, double pastEnd, Vec3 endward, out Vec3 away)
    {
        if (pastSide > 0 && pastEnd > 0)
        {
            double toRim = double.Hypot(pastSide, pastEnd);
            away = (pastSide / toRim * sideward).Plus(pastEnd / toRim, endward);
            return toRim;
        }

        away = pastSide > pastEnd ? sideward : endward;
        return Math.Max(pastSide, pastEnd);
    }

    /// <summary>Points spaced evenly on a circle about a unit axis.</summary>
    public static IEnumerable<Vec3> Ring(Vec3 center, Vec3 axis, double radius, int count)
    {
        Vec3 first = axis.Perpendicular(), second = axis.Cross(first);
        return Enumerable.Range(0, count).Select(i => Math.SinCos(Math.Tau * i / count))
            .Select(angle => center.Plus(radius * angle.Cos, first).Plus(radius * angle.Sin, second));
    }

    /// <summary>The Halton sequence, which fills the unit cube evenly and is the same on every run.</summary>
    public static Vec3 Halton(int index) => new(RadicalInverse(index, 2), RadicalInverse(index, 3), RadicalInverse(index, 5));

    private static double RadicalInverse(int index, int radix)
    {
        double sum = 0;
        for (double place = 1.0 / radix; index > 0; index /= radix, place /= radix)
        {
            sum += place * (index % radix);
        }

        return sum;
    }
}
