using Rccm.Cli.Shell;
using Rccm.Records.Traces;
using Rccm.Reports;

namespace Rccm.Cli.Commands.Simulation;

/// <summary>Saves and prints a campaign, with a column for each controller.</summary>
internal static class CampaignOutput
{
    /// <summary>The answer is no if the first controller gave a false guarantee, hit something, or never flew.</summary>
    public static ExitCode Present(CampaignRecord campaign, string folder, Terminal terminal)
    {
        RunFolder.Save(folder, campaign);
        string report = Report.Write(folder, campaign);
        CampaignSummary first = campaign.Summaries[0];
        bool neverFlew = campaign.Runs.All(run => run.Verdict.TrackedTicks == 0);
        terminal.Json(
            new { campaign.Setup, first.Runs, first.FalseGuarantees, first.Collisions, campaign.Summaries, Report = report });
        terminal.Line(first.FalseGuarantees > 0
            ? $"FALSE GUARANTEES in {campaign.Runs.Count(run => run.Verdict.FalseGuarantees > 0)} of {first.Runs} runs."
            : neverFlew ? $"No run flew the plan: {campaign.Runs[0].Verdict.FirstDoubt?.Text}"
            : $"No false guarantee in {first.Runs} runs, on seeds {campaign.Setup.Seed} to "
                + $"{campaign.Setup.Seed + first.Runs - 1}.");
        terminal.Table(Rows(first).Select(row => campaign.Summaries.Select(row.Of).Prepend(row.Title).ToArray()));
        terminal.Line(RunOutput.Caveat);
        terminal.Line($"Report: {report}. To replay the worst run: --runs 1 --seed {first.WorstSeed}");
        return first.FalseGuarantees > 0 || first.Collisions > 0 || neverFlew ? ExitCode.No : ExitCode.Yes;
    }

    private static IEnumerable<(string Title, Func<CampaignSummary, string> Of)> Rows(CampaignSummary first) =>
    [
        ("", each => each.Controller),
        ("Runs completed", each => $"{each.Completed}"),
        ("Runs refused", each => $"{each.Refused}"),
        ("Runs that left the tube", each => $"{each.LeftTube}"),
        ("Collisions", each => $"{each.Collisions}"),
        ("Error over tube, median", each => $"{each.ErrorOverTube.Median:0.000}"),
        ("Error over tube, 99%", each => $"{each.ErrorOverTube.P99:0.000}"),
        ("Error over tube, worst", each => $"{each.ErrorOverTube.Worst:0.000}"),
        ("Certified ticks", each => $"{Math.Floor(1e4 * each.CertifiedShare) / 1e4:0.00%}"),
        ("False guarantees, in ticks", each => $"{each.FalseGuarantees}"),
        ("Ticks outside by estimator error", each => $"{each.EstimatorExcursions}"),
        ("Largest estimator error", each => $"{each.LargestEstimatorError:0.000} m"),
        .. (first.TubeUse?.Keys ?? []).Select(TubeRow),
    ];

    private static (string, Func<CampaignSummary, string>) TubeRow(string tube) =>
        ($"Most use of {tube}", each => each.TubeUse!.TryGetValue(tube, out double use) ? $"{use:0.0%}" : "-");
}
