using Rccm.Calibration.Logs;
using Rccm.Control;
using Rccm.Formats;
using Rccm.Formats.Plans;

namespace Rccm.Calibration.Truth;

/// <summary>How far the autopilot's estimate was from a true path, in one flight. In metres and m/s.</summary>
internal sealed record EstimatorError
{
    /// <summary>
    /// The paths are laid together this many seconds before the vehicle is aloft, when it is still on the ground.
    /// </summary>
    private const double BeforeTakeOff = 3;

    private const int FewestLegs = 10;

    /// <summary>
    /// In m/s. Motion that varies less cannot be told from another stretch of itself, nor its axes from others.
    /// </summary>
    private const double LeastScatter = 0.2;

    /// <summary>
    /// Velocities that differ by more than this share of their size, and by this much, are of different flights.
    /// </summary>
    private const double WorstShare = 0.5, WorstHover = 0.3;

    /// <summary>Of flight that both have.</summary>
    public required double Seconds { get; init; }

    /// <summary>
    /// The largest error that arose after take-off, which is what counts for a plan that starts from the vehicle.
    /// </summary>
    public required double Position { get; init; }

    public required double Level { get; init; }

    public required double Height { get; init; }

    public required double RmsPosition { get; init; }

    /// <summary>The largest error for a plan in latitude and longitude. Null unless both are placed on Earth.</summary>
    public required double? OnEarth { get; init; }

    /// <summary>The largest, of means over a fifth of a second.</summary>
    public required double Velocity { get; init; }

    public required double RmsVelocity { get; init; }

    /// <summary>Added to the path's times, it gives the autopilot's.</summary>
    public required double ClockOffset { get; init; }

    /// <summary>What was assumed or fitted, and the errors that this hides.</summary>
    public required IReadOnlyList<string> Caveats { get; init; }

    /// <param name="record">The log.</param>
    /// <param name="path">The same flight, as it really was.</param>
    /// <param name="clockOffset">Null to find it.</param>
    /// <exception cref="InputException">The two cannot be laid together.</exception>
    public static EstimatorError Measure(FlightRecord record, TruePath path, double? clockOffset)
    {
        (Series<Belief> beliefs, Leg[] legs) = (record.Beliefs, [.. Leg.Of(path)]);
        clockOffset ??= path.OnBootClock ? 0 : null;
        Alignment alignment = Align(beliefs, legs, path, clockOffset);
        double[] slips = [.. alignment.Velocities(beliefs, legs).Select(pair => (pair.True - pair.Believed).Length)];

        (double Time, Vec3 Error, bool Aloft)[] samples =
        [
            .. from sample in path.Times.Zip(path.Positions)
               let belief = beliefs.At(sample.First + alignment.ClockOffset)
               where belief is not null
               select (sample.First, belief.Value.PositionNed - alignment.ToNed(sample.Second), belief.Value.Aloft),
        ];
        double takeOff = samples.FirstOrDefault(sample => sample.Aloft).Time;
        Vec3 start = samples.FirstOrDefault(sample => sample.Time >= takeOff - BeforeTakeOff).Error;
        Vec3[] errors = [.. samples.Where(sample => sample.Aloft).Select(sample => sample.Error - start).DefaultIfEmpty()];

        // Heights are always counted from take-off, since the two need not share a datum.
        var misplaced = new Vec3(start.X, start.Y, 0);
        double seconds =
            legs.Where(leg => leg.Believed(beliefs, alignment.ClockOffset) is not null).Sum(leg => leg.To - leg.From);
        bool beginsAloft = samples is [{ Aloft: true }, ..];
        return new()
        {
            Seconds = seconds,
            Position = errors.Max(error => error.Length),
            Level = errors.Max(error => error.LevelLength),
            Height = errors.Max(error => Math.Abs(error.Z)),
            RmsPosition = Math.Sqrt(errors.Average(error => error.LengthSquared)),
            OnEarth = path.Origin is not null && record.Facts.Origin is not null
                ? errors.Max(error => (error + misplaced).Length)
                : null,
            Velocity = slips.Max(),
            RmsVelocity = Math.Sqrt(slips.Average(slip => slip * slip)),
            ClockOffset = alignment.ClockOffset,
            Caveats = [.. CaveatsOf(path, alignment, clockOffset is null, beginsAloft, seconds / Aloft(beliefs))],
        };
    }

    private static double Aloft(Series<Belief> beliefs) => beliefs.Times.Zip(beliefs.Times.Skip(1), beliefs.Values)
        .Where(step => step.Third.Aloft).Sum(step => step.Second - step.First);

    private static Alignment Align(Series<Belief> beliefs, Leg[] legs, TruePath path, double? clockOffset)
    {
        InputException Refusal(string cause) => new(path.Source, cause);
        if (!beliefs.Values.Any(belief => belief.Aloft))
        {
            throw Refusal("the log has no flight with an estimate of position to compare it with.");
        }

        if (legs.Length < FewestLegs)
        {
            throw Refusal("a true path needs a row at least every second, for some seconds. If its times are not in seconds, "
                + "give their unit, as in t [ms].");
        }

        Alignment found = Alignment.Find(beliefs, legs, clockOffset, path.Frame);
        Vec3[] believed = [.. found.Velocities(beliefs, legs).Select(pair => pair.Believed)];
        if (believed.Length < FewestLegs)
        {
            throw Refusal(clockOffset is null
                ? "no part of it moves as the log does, so it is not the same flight, or is not in metres and seconds."
                : "it has hardly any time in common with the log's flight. Check its clock.");
        }

        if ((clockOffset is null || path.Frame is null) && Scatter.Of(believed).Length < LeastScatter)
        {
            throw Refusal("the flight moves too little to lay the two together. Give --clock-offset and --frame, or fly about.");
        }

        double mismatch = Math.Sqrt(found.Mismatch(beliefs, legs));
        return mismatch <= Math.Max(WorstShare * Math.Sqrt(believed.Average(each => each.LengthSquared)), WorstHover)
            ? found
            : throw Refusal($"its velocity differs from the log's by {mismatch:G2} m/s, so it is not the same flight, or its "
                + "frame, units or clock are other than was said. Motion capture with y up must be turned to z up.");
    }

    private static IEnumerable<string> CaveatsOf(
        TruePath path, Alignment found, bool clockFitted, bool beginsAloft, double covered)
    {
        if (path.Frame is null)
        {
            yield return $"The true path states no frame. It fits as {found.Frame.Describe()}, turned by "
                + $"{double.RadiansToDegrees(found.Turn):F1}°, which hides a steady error of heading. --frame counts that.";
        }

        if (clockFitted)
        {
            yield return $"The clocks were matched by the motion ({found.ClockOffset:F3} s), which hides any lateness of the "
                + "estimate. --clock-offset counts that.";
        }

        if (beginsAloft)
        {
            yield return "The true path begins in the air, so the error that arose before then is not counted.";
        }

        if (covered < 0.9)
        {
            yield return $"The true path covers only {covered:P0} of the flight.";
        }
    }
}
