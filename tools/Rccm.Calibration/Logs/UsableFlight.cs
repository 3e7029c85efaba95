using Rccm.Control;

namespace Rccm.Calibration.Logs;

/// <summary>Finds the times at which the vehicle flew as it was commanded, and the log missed nothing.</summary>
internal sealed class UsableFlight(FlightRecord record)
{
    /// <summary>In seconds. The autopilots log their state at 10 Hz by default, and one sample may be missing.</summary>
    public const double LongestGap = 0.25;

    /// <summary>Across a longer gap in a log that is otherwise fast, what happened cannot be filled in.</summary>
    private const double LongestFastGap = 0.06;

    /// <summary>
    /// More flight than this adds little but time. A longer one is cut into pieces, and the liveliest are used.
    /// </summary>
    private const double MostSeconds = 300, PieceSeconds = 20;

    private const double ShortestSeconds = 1.5, SearchStep = 0.02;

    private readonly double commandGap = Allowed(record, record.Commands), ratesGap = Allowed(record, record.RatesFrd);
    private readonly double velocityGap = Allowed(record, record.VelocityNed), attitudeGap = Allowed(record, record.Attitude);

    /// <summary>In order of time.</summary>
    public List<(double Start, double Seconds)> Spans(FlightShare? share = null)
    {
        List<(double Start, double Seconds)> all = [.. Unbroken(double.PositiveInfinity)];
        all = all.Sum(span => span.Seconds) <= MostSeconds ? all : [.. Liveliest([.. Unbroken(PieceSeconds)]).Order()];
        return [.. (share ?? FlightShare.Whole).Of(all).Where(span => span.Seconds >= ShortestSeconds)];
    }

    private static double Allowed<T>(FlightRecord record, Series<T> series) =>
        record.IsOnboard ? Math.Clamp(2.5 * series.TypicalGap(), LongestFastGap, LongestGap) : LongestFastGap;

    /// <summary>By turns, the piece that turned the most and the one whose velocity varied the most.</summary>
    private IEnumerable<(double Start, double Seconds)> Liveliest((double Start, double Seconds)[] pieces)
    {
        IEnumerable<(double Start, double Seconds)> By(Series<Vec3> series) => pieces.OrderByDescending(piece =>
            Scatter.Of([.. Enumerable.Range(0, 100).Select(i => series.Held(piece.Start + (piece.Seconds * i / 100)))]).Length);

        double taken = 0;
        return By(record.RatesFrd).Zip(By(record.VelocityNed)).SelectMany(pair => new[] { pair.First, pair.Second }).Distinct()
            .TakeWhile(piece => (taken += piece.Seconds) <= MostSeconds);
    }

    private IEnumerable<(double Start, double Seconds)> Unbroken(double longest)
    {
        double start = double.NaN;
        foreach (double time in SearchTimes())
        {
            bool usable = IsUsable(time);
            if (!double.IsNaN(start) && (!usable || time - start >= longest))
            {
                if (time - start - SearchStep >= ShortestSeconds)
                {
                    yield return (start, time - start - SearchStep);
                }

                start = double.NaN;
            }
            else if (usable && double.IsNaN(start))
            {
                start = time;
            }
        }
    }

    /// <summary>Times while commands were flowing, and one after each run of them.</summary>
    private IEnumerable<double> SearchTimes()
    {
        double next = double.NegativeInfinity;
        foreach (double commanded in record.Flying.Count > 0 ? record.Commands.Times : [])
        {
            for (next = Math.Max(next, commanded); next <= commanded + commandGap; next += SearchStep)
            {
                yield return next;
            }
        }
    }

    private bool IsUsable(double time) =>
        record.Commands.GapAt(time) < commandGap && record.RatesFrd.GapAt(time) < ratesGap
        && record.VelocityNed.GapAt(time) < velocityGap && record.Attitude.GapAt(time) < attitudeGap
        && record.Flying.Between(time, Both) && record.Engaged.Between(time, Both) && !IsNearJump(time);

    /// <summary>A jump spoils the samples on either side of it, and the estimate then needs a moment to settle.</summary>
    private bool IsNearJump(double time) => record.Jumps.Count > 0 && record.Jumps.Held(time + LongestGap) is var jump
        && time >= jump.Time - LongestGap && time < jump.Time + GroundWatch.SettlingAfterJump;

    private static bool Both(bool before, bool after, double _) => before && after;
}
