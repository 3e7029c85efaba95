namespace Rccm.Planning.Missions;

/// <summary>
/// Turns latitude and longitude into metres north and east, on the plane that touches the WGS 84 ellipsoid at an origin.
/// </summary>
internal sealed class TangentPlane(EarthOrigin origin)
{
    /// <summary>In metres. This far out the plane is still true to 4 cm.</summary>
    public const double Reach = 20_000;

    private const double EquatorialRadius = 6378137, EccentricitySquared = 6.69437999014e-3;

    public EarthOrigin Origin => origin;

    /// <summary>The point at height zero, or null if it is no place on Earth, or is out of reach.</summary>
    public Vec3? Locate(double latitudeDeg, double longitudeDeg)
    {
        // Earth-centred axes, turned so that the origin is at longitude zero.
        Vec3 offset = Centered(latitudeDeg, longitudeDeg - origin.LongitudeDeg) - Centered(origin.LatitudeDeg, 0);
        (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(origin.LatitudeDeg));
        return Math.Abs(latitudeDeg) <= 90 && Math.Abs(longitudeDeg) <= 180 && offset.Length <= Reach
            ? new Vec3((cosine * offset.Z) - (sine * offset.X), offset.Y, 0)
            : null;
    }

    private static Vec3 Centered(double latitudeDeg, double longitudeDeg)
    {
        (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(latitudeDeg));
        (double east, double outward) = Math.SinCos(double.DegreesToRadians(longitudeDeg));
        double normal = EquatorialRadius / Math.Sqrt(1 - (EccentricitySquared * sine * sine));
        return normal * new Vec3(cosine * outward, cosine * east, (1 - EccentricitySquared) * sine);
    }
}
