namespace Rccm.Flight;

/// <summary>
/// The point on Earth from which a plan is measured: north and east in metres on the WGS 84 ellipsoid, and down from the
/// vehicle's home.
/// </summary>
internal sealed class PlanOrigin
{
    public PlanOrigin(double latitudeDeg, double longitudeDeg)
    {
        LatitudeDeg = latitudeDeg;
        LongitudeDeg = longitudeDeg;
    }

    public double LatitudeDeg { get; }

    public double LongitudeDeg { get; }
}
