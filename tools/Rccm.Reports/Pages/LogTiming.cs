using Rccm.Formats.Logs;
using Rccm.Records.Traces;
using Rccm.Reports.Charts;
using Rccm.Reports.Html;

namespace Rccm.Reports.Pages;

/// <summary>
/// How the loop kept time. Only ticks that sent a command are counted, because the log keeps few of the others.
/// </summary>
internal sealed class LogTiming
{
    private const double Micro = 1e6;

    private readonly Durations gaps = new(), work = new(), lateness = new();
    private readonly History workLine = new("work"), latenessLine = new("lateness"), ageLine = new("age");
    private double first, last;
    private long ticks;

    public void Add(in ControllerLogRow row)
    {
        if (!row.Status.Commanding)
        {
            return;
        }

        double time = row.Status.Time;
        if (ticks++ == 0)
        {
            first = time;
        }
        else
        {
            gaps.Add((time - last) * Micro);
        }

        last = time;
        work.Add(row.Work * Micro);
        lateness.Add(row.Lateness * Micro);
        workLine.Add(time, row.Work * Micro);
        latenessLine.Add(time, row.Lateness * Micro);
        ageLine.Add(time, row.Status.StateAge * 1000);
    }

    public Page AddTo(Page page)
    {
        if (ticks < 2)
        {
            return page;
        }

        double periodUs = gaps.Spread.Median;
        long slips = periodUs > 0 ? (long)Math.Max(0, Math.Round((last - first) * Micro / periodUs) - (ticks - 1)) : 0;
        return page.Timing(new RunTiming(periodUs, ticks, slips, work.Spread, lateness.Spread)).Charts(
            new Chart("Each tick", "time (s)", "µs") { Lines = [workLine.ToLine(), latenessLine.ToLine()] },
            new Chart("Age of the state", "time (s)", "ms") { Lines = [ageLine.ToLine()] });
    }

    /// <summary>Counts whole microseconds, as the log has them. Only quantiles past a tenth of a second are coarser.</summary>
    private sealed class Durations
    {
        private const double Exact = 1e5;

        private readonly SortedDictionary<double, long> counts = [];
        private double worst;
        private long total;

        public Spread Spread => new(At(0.5), At(0.99), At(0.999), worst);

        public void Add(double micros)
        {
            double key = micros <= Exact ? Math.Round(Math.Max(micros, 0)) : Math.Pow(2, Math.Ceiling(Math.Log2(micros)));
            counts[key] = counts.GetValueOrDefault(key) + 1;
            (worst, total) = (Math.Max(worst, micros), total + 1);
        }

        private double At(double share)
        {
            long seen = 0;
            return Math.Min(worst, counts.First(count => (seen += count.Value) >= share * total).Key);
        }
    }
}
