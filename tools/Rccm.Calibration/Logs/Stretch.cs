using Rccm.Control;

namespace Rccm.Calibration.Logs;

/// <summary>
/// An unbroken piece of commanded flight, resampled. The estimate is that at each step's beginning. A command, and what the
/// accelerometers felt, are means over the step that begins at their index.
/// </summary>
/// <param name="Start">Its time in the log.</param>
/// <param name="Commands">What the rate loop and the motors were asked for.</param>
/// <param name="Attitude">As estimated.</param>
/// <param name="VelocityNed">As estimated.</param>
/// <param name="PositionNed">As estimated.</param>
/// <param name="ForceFrd">The specific force from the accelerometers, or null if the log lacks them.</param>
internal sealed record Stretch(
    double Start, Command[] Commands, Quat[] Attitude, Vec3[] VelocityNed, Vec3[] PositionNed, Vec3[]? ForceFrd)
{
    public const double Step = 0.002;

    public const double Gravity = 9.80665;

    /// <summary>The models forget their unknown first state in this many steps, which are not compared.</summary>
    public const int RunIn = 250;

    /// <summary>The steps in a frame, which is the shortest time over which a model is compared with the flight.</summary>
    public const int FrameSteps = 10;

    public const double FrameSeconds = FrameSteps * Step;

    private const int SamplesPerCommand = 4;

    public static Vec3 GravityNed => new(0, 0, Gravity);

    /// <summary>The number of steps. The estimate has one sample more.</summary>
    public int Length => Commands.Length;

    public double Seconds => Length * Step;

    /// <summary>The accelerometers are used for all of a flight or for none of it.</summary>
    public static List<Stretch> Cut(FlightRecord record, FlightShare? share = null)
    {
        List<(double Start, double Seconds)> spans = new UsableFlight(record).Spans(share);
        bool felt = spans.All(span => record.ForceFrd.Covers(span.Start, span.Start + span.Seconds, UsableFlight.LongestGap));
        return [.. spans.Select(span => Resample(record, span.Start, (int)(span.Seconds / Step), felt))];
    }

    /// <summary>The rotation vector, in the body's axes, that takes one attitude to another the short way round.</summary>
    public static Vec3 Turn(Quat from, Quat to)
    {
        Quat turn = from.Conjugate().Times(to);
        var axis = new Vec3(turn.X, turn.Y, turn.Z);
        return axis.Length > 0 ? 2 * Math.Atan(axis.Length / turn.W) / axis.Length * axis : Vec3.Zero;
    }

    /// <summary>The mean body rates over a step, by the estimated attitude, which no gyro filter has delayed.</summary>
    public Vec3 RatesFrd(int step) => Turn(Attitude[step], Attitude[step + 1]) / Step;

    /// <summary>The mean specific force over a step, by the change of the estimated velocity.</summary>
    public Vec3 EstimatedForceFrd(int step) => FlightRecord.Blend(Attitude[step], Attitude[step + 1], 0.5)
        .ToFrd(((VelocityNed[step + 1] - VelocityNed[step]) / Step) - GravityNed);

    /// <summary>The means, over each frame after the run-in, of something that is given for each step.</summary>
    public double[] Frames(Func<int, double> at)
    {
        double[] means = new double[(Length - RunIn) / FrameSteps];
        for (int i = 0; i < means.Length * FrameSteps; i++)
        {
            means[i / FrameSteps] += at(RunIn + i) / FrameSteps;
        }

        return means;
    }

    /// <summary>The values at the middle of each of the same frames.</summary>
    public T[] AtFrames<T>(T[] states) =>
        [.. Enumerable.Range(0, (Length - RunIn) / FrameSteps).Select(k => states[RunIn + (k * FrameSteps) + (FrameSteps / 2)])];

    private static Stretch Resample(FlightRecord record, double start, int length, bool felt)
    {
        T[] Each<T>(int count, Func<double, T> at) => [.. Enumerable.Range(0, count).Select(i => at(start + (i * Step)))];
        (Quat[] attitude, Vec3[] velocity, Vec3[] position) = record.IsOnboard
            ? InertialFill.Of(record, start, length + 1, felt)
            : (Each(length + 1, time => record.Attitude.Between(time, FlightRecord.Blend)),
                Each(length + 1, time => record.VelocityNed.Between(time, FlightRecord.Blend)),
                Each(length + 1, time => record.PositionNed.Between(time, FlightRecord.Blend)));
        Command[] commands = Each(length, time =>
            record.IsOnboard ? record.Commands.Between(time + (Step / 2), Blend) : MeanHeld(record.Commands, time));
        Vec3[]? force = felt ? Each(length, time => record.ForceFrd.Between(time + (Step / 2), FlightRecord.Blend)) : null;
        return new Stretch(start, commands, attitude, velocity, position, force);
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
