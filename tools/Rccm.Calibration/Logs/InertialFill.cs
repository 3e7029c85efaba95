using Rccm.Control;

namespace Rccm.Calibration.Logs;

/// <summary>
/// Rebuilds the estimate between the few samples of it that an autopilot logs. Between them the estimator integrates its inertial
/// sensors, which are logged faster, so this does the same. What that leaves of each logged sample is the estimator's own
/// correction, which is spread evenly over the interval before it. The result passes through every logged sample.
/// </summary>
internal static class InertialFill
{
    /// <summary>The steps that are added at each end, to reach the logged samples on either side.</summary>
    private const int Overhang = (int)(UsableFlight.LongestGap / Stretch.Step) + 1;

    public static Series<Vec3> FastestRates(FlightRecord record) =>
        record.GyroFrd.Count > record.RatesFrd.Count ? record.GyroFrd : record.RatesFrd;

    /// <summary>The estimate at so many steps from a time. Without accelerometers, the velocity is interpolated.</summary>
    public static (Quat[] Attitude, Vec3[] VelocityNed, Vec3[] PositionNed) Of(
        FlightRecord record, double start, int length, bool hasAccelerometers)
    {
        (double first, int count) = (start - (Overhang * Stretch.Step), length + (2 * Overhang));
        Vec3 Midway(Series<Vec3> series, int i) => series.Between(first + ((i + 0.5) * Stretch.Step), FlightRecord.Blend);

        Series<Vec3> rates = FastestRates(record);
        Quat[] turned = Integrate(count, Quat.Identity, (sum, i) => sum.Advanced(Midway(rates, i), Stretch.Step).Normalized());
        Quat[] attitude = Correct(
            record.Attitude, first, turned, FlightRecord.Blend, (logged, sum) => logged.Times(sum.Conjugate()),
            (correction, sum) => correction.Times(sum));

        Vec3[] Follow(Series<Vec3> logged, Func<int, Vec3> rate) => Correct(
            logged, first, Integrate(count, Vec3.Zero, (sum, i) => sum.Plus(Stretch.Step, rate(i))), FlightRecord.Blend,
            (a, b) => a - b, (a, b) => a + b);
        Vec3[] velocity = Follow(record.VelocityNed, i => hasAccelerometers
            ? FlightRecord.Blend(attitude[i], attitude[i + 1], 0.5).ToNed(Midway(record.ForceFrd, i)) + Stretch.GravityNed
            : Vec3.Zero);
        Vec3[] position = Follow(record.PositionNed, i => (velocity[i] + velocity[i + 1]) / 2);
        return (attitude[Overhang..^Overhang], velocity[Overhang..^Overhang], position[Overhang..^Overhang]);
    }

    private static T[] Integrate<T>(int count, T sum, Func<T, int, T> advance) =>
        [sum, .. Enumerable.Range(0, count - 1).Select(i => sum = advance(sum, i))];

    private static T[] Correct<T>(
        Series<T> logged, double first, T[] integrated, Func<T, T, double, T> blend, Func<T, T, T> subtract, Func<T, T, T> add)
    {
        var corrections = new Series<T>();
        foreach ((double time, T value) in logged.Within(first, first + ((integrated.Length - 2) * Stretch.Step)))
        {
            double steps = (time - first) / Stretch.Step;
            corrections.Add(time, subtract(value, blend(integrated[(int)steps], integrated[(int)steps + 1], steps % 1)));
        }

        return [.. integrated.Select((sum, i) => add(corrections.Between(first + (i * Stretch.Step), blend), sum))];
    }
}
