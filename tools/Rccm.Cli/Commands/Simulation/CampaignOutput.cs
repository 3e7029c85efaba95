using Rccm.Cli.Shell;
using Rccm.Records.Traces;
using Rccm.Reports;
using Rccm.Reports.Pages;

namespace Rccm.Cli.Commands.Simulation;

/// <summary>Saves and prints a campaign, with a column for each controller.</summary>
internal static class CampaignOutput
{
    private static readonly (string, Func<CampaignSummary, string>) FalseGuaranteesRow =
        ("False guarantees, in ticks", each => $"{each.FalseGuarantees}");

    /// <summary>
    /// The answer is no if the first controller broke its promise, gave a false guarantee, hit something or never flew, or if it
    /// left the tube of a plan that does not close.
    /// </summary>
    public static ExitCode Present(CampaignRecord campaign, string folder, Terminal terminal)
    {
        RunFolder.Save(folder, campaign);
        string report = Report.Write(folder, campaign);
        CampaignSummary first = campaign.Summaries[0];
        bool neverFlew = campaign.Runs.All(run => run.Verdict.TrackedTicks == 0);
        string? obstruction = campaign.Runs[0].Verdict.Obstruction;
        bool leftUnclosed = campaign.Runs.Take(first.Runs).Any(run => run.Verdict is { PlanDoesNotClose: true, LeftTube: true });
        Dictionary<string, int>? goals = GoalOptions.Tally(campaign);
        terminal.Json(new
        {
            campaign.Setup,
            first.Runs,
            first.Completed,
            first.LeftTube,
            first.BrokenPromises,
            first.Oscillated,
            first.CertifiedShare,
            first.FalseGuarantees,
            first.Collisions,
            campaign.Summaries,
            Goals = goals,
            Report = report,
        });
        string seeds = $"on seeds {campaign.Setup.Seed} to {campaign.Setup.Seed + first.Runs - 1}";
        terminal.Line(first.FalseGuarantees > 0
            ? $"FALSE GUARANTEES in {campaign.Runs.Count(run => run.Verdict.FalseGuarantees > 0)} of {first.Runs} runs."
            : obstruction is not null ? $"The plan does not close, so no run is certified. {obstruction}"
            : first.BrokenPromises > 0
                ? $"BROKEN PROMISE: within their conditions, {first.BrokenPromises} of {first.Runs} runs "
                    + "left the tube, the bounds or a fence."
            : leftUnclosed ? $"The plan does not close, and {first.LeftTube} of {first.Runs} runs left the tube, {seeds}."
            : neverFlew ? $"No run flew the plan: {campaign.Runs[0].Verdict.FirstDoubt?.Text}"
            : first.LeftTube > 0 ? $"{first.LeftTube} of {first.Runs} runs left the tube, all outside their conditions, {seeds}."
            : $"None of {first.Runs} runs left the tube, {seeds}. {Words.Share(first.CertifiedShare)} of ticks were certified.");
        terminal.Table(Rows(first).Select(row => campaign.Summaries.Select(row.Of).Prepend(row.Title).ToArray()));
        terminal.Table(goals?.Select(each => new[] { $"Goals {each.Key}", $"{each.Value}" }) ?? []);
        terminal.Line(Words.ScopeOf(campaign.Setup));
        terminal.Line($"Report: {report}. To replay the worst run: --runs 1 --seed {first.WorstSeed}");
        return first.FalseGuarantees + first.BrokenPromises + first.Collisions > 0 || obstruction is not null || neverFlew
            || leftUnclosed
            ? ExitCode.No
            : ExitCode.Yes;
    }

    private static IEnumerable<(string Title, Func<CampaignSummary, string> Of)> Rows(CampaignSummary first) =>
    [
        ("", each => each.Controller),
        ("Runs completed", each => $"{each.Completed}"),
        ("Runs refused", each => $"{each.Refused}"),
        ("Runs within the conditions", each => $"{each.WithinConditions}"),
        ("Runs that left the tube", each => $"{each.LeftTube}"),
        ("Runs that oscillated", each => $"{each.Oscillated}"),
        ("Collisions", each => $"{each.Collisions}"),
        ("Error over tube, median", each => $"{each.ErrorOverTube.Median:0.000}"),
        ("Error over tube, 99%", each => $"{each.ErrorOverTube.P99:0.000}"),
        ("Error over tube, worst", each => $"{each.ErrorOverTube.Worst:0.000}"),
        ("Certified ticks", each => $"{Math.Floor(1e4 * each.CertifiedShare) / 1e4:0.00%}"),
        ("RMS roll and pitch rate, worst", each => $"{each.LargestRmsRollPitchRate:0.00} rad/s"),
        .. first.FalseGuarantees > 0 ? [FalseGuaranteesRow] : Array.Empty<(string, Func<CampaignSummary, string>)>(),
        ("Ticks outside by estimator error", each => $"{each.EstimatorExcursions}"),
        ("Largest estimator error", each => $"{each.LargestEstimatorError:0.000} m"),
        .. (first.TubeUse?.Keys ?? []).Select(TubeRow),
    ];

    private static (string, Func<CampaignSummary, string>) TubeRow(string tube) =>
        ($"Most use of {tube}", each => each.TubeUse!.TryGetValue(tube, out double use) ? $"{use:0.0%}" : "-");
}
