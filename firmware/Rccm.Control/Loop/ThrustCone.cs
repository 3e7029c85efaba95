namespace Rccm.Control;

/// <summary>The thrust vectors that are ever commanded. Where a demand lies outside, height comes before position.</summary>
internal static class ThrustCone
{
    /// <summary>At this tilt, carrying the weight takes more thrust than most vehicles have.</summary>
    public const double SteepestTilt = 70 * PortableMath.RadiansPerDegree;

    private const double SteepestTangent = 2.7474774194546216;

    /// <summary>Brings the force into the cone, and says whether it was outside.</summary>
    public static bool Limit(ref Vec3 force, in Extent range)
    {
        double down = range.Clamp(force.Z), spare = (range.High * range.High) - (down * down);
        double widest = PortableMath.Min(SteepestTangent * down, PortableMath.Sqrt(spare));
        Vec3 level = new(force.X, force.Y, 0);
        bool outside = down != force.Z || level.LengthSquared > widest * widest;
        force = level.Limited(widest) + new Vec3(0, 0, down);
        return outside;
    }
}
