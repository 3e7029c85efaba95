namespace Rccm.Control;

/// <summary>
/// The point on Earth from which a plan is measured: north and east in metres on the plane that touches the WGS 84 ellipsoid
/// there, and down from the vehicle's home.
/// </summary>
internal sealed class EarthOrigin
{
    public EarthOrigin(double latitudeDeg, double longitudeDeg)
    {
        LatitudeDeg = latitudeDeg;
        LongitudeDeg = longitudeDeg;
    }

    public double LatitudeDeg { get; }

    public double LongitudeDeg { get; }
}
