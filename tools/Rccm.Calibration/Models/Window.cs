using Rccm.Calibration.Logs;
using Rccm.Control;

namespace Rccm.Calibration.Models;

/// <summary>
/// A tenth of a second of flight, over which forces are compared. The vectors are its means, in north-east-down.
/// </summary>
/// <param name="Start">Its first step in its stretch.</param>
/// <param name="Acceleration">As measured.</param>
/// <param name="Forward">The body's axis.</param>
/// <param name="Right">The body's axis.</param>
internal readonly record struct Window(int Start, Vec3 Acceleration, Vec3 Forward, Vec3 Right)
{
    public const int Steps = 50;

    public const double Gravity = 9.80665;

    /// <summary>
    /// The accelerometers are better than the change of the estimated velocity: they feel drag in the body's own axes, where
    /// an error of 1° in the estimated tilt cannot pass for 0.17 m/s² of it. Their offset along the thrust would pass for an
    /// error of the hover throttle, so that is taken out by the change of velocity over the whole flight.
    /// </summary>
    public static Window[][] Cut(IReadOnlyList<Stretch> stretches)
    {
        (Stretch Stretch, int Start)[] all =
            [.. stretches.SelectMany(stretch => Starts(stretch).Select(start => (stretch, start)))];
        double offset = stretches[0].ForceFrd is null ? 0
            : all.Sum(each => (Estimated(each.Stretch, each.Start) - Felt(each.Stretch, each.Start, 0)).Z)
                / all.Sum(each => Axis(each.Stretch, each.Start, new(0, 0, 1)).Z);
        return
        [
            .. stretches.Select(stretch => Starts(stretch).Select(start => new Window(
                start,
                stretch.ForceFrd is null ? Estimated(stretch, start) : Felt(stretch, start, offset),
                Axis(stretch, start, new(1, 0, 0)),
                Axis(stretch, start, new(0, 1, 0)))).ToArray()),
        ];
    }

    private static IEnumerable<int> Starts(Stretch stretch) =>
        Enumerable.Range(0, (stretch.Length - Stretch.RunIn - 1) / Steps).Select(i => Stretch.RunIn + (i * Steps));

    private static Vec3 Estimated(Stretch stretch, int start) =>
        (stretch.VelocityNed[start + Steps] - stretch.VelocityNed[start]) / (Steps * Stretch.Step);

    private static Vec3 Felt(Stretch stretch, int start, double offset) =>
        Mean(start, i => stretch.Attitude[i].ToNed(stretch.ForceFrd![i] + new Vec3(0, 0, offset))) + new Vec3(0, 0, Gravity);

    private static Vec3 Axis(Stretch stretch, int start, Vec3 axisFrd) => Mean(start, i => stretch.Attitude[i].ToNed(axisFrd));

    /// <summary>By the trapezium rule.</summary>
    private static Vec3 Mean(int start, Func<int, Vec3> at) =>
        Enumerable.Range(start + 1, Steps - 1).Aggregate((at(start) + at(start + Steps)) / 2, (sum, i) => sum + at(i)) / Steps;
}
