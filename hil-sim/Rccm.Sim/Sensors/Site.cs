using Rccm.Sim.Geometry;

namespace Rccm.Sim.Sensors;

/// <summary>
/// Where on Earth the world's origin is. Its height and its magnetic field are those of the default everywhere.
/// </summary>
internal sealed record Site(double LatitudeDeg, double LongitudeDeg)
{
    public const double Altitude = 488;

    /// <summary>The sphere on which both autopilots, to within 0.2%, turn degrees into metres.</summary>
    private const double EarthRadius = 6_371_000;

    /// <summary>The field near Zürich where PX4's simulators start.</summary>
    public static Site Default { get; } = new(47.397742, 8.545594);

    /// <summary>In gauss.</summary>
    public static Vector3D MagneticFieldNed => new(0.215, 0.012, 0.431);

    /// <summary>In MAVLink's units: 10⁻⁷ degrees and millimetres above sea level.</summary>
    public (int Latitude, int Longitude, int Altitude) Locate(Vector3D positionNed)
    {
        double north = double.RadiansToDegrees(positionNed.X / EarthRadius);
        double east = double.RadiansToDegrees(positionNed.Y / (EarthRadius * Math.Cos(double.DegreesToRadians(LatitudeDeg))));
        return (
            (int)Math.Round(1e7 * (LatitudeDeg + north)),
            (int)Math.Round(1e7 * Math.IEEERemainder(LongitudeDeg + east, 360)),
            (int)Math.Round(1e3 * (Altitude - positionNed.Z)));
    }

    /// <summary>The standard atmosphere's pressure in hPa, at a height above the origin.</summary>
    public static double Pressure(double height) => 1013.25 * Math.Pow(1 - (2.25577e-5 * (Altitude + height)), 5.25588);
}
