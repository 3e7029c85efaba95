using Rccm.Control;
using Rccm.Formats.Text;

namespace Rccm.Formats.Plans;

/// <summary>As much of a flight's conditions as one command line or one file states.</summary>
internal sealed record StatedConditions(
    double? DisturbanceBound = null, double? WindSpeed = null, double? GustSpeed = null, double? PositionError = null)
{
    // Limits far above real use, in m/s², m/s and m.
    public const double LeastDisturbance = 0.001, MostDisturbance = 50, FastestWind = 60, LargestPositionError = 100;

    public const string WindHelp = "The mean wind, in m/s, from any side. It replaces the wind or bound of any file.";
    public const string GustHelp = "The wind's peak, in m/s. By default 1.5 times its mean.";
    public const string PositionErrorHelp = "The most by which the autopilot's position may be wrong, in metres.";

    public static StatedConditions None { get; } = new();

    private bool StatesWind => (DisturbanceBound ?? WindSpeed ?? GustSpeed) is not null;

    public static StatedConditions Of(FlightConditions conditions) => new(
        conditions.DisturbanceBound > 0 ? conditions.DisturbanceBound : null,
        conditions.HasWind ? conditions.WindSpeed : null,
        conditions.HasWind ? conditions.GustSpeed : null,
        conditions.HasPositionError ? conditions.PositionError : null);

    /// <summary>
    /// These, and the others where these are silent. A wind and a bound are two ways to say one thing, so either replaces both.
    /// Only a peak that is stated alone keeps the other's mean.
    /// </summary>
    public StatedConditions Over(StatedConditions others) =>
        (!StatesWind ? others : this with { WindSpeed = WindSpeed ?? (GustSpeed >= others.WindSpeed ? others.WindSpeed : null) })
            with
        { PositionError = PositionError ?? others.PositionError };

    /// <summary>Conditions that hold both these and the others.</summary>
    public StatedConditions With(StatedConditions others)
    {
        static double? Larger(double? a, double? b) => new[] { a, b }.Max();
        (StatedConditions a, StatedConditions b) = (Completed(), others.Completed());

        // A lower mean under the same peak is the rougher wind.
        double? gust = Larger(a.GustSpeed, b.GustSpeed), swing = Larger(a.GustSpeed - a.WindSpeed, b.GustSpeed - b.WindSpeed);
        return new(Larger(DisturbanceBound, b.DisturbanceBound), gust - swing, gust, Larger(PositionError, b.PositionError));
    }

    /// <summary>With the usual value of whatever is left out.</summary>
    /// <exception cref="InputException">The peak is below the mean.</exception>
    public FlightConditions Resolve()
    {
        StatedConditions whole = Completed();
        (double wind, double gust) = (whole.WindSpeed ?? 0, whole.GustSpeed ?? 0);
        double bound = DisturbanceBound
            ?? (gust > 0 ? 0 : StatesWind ? LeastDisturbance : FlightConditions.Usual.DisturbanceBound);
        return gust >= wind
            ? new FlightConditions(bound, wind, gust, PositionError ?? FlightConditions.Unstated)
            : throw new InputException(
                $"The gusts, {NumberText.Brief(gust)} m/s, are below the mean wind, {NumberText.Brief(wind)} m/s. "
                + "A gust's speed is the wind's peak, and not what it adds.");
    }

    /// <summary>Such as "a wind of 8 m/s gusting to 12".</summary>
    public static string Describe(FlightConditions conditions)
    {
        string push = $"disturbances up to {NumberText.Brief(conditions.DisturbanceBound)} m/s²";
        string wind =
            $"a wind of {NumberText.Brief(conditions.WindSpeed)} m/s gusting to {NumberText.Brief(conditions.GustSpeed)}";
        return !conditions.HasWind ? push : conditions.DisturbanceBound > 0 ? $"{wind}, and {push} besides" : wind;
    }

    private StatedConditions Completed() => this with
    {
        WindSpeed = WindSpeed ?? GustSpeed / FlightConditions.UsualGustFactor,
        GustSpeed = GustSpeed ?? WindSpeed * FlightConditions.UsualGustFactor,
    };
}
