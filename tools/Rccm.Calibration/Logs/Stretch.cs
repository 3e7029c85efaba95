using Rccm.Control;

namespace Rccm.Calibration.Logs;

/// <summary>
/// An unbroken piece of commanded flight, resampled. A command is the mean over the step that begins at its index.
/// </summary>
internal sealed record Stretch(
    Command[] Commands, Vec3[] VelocityNed, Quat[] Attitude, Vec3[] RatesFrd, Vec3[]? ForceFrd, double[]? Voltage)
{
    public const double Step = 0.002;

    /// <summary>The models forget their unknown first state in this many steps, which are not compared.</summary>
    public const int RunIn = 250;

    private const int SamplesPerCommand = 4;

    public Vec3[] PositionNed { get; private init; } = [];

    public int Length => Commands.Length;

    /// <summary>The accelerometers are used for all of a flight or for none of it.</summary>
    public static List<Stretch> Cut(FlightRecord record, FlightShare? share = null)
    {
        List<(double Start, double Seconds)> spans = new UsableFlight(record).Spans(share);
        bool felt = spans.All(span => record.ForceFrd.Covers(span.Start, span.Start + span.Seconds, UsableFlight.LongestGap));
        return [.. spans.Select(span => Resample(record, span.Start, (int)(span.Seconds / Step), felt))];
    }

    private static Stretch Resample(FlightRecord record, double start, int length, bool felt)
    {
        T[] Each<T>(Func<double, T> at) => [.. Enumerable.Range(0, length).Select(i => at(start + (i * Step)))];
        return new Stretch(
            Each(time => record.IsOnboard ? record.Commands.Between(time + (Step / 2), Blend) : MeanHeld(record.Commands, time)),
            Each(time => record.VelocityNed.Between(time, FlightRecord.Blend)),
            Each(time => record.Attitude.Between(time, FlightRecord.Blend)),
            Each(time => record.RatesFrd.Between(time, FlightRecord.Blend)),
            felt ? Each(time => record.ForceFrd.Between(time, FlightRecord.Blend)) : null,
            record.Voltage.Count > 0 ? Each(time => record.Voltage.Between(time, double.Lerp)) : null)
        {
            PositionNed = Each(time => record.PositionNed.Between(time, FlightRecord.Blend)),
        };
    }

    private static Command Blend(Command a, Command b, double share) =>
        new(FlightRecord.Blend(a.RatesFrd, b.RatesFrd, share), double.Lerp(a.Throttle, b.Throttle, share));

    private static Command MeanHeld(Series<Command> commands, double from)
    {
        (Vec3 rates, double throttle) = (Vec3.Zero, 0);
        for (int i = 0; i < SamplesPerCommand; i++)
        {
            Command held = commands.Held(from + ((i + 0.5) * Step / SamplesPerCommand));
            (rates, throttle) = (rates + held.RatesFrd, throttle + held.Throttle);
        }

        return new Command(rates / SamplesPerCommand, throttle / SamplesPerCommand);
    }
}
