using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>The plan in the estimator's frame: shifted to the vehicle, to its place on Earth, or off the ground.</summary>
internal sealed class PlacedPlan
{
    /// <summary>The height at which a plan that lies wholly at height zero is flown, as Crazyswarm's figures do.</summary>
    public const double FlatPlanHeight = 1;

    /// <summary>In metres. A vehicle that stands farther than this from the take-off point is not on it.</summary>
    private const double PadRadius = 1;

    private const double FlatTolerance = 0.01;
    private const int SamplesPerPiece = 16;
    private const double DegreesPerUnit = 1e-7, MetresPerUnit = 1e-3;
    private const double Wgs84Radius = 6378137, Wgs84EccentricitySquared = 6.69437999014e-3;

    private readonly Trajectory plan;
    private readonly FlightSettings settings;
    private readonly double lowestDown = -double.MaxValue;
    private readonly double highestDown = double.MaxValue;
    private GpsGlobalOrigin origin;
    private HomePosition home;
    private bool originKnown;
    private bool homeKnown;
    private double northScale = 1;
    private double eastScale = 1;

    public PlacedPlan(Trajectory plan, FlightSettings settings)
    {
        this.plan = plan;
        this.settings = settings;
        for (int i = 0; i < plan.PieceCount; i++)
        {
            for (int k = 0; k <= SamplesPerPiece; k++)
            {
                double down = plan.Piece(i).Sample(plan.Piece(i).Duration * k / SamplesPerPiece).PositionNed.Z;
                lowestDown = PortableMath.Max(lowestDown, down);
                highestDown = PortableMath.Min(highestDown, down);
            }
        }
    }

    public double Duration => plan.Duration;

    public bool HasYaw => plan.HasYaw;

    public bool TakesOff => plan.Terms.TakesOff;

    public bool IsOnEarth => plan.Origin != null;

    public bool IsRaised => lowestDown < FlatTolerance && highestDown > -FlatTolerance;

    /// <summary>Whether the plan lies on the Earth, and the autopilot has yet to say where its own origin and home do.</summary>
    public bool NeedsOrigin => IsOnEarth && !(originKnown && homeKnown);

    public Vec3 OffsetNed { get; private set; }

    /// <summary>The estimator's metres in one of the plan's, along each axis.</summary>
    public Vec3 Scale => new(northScale, eastScale, 1);

    /// <summary>The down coordinate of the plan's lowest point.</summary>
    public double LowestDown => lowestDown + OffsetNed.Z;

    /// <summary>Whether the plan has a take-off point, and this place is not over it.</summary>
    public bool IsOffPad(Vec3 positionNed)
    {
        Vec3 way = Sample(0).PositionNed - positionNed;
        return TakesOff && way.LevelLength > PadRadius;
    }

    /// <summary>
    /// How far the plan, or its take-off point, lies below the ground. From a take-off point that is right, it may go as low as
    /// its landing point.
    /// </summary>
    public double DepthBelow(Vec3 groundNed)
    {
        double pad = TakesOff ? plan.PadUnder(0).Z + OffsetNed.Z : LowestDown;
        double landing = TakesOff && plan.Terms.Lands ? plan.PadUnder(Duration).Z + OffsetNed.Z : groundNed.Z;
        return PortableMath.Max(pad - groundNed.Z, LowestDown - PortableMath.Max(groundNed.Z, landing));
    }

    /// <summary>Where an estimator with this origin puts a place, whose altitude is in MAVLink's millimetres.</summary>
    public static Vec3 Locate(double latitudeDeg, double longitudeDeg, int altitude, in GpsGlobalOrigin origin, Dialect dialect)
    {
        double latitude = latitudeDeg * PortableMath.RadiansPerDegree;
        double north = latitude - (origin.Latitude * DegreesPerUnit * PortableMath.RadiansPerDegree);
        double east = PortableMath.WrapPi((longitudeDeg - (origin.Longitude * DegreesPerUnit)) * PortableMath.RadiansPerDegree);
        return new Vec3(
            dialect.EarthRadius * north,
            dialect.EarthRadius * east * PortableMath.Cos(latitude - (north / 2)),
            ((double)origin.Altitude - altitude) * MetresPerUnit);
    }

    public void On(in GpsGlobalOrigin message)
    {
        origin = message;
        originKnown = message.Latitude != 0 || message.Longitude != 0;
    }

    public void On(in HomePosition message)
    {
        home = message;
        homeKnown = message.Latitude != 0 || message.Longitude != 0;
    }

    /// <summary>Places the plan, given where the vehicle last stood on the ground, if it was seen to.</summary>
    public void Place(Vec3 groundNed, bool hasStood, Dialect dialect)
    {
        Vec3 toVehicle = TakesOff ? groundNed - plan.PadUnder(0) : groundNed;
        OffsetNed = settings.PlanFromVehicle ? toVehicle : Vec3.Zero;
        if (plan.Origin != null && !NeedsOrigin)
        {
            // A barometer drifts after home is set, by as much as the half metre at which a take-off begins.
            PlaceOnEarth(plan.Origin, dialect);
            OffsetNed = TakesOff && hasStood ? new Vec3(OffsetNed.X, OffsetNed.Y, toVehicle.Z) : OffsetNed;
        }

        if (IsRaised)
        {
            OffsetNed = new Vec3(OffsetNed.X, OffsetNed.Y, groundNed.Z - FlatPlanHeight);
        }
    }

    public ReferencePoint Sample(double seconds)
    {
        ReferencePoint point = plan.Sample(seconds);
        if (IsOnEarth)
        {
            point.PositionNed = Scaled(point.PositionNed);
            point.VelocityNed = Scaled(point.VelocityNed);
            point.AccelerationNed = Scaled(point.AccelerationNed);
            point.JerkNed = Scaled(point.JerkNed);
            point.SnapNed = Scaled(point.SnapNed);
        }

        point.PositionNed += OffsetNed;
        return point;
    }

    private Vec3 Scaled(Vec3 v) => new(northScale * v.X, eastScale * v.Y, v.Z);

    /// <summary>
    /// The estimator maps latitude and longitude to metres on a sphere, and the plan on the ellipsoid. The two differ by up to
    /// 0.7%, which is more than a tube within 50 m, so the plan is scaled to the estimator's metres as well as shifted.
    /// </summary>
    private void PlaceOnEarth(EarthOrigin place, Dialect dialect)
    {
        OffsetNed = Locate(place.LatitudeDeg, place.LongitudeDeg, home.Altitude, origin, dialect);

        // With w² = 1 − e²·sin²(latitude), the radii of curvature are a·(1 − e²)/w³ northward and a/w eastward.
        double sine = PortableMath.Sin(place.LatitudeDeg * PortableMath.RadiansPerDegree);
        double w = PortableMath.Sqrt(1 - (Wgs84EccentricitySquared * sine * sine));
        northScale = dialect.EarthRadius * w * w * w / (Wgs84Radius * (1 - Wgs84EccentricitySquared));
        eastScale = dialect.EarthRadius * w / Wgs84Radius;
    }
}
