namespace Rccm.Control;

/// <summary>What the user states of a flight: its wind, and how wrong its estimator may be. It never changes.</summary>
internal sealed class FlightConditions
{
    /// <summary>The <see cref="PositionError"/> of a user who has stated none. Zero is a statement.</summary>
    public const double Unstated = -1;

    /// <summary>The peak of a wind whose gusts are not stated, over its mean.</summary>
    public const double UsualGustFactor = 1.5;

    /// <summary>
    /// What a gust may do, per m/s by which the peak passes the mean: a part that may come and go at once, in m/s; the rate of
    /// the rest, in m/s²; and the most that blows up or down, in m/s. Dryden turbulence near the ground keeps to them.
    /// </summary>
    private const double SuddenShare = 0.25, RateShare = 0.75, VerticalShare = 0.6;

    /// <summary>w̄, in m/s²: a push from any side that may change at any rate. It comes on top of the wind.</summary>
    public readonly double DisturbanceBound;

    /// <summary>The mean wind and its peak, in m/s, from any side.</summary>
    public readonly double WindSpeed, GustSpeed;

    /// <summary>The most by which the autopilot's position may be wrong, in m, or <see cref="Unstated"/>.</summary>
    public readonly double PositionError;

    public FlightConditions(double disturbanceBound, double windSpeed = 0, double gustSpeed = 0, double positionError = Unstated)
    {
        DisturbanceBound = disturbanceBound;
        WindSpeed = windSpeed;
        GustSpeed = gustSpeed;
        PositionError = positionError;
    }

    /// <summary>For a flight of which nothing is stated.</summary>
    public static FlightConditions Usual => new(1);

    public bool HasWind => GustSpeed > 0;

    /// <summary>If not, a tube is about the estimate, and not about the true vehicle.</summary>
    public bool HasPositionError => PositionError >= 0;

    /// <summary>In m/s.</summary>
    public double SuddenAir => SuddenShare * (GustSpeed - WindSpeed);

    /// <summary>In m/s².</summary>
    public double AirRate => RateShare * (GustSpeed - WindSpeed);

    /// <summary>In m/s.</summary>
    public double VerticalAir => VerticalShare * (GustSpeed - WindSpeed);
}
