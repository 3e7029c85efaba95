using Rccm.Cli.Shell;
using Rccm.Records.Traces;
using Rccm.Reports;
using Rccm.Reports.Pages;

namespace Rccm.Cli.Commands.Simulation;

/// <summary>Saves and prints one flight.</summary>
internal static class RunOutput
{
    /// <summary>The answer is yes if the whole plan was flown inside the tube, which was clear of the scene.</summary>
    public static ExitCode Present(Run run, string folder, Terminal terminal)
    {
        RunRecord record = run.Record;
        RunVerdict verdict = record.Verdict;
        RunFolder.Save(folder, run);
        string report = Report.Write(folder, run);
        terminal.Json(new { record.Setup, Verdict = verdict, record.Timing, Report = report });
        terminal.Line(Headline(verdict, record.Setup, PlanStart(run)));
        terminal.Table([.. Figures(verdict), .. Timing(record.Timing)]);
        if (verdict.ViolatedCondition is { } violated)
        {
            terminal.Line($"Outside the conditions: {violated}.");
        }

        GoalOptions.Print(verdict.Goals ?? [], terminal);
        foreach (string refusal in verdict.Refusals)
        {
            terminal.Line($"Preflight: {refusal}");
        }

        terminal.Line(verdict.TrackedTicks > 0 ? Words.ScopeOf(record.Setup) : "The plan was not flown.");
        terminal.Line($"Report: {report}, with {RunFolder.TraceName} beside it.");
        return verdict
            is { Completed: true, LeftTube: false, Collided: false, FalseGuarantees: 0, LeftBounds: false, Obstruction: null }
            ? ExitCode.Yes
            : ExitCode.No;
    }

    /// <summary>The time in the trace from which a report counts. Zero if the plan never began.</summary>
    private static double PlanStart(Run run) =>
        run.Trace.Where(row => row.Phase == TraceRow.Tracking).Select(row => row.Time).FirstOrDefault();

    private static string Headline(RunVerdict verdict, RunSetup setup, double planStart) => verdict switch
    {
        { FalseGuarantees: > 0 } => "FALSE GUARANTEE: the flight code claimed the tube while the vehicle was outside it.",
        { BrokePromise: true, Obstruction: null } =>
            "BROKEN PROMISE: within its conditions, the vehicle left the tube, the bounds or a fence.",
        { Outcome: "stopped", TrackedTicks: > 0, CertifiedShare: 1 } => "Stopped on request, and certified until the hand-over.",
        { FirstDoubt: { } doubt } => $"Not certified, from {doubt.Time - planStart:0.00} s: {doubt.Text.TrimEnd('.')}.",
        _ when setup.PositionError is null => "Certified about the estimate, from the start of the plan to its end.",
        _ => "Certified from the start of the plan to its end.",
    };

    private static IEnumerable<string[]> Figures(RunVerdict verdict)
    {
        yield return ["Outcome", verdict.Outcome.Replace('_', ' ') + (verdict.Collided ? ", COLLIDED" : "")
            + (verdict.LeftBounds ? ", OUT OF BOUNDS" : "") + (verdict.Oscillated ? ", OSCILLATED" : "")];
        if (verdict.TrackedTicks == 0)
        {
            yield break;
        }

        yield return ["Tube", $"{verdict.Tube:0.000} m"];
        yield return ["Largest error", $"{verdict.LargestError:0.000} m, {verdict.LargestError / verdict.Tube:0%} of the tube"];
        yield return ["RMS error", $"{verdict.RmsError:0.000} m"];
        yield return ["Certified ticks", $"{verdict.CertifiedTicks} of {verdict.TrackedTicks}"];
        yield return ["RMS roll and pitch rate", $"{verdict.RmsRollPitchRate:0.00} rad/s"];
        if (verdict.FalseGuarantees > 0)
        {
            yield return ["False guarantees", $"{verdict.FalseGuarantees}"];
        }

        if (verdict.LargestEstimatorError > 0)
        {
            long outside = verdict.EstimatorExcursions;
            yield return
            [
                "Estimator error",
                $"up to {verdict.LargestEstimatorError:0.000} m"
                    + (outside > 0 ? $"; it alone put {outside} certified ticks outside" : ""),
            ];
        }

        if (verdict.LeastClearance is { } clearance)
        {
            yield return ["Least clearance", $"{clearance:0.000} m"];
        }

        foreach ((string tube, double use) in verdict.TubeUse ?? new Dictionary<string, double>())
        {
            yield return [$"Use of {tube}", $"{use:0.0%}"];
        }
    }

    private static IEnumerable<string[]> Timing(RunTiming? timing) => timing is null ? [] :
    [
        ["Loop", $"{timing.Ticks} ticks at {1e6 / timing.PeriodUs:0} Hz, {timing.Slips} missed"],
        ["Work per tick", Microseconds(timing.Work)],
        ["Lateness", Microseconds(timing.Lateness)],
    ];

    private static string Microseconds(Spread spread) =>
        $"median {spread.Median:0} µs, 99.9% {spread.P999:0} µs, worst {spread.Worst:0} µs";
}
