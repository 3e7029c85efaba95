using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats.Logs;
using Rccm.Records.Logs;
using Rccm.Records.Traces;
using Rccm.Reports.Charts;
using Rccm.Reports.Html;

namespace Rccm.Reports.Pages;

/// <summary>
/// The report of a flight under rccm-flight, from its controller log. No truth is known, only the autopilot's estimate.
/// </summary>
internal static class LogPage
{
    private const double Micro = 1e6;

    public static Page Of(string path)
    {
        ControllerLogRow[] log = ControllerLogFile.Load(path, out ControllerLogHeading heading);
        TraceRow[] trace = [.. log.Select(row => ToTrace(row.Status))];
        ControllerLogRow[] tracked = [.. log.Where(row => row.Status.Phase == FlightPhase.Track)];
        Page page = new($"Flight recorded in {path}");
        AddVerdict(page, [.. log.Select(row => row.Status)]);
        if (tracked.Length > 0)
        {
            page.Figures(
                ("Tube", Words.Metres(tracked.Max(row => row.Status.Tube))),
                (
                    "Largest error, against the estimate",
                    Words.Metres(trace.Where(row => row.Phase == TraceRow.Tracking).Max(row => row.Error))),
                ("Certified ticks", Words.Share(tracked.Average(row => row.Status.Certified ? 1.0 : 0))),
                ("Oldest state", $"{tracked.Max(row => row.Status.StateAge) * 1000:0} ms"));
        }

        page.View(trace, []);
        new FlightCharts(trace, Limits(heading.Envelope)).AddTo(page, knowsTruth: false);
        page.Events([.. log.Select(row => new RunEvent(row.Status.Time, row.Status.Notice.ToString()))
            .Where(item => item.Text.Length > 0)]);
        return AddTiming(page, [.. log.Where(row => row.Status.Commanding)]).Heading("What was flown").Table(
            ["Setting", "Value"],
            ["Plan", heading.Plan],
            ["Certificate", heading.Certificate],
            ["Digest", heading.Digest],
            ["Vehicle", heading.Vehicle]);
    }

    private static Dictionary<string, double[]> Limits(OperatingBox? envelope) => envelope is not { } box ? [] : new()
    {
        ["tau"] = [box.Tau.Low, box.Tau.High],
        ["phi"] = [box.Phi.Low, box.Phi.High],
        ["tau_dot"] = [box.TauDot.Low, box.TauDot.High],
        ["phi_dot"] = [box.PhiDot.Low, box.PhiDot.High],
    };

    private static void AddVerdict(Page page, FlightStatus[] log)
    {
        int lastTracked = Array.FindLastIndex(log, tick => tick.Phase == FlightPhase.Track);
        int doubted = Array.FindIndex(log, tick => tick.Phase == FlightPhase.Track && !tick.Certified);
        bool finished = lastTracked >= 0 && log.Skip(lastTracked + 1).Take(1).Any(tick => tick.Phase == FlightPhase.Hold);
        if (finished && doubted < 0)
        {
            page.Verdict(Tone.Good, "Certified", "The whole plan was flown, and the guarantee was claimed on every tick of it.");
            return;
        }

        List<string> reasons = doubted < 0 ? [] : [$"From {log[doubted].Time:0.00} s: {Wording.Of(log[doubted].Doubts)}."];
        if (!finished)
        {
            FlightStatus end = log[^1];
            reasons.Add(
                end.Phase != FlightPhase.Done ? $"The log ends at {end.Time:0.00} s, in the phase '{Wording.Of(end.Phase)}'."
                : Words.Sentence(
                    $"the flight ended as {Wording.Of(end.Outcome)}" + (end.Faults == 0 ? "" : $": {Wording.Of(end.Faults)}")));
        }

        page.Verdict(
            lastTracked < 0 ? Tone.Bad : Tone.Doubtful,
            lastTracked < 0 ? "Not certified: the plan was never flown" : "Not certified",
            reasons);
    }

    /// <summary>Only ticks that sent a command are counted, because the log keeps few of the others.</summary>
    private static Page AddTiming(Page page, ControllerLogRow[] rows)
    {
        if (rows.Length < 2)
        {
            return page;
        }

        double[] times = [.. rows.Select(row => row.Status.Time)];
        double[] gaps = [.. times.Zip(times[1..], (earlier, later) => later - earlier)];
        double[] work = [.. rows.Select(row => row.Work * Micro)], lateness = [.. rows.Select(row => row.Lateness * Micro)];
        double period = Spread.Of(gaps).Median;
        long slips = period > 0 ? (long)Math.Max(0, Math.Round((times[^1] - times[0]) / period) - gaps.Length) : 0;
        return page.Timing(new RunTiming(period * Micro, rows.Length, slips, Spread.Of(work), Spread.Of(lateness))).Charts(
            new Chart("Each tick", "time (s)", "µs") { Lines = [new("work", times, work), new("lateness", times, lateness)] },
            new Chart("Age of the state", "time (s)", "ms")
            {
                Lines = [new("age", times, [.. rows.Select(row => row.Status.StateAge * 1000)])],
            });
    }

    private static TraceRow ToTrace(FlightStatus status) => new()
    {
        Time = status.Time,
        Phase = Wording.Of(status.Phase),
        Certified = status.Certified,
        PositionNed = status.PositionNed,
        ReferenceNed = status.ReferencePositionNed,
        Tube = status.Tube,
        Energy = status.Energy,
        EnergyBound = status.EnergyBound,
        DisturbanceNed = status.DisturbanceNed,
        Attitude = status.ModelAttitude,
        Input = status.ModelInput,
        RatesFrd = status.RatesFrd,
        Throttle = status.Throttle,
    };
}
