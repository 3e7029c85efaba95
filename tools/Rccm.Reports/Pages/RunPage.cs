using Rccm.Flight;
using Rccm.Formats.Plans;
using Rccm.Records.Traces;
using Rccm.Reports.Html;

namespace Rccm.Reports.Pages;

/// <summary>The report of one simulated flight.</summary>
internal static class RunPage
{
    public static Page Of(RunRecord record, IEnumerable<TraceRow> trace)
    {
        var path = new FlownPath();
        IReadOnlyDictionary<string, double> terms = record.Terms ?? new Dictionary<string, double>();
        var charts = new FlightCharts(terms, knowsTruth: true);
        foreach (TraceRow row in trace)
        {
            path.Add(row);
            charts.Add(row);
        }

        (RunSetup setup, RunVerdict verdict) = (record.Setup, record.Verdict);
        (Tone tone, string headline) = Headline(verdict, setup);
        Page page = new Page($"Simulated flight of {setup.Plan}")
            .Verdict(tone, headline, Reasons(verdict, charts.Origin)
                .Concat(Remedy.For((Doubts)verdict.Doubts, (Faults)verdict.Faults, charts.Wind, terms)))
            .Figures(Figures(verdict))
            .View(path.Rows, record.Obstacles);
        charts.AddTo(page);
        return page.Events(new EventList(record.Events), charts.Origin).Timing(record.Timing).Setup(setup);
    }

    public static Page Setup(this Page page, RunSetup setup) => page.Heading("What was flown").Table(
        ["Setting", "Value"],
        ["Plan", setup.Plan],
        ["Certificate", setup.Certificate],
        ["Planned for", StatedConditions.Describe(new(setup.DisturbanceBound, setup.WindSpeed ?? 0, setup.GustSpeed ?? 0))],
        ["Vehicle", setup.Vehicle],
        ["Autopilot model", setup.Autopilot],
        ["Controller", setup.Controller],
        ["Wind", setup.GustSpeed is { } gust && setup.WindBound == 0
            ? $"{setup.Wind}, {setup.WindSpeed:0.###} m/s gusting to {gust:0.###}"
            : $"{setup.Wind}, up to {setup.WindBound:0.###} m/s²"],
        ["Faults", setup.Faults.Count == 0 ? "none" : string.Join(", ", setup.Faults)],
        ["Replayed residuals", setup.Replay ?? "none"],
        ["Seed", $"{setup.Seed}"]);

    private static (Tone, string) Headline(RunVerdict verdict, RunSetup setup) => verdict switch
    {
        { FalseGuarantees: > 0 } => (Tone.Bad, "False guarantee"),
        { Collided: true } =>
            (Tone.Bad, verdict.Certified ? "Certified along the plan, but collided" : "Not certified, and collided"),
        { LeftBounds: true } => (Tone.Bad, "Not certified, and left the bounds"),
        { BrokePromise: true } => (Tone.Bad, "Left the tube within its conditions"),
        { Certified: true, LeftTube: true } => (Tone.Doubtful, "Certified, but estimator error left the tube"),
        { Certified: true } => (Tone.Good, setup.PositionError is null ? "Certified about the estimate" : "Certified"),
        { TrackedTicks: 0 } => (Tone.Bad, "Not certified: the plan was never flown"),
        { LeftTube: true } => (Tone.Bad, "Not certified, and left the tube"),
        _ => (Tone.Doubtful, "Not certified"),
    };

    private static IEnumerable<string> Reasons(RunVerdict verdict, double origin)
    {
        if (verdict.FalseGuarantees > 0)
        {
            yield return $"On {Words.Count(verdict.FalseGuarantees, "tick")} the flight was marked certified while the vehicle "
                + "was outside the tube.";
        }

        if (verdict.Certified)
        {
            yield return "The whole plan was flown, and the guarantee was claimed on every tick of it.";
        }
        else if (verdict.FirstDoubt is { } doubt)
        {
            yield return $"From {doubt.Time - origin:0.00} s: {doubt.Text.TrimEnd('.')}.";
        }

        if (!verdict.Completed)
        {
            yield return $"The flight ended as {verdict.Outcome.Replace('_', ' ')}.";
        }

        if (verdict.EstimatorExcursions > 0)
        {
            yield return $"On {Words.Count(verdict.EstimatorExcursions, "certified tick")} the estimator's own error, of up to " +
                $"{Words.Metres(verdict.LargestEstimatorError)}, put the vehicle outside the tube.";
        }

        foreach (string refusal in verdict.Refusals)
        {
            yield return $"Preflight: {refusal}";
        }
    }

    private static IEnumerable<(string, string)> Figures(RunVerdict verdict) =>
    [
        ("Tube", Words.Metres(verdict.Tube)),
        ("Largest error", verdict.TrackedTicks > 0 ? Words.Metres(verdict.LargestError) : "none flown"),
        ("Certified ticks", Words.Share(verdict.CertifiedShare)),
        ("Oscillation", verdict.Oscillated ? "yes" : "none seen"),
        verdict.LeastClearance is { } gap
            ? ("Least clearance", Words.Metres(gap))
            : ("RMS error", Words.Metres(verdict.RmsError)),
    ];
}
