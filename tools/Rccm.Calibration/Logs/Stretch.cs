using Rccm.Control;

namespace Rccm.Calibration.Logs;

/// <summary>
/// An unbroken piece of commanded flight, resampled. A command is the mean over the step that begins at its index.
/// </summary>
internal sealed record Stretch(Command[] Commands, Vec3[] VelocityNed, Vec3[] DownNed, Vec3[] RatesFrd, double[]? Voltage)
{
    public const double Step = 0.002;

    /// <summary>More flight than this adds little but time.</summary>
    public const double MostSeconds = 300;

    /// <summary>The models forget their unknown first state in this many steps, which are not compared.</summary>
    public const int RunIn = 250;

    private const double ShortestSeconds = 1.5;

    /// <summary>Across a longer gap in commands or states, what happened cannot be filled in.</summary>
    private const double LongestGap = 0.06;

    private const double SearchStep = 0.02;
    private const int SamplesPerCommand = 4;

    public int Length => Commands.Length;

    public static List<Stretch> Cut(FlightRecord record)
    {
        List<Stretch> stretches = [];
        double wanted = MostSeconds;
        double start = double.NaN;
        foreach (double time in SearchTimes(record))
        {
            bool usable = IsUsable(record, time);
            if (!double.IsNaN(start) && (!usable || time - start >= wanted))
            {
                double seconds = time - start - SearchStep;
                if (seconds >= ShortestSeconds)
                {
                    stretches.Add(Resample(record, start, (int)(seconds / Step)));
                    wanted -= seconds;
                }

                start = double.NaN;
            }
            else if (usable && double.IsNaN(start) && wanted > ShortestSeconds)
            {
                start = time;
            }
        }

        return stretches;
    }

    /// <summary>Times while commands were flowing, and one after each run of them.</summary>
    private static IEnumerable<double> SearchTimes(FlightRecord record)
    {
        double next = double.NegativeInfinity;
        foreach (double commanded in record.Flying.Count > 0 ? record.Commands.Times : [])
        {
            for (next = Math.Max(next, commanded); next <= commanded + LongestGap; next += SearchStep)
            {
                yield return next;
            }
        }
    }

    private static bool IsUsable(FlightRecord record, double time) =>
        record.Commands.GapAt(time) < LongestGap && record.VelocityNed.GapAt(time) < LongestGap
        && record.RatesFrd.GapAt(time) < LongestGap && record.Flying.Held(time)
        && record.Engaged.Between(time, (before, after, _) => before && after);

    private static Stretch Resample(FlightRecord record, double start, int length)
    {
        T[] Each<T>(Func<double, T> at) => [.. Enumerable.Range(0, length).Select(i => at(start + (i * Step)))];
        return new Stretch(
            Each(time => MeanCommand(record.Commands, time)),
            Each(time => record.VelocityNed.Between(time, FlightRecord.Blend)),
            Each(time => record.DownNed.Between(time, FlightRecord.Blend)),
            Each(time => record.RatesFrd.Between(time, FlightRecord.Blend)),
            record.Voltage.Count > 0 ? Each(time => record.Voltage.Between(time, double.Lerp)) : null);
    }

    private static Command MeanCommand(Series<Command> commands, double from)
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
