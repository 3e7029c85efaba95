using Rccm.Records.Traces;
using Rccm.Reports.Charts;
using Rccm.Reports.Html;

namespace Rccm.Reports.Pages;

/// <summary>The report of a Monte Carlo campaign: its distributions, and the runs to look at first.</summary>
internal static class CampaignPage
{
    private const int WorstListed = 10;
    private const string ErrorOverTube = "largest error / tube";

    public static Page Of(CampaignRecord campaign)
    {
        Page page = new($"Campaign on {campaign.Setup.Plan}");
        if (campaign.Summaries is not [var main, ..])
        {
            return page.Verdict(Tone.Bad, "No runs", "The campaign holds no run.");
        }

        CampaignRun[] tracked = [.. campaign.Runs.Where(run => run.Verdict.TrackedTicks > 0)];
        CampaignRun[] ours = [.. tracked.Where(run => run.Controller == main.Controller)];
        AddVerdict(page, main);
        page.Figures(
                ("Runs", $"{main.Runs:N0}"),
                ("Left the tube", $"{main.LeftTube:N0}"),
                ("Collisions", $"{main.Collisions:N0}"),
                ("Certified ticks", Words.Share(main.CertifiedShare)),
                ("Worst error / tube", $"{main.ErrorOverTube.Worst:0.00}"))
            .Paragraph(Words.ScopeOf(campaign.Setup))
            .Heading("Distributions")
            .Charts(Distributions(ours, tracked))
            .Heading("Controllers")
            .Table(
            [
                ["Controller", "Completed", "Left the tube", "Collisions", "Median error / tube", "99%", "Worst"],
                .. campaign.Summaries.Select(Row),
            ]);
        if (main.TubeUse is { } use)
        {
            page.Heading("How close any run came to each bound")
                .Table([["Bound", "Most used"], .. use.Select(tube => new[] { tube.Key, $"{tube.Value * 100:0.0}%" })]);
        }

        return page.Heading("The worst runs")
            .Paragraph("Any run can be replayed alone from its seed.")
            .Table(
            [
                ["Seed", "Outcome", "False guarantees", "Error / tube", "Certified ticks", "Wind", "Mass", "Lag"],
                .. Worst(campaign, main).Select(Row),
            ])
            .Setup(campaign.Setup);
    }

    private static void AddVerdict(Page page, CampaignSummary main)
    {
        (Tone tone, string headline) = main switch
        {
            { FalseGuarantees: > 0 } => (Tone.Bad, $"False guarantees on {Words.Count(main.FalseGuarantees, "tick")}"),
            { BrokenPromises: > 0 } => (Tone.Bad, $"The promise was broken in {Words.Count(main.BrokenPromises, "run")}"),
            { Collisions: > 0 } => (Tone.Bad, $"The campaign had {Words.Count(main.Collisions, "collision")}"),
            { Oscillated: > 0 } => (Tone.Bad, $"The vehicle oscillated in {Words.Count(main.Oscillated, "run")}"),
            { CertifiedShare: 0 } => (Tone.Doubtful, "No tick was certified"),
            _ => (
                main.Completed == main.Runs && main.LeftTube == 0 ? Tone.Good : Tone.Doubtful,
                $"{(main.LeftTube == 0 ? "None" : $"{main.LeftTube:N0}")} of {Words.Count(main.Runs, "run")} left the tube"),
        };
        page.Verdict(
            tone,
            headline,
            $"{main.Completed:N0} completed, {main.Refused:N0} were refused, and {main.LeftTube:N0} left the tube. The worst is "
            + $"seed {main.WorstSeed}.",
            $"Estimator error, of up to {Words.Metres(main.LargestEstimatorError)}, put the vehicle outside the tube on " +
            $"{Words.Count(main.EstimatorExcursions, "certified tick")}.");
    }

    private static Chart[] Distributions(CampaignRun[] ours, CampaignRun[] all)
    {
        Chart Against(string name, Func<CampaignRun, double> scale) => new(
            $"Error against {name}", $"true {name} / stated {name}", ErrorOverTube)
        {
            Lines = [.. ours.GroupBy(run => run.Wind)
                .Select(runs => new Line($"{runs.Key} wind", [.. runs.Select(scale)], [.. runs.Select(Use)], Stroke.Points))],
        };

        return
        [
            new("Largest error of each run", ErrorOverTube, "runs") { Histogram = [.. ours.Select(Use)], XLimit = ("tube", 1) },
            new("Certified share of each run", "% of ticks", "runs")
            {
                Histogram = [.. ours.Select(run => run.Verdict.CertifiedShare * 100)],
            },
            Against("mass", run => run.MassScale),
            Against("lag", run => run.LagScale),
            new("Each controller's runs, from best to worst", "% of runs", ErrorOverTube)
            {
                LogY = true,
                Lines = [.. all.GroupBy(run => run.Controller).Select(Ranked)],
            },
        ];
    }

    private static Line Ranked(IGrouping<string, CampaignRun> runs)
    {
        double[] uses = [.. runs.Select(Use).Order()];
        return new(runs.Key, [.. Enumerable.Range(1, uses.Length).Select(rank => 100.0 * rank / uses.Length)], uses);
    }

    private static IEnumerable<CampaignRun> Worst(CampaignRecord campaign, CampaignSummary main) => campaign.Runs
        .Where(run => run.Controller == main.Controller)
        .OrderByDescending(run => (run.Verdict.FalseGuarantees, run.Verdict.Collided, run.Verdict.LargestError))
        .Take(WorstListed);

    private static double Use(CampaignRun run) => run.Verdict.LargestError / run.Verdict.Tube;

    private static string[] Row(CampaignSummary s) =>
    [
        s.Controller, $"{s.Completed} of {s.Runs}", $"{s.LeftTube}", $"{s.Collisions}",
        $"{s.ErrorOverTube.Median:0.00}", $"{s.ErrorOverTube.P99:0.00}", $"{s.ErrorOverTube.Worst:0.00}",
    ];

    private static string[] Row(CampaignRun run) =>
    [
        $"{run.Seed}", run.Verdict.Outcome + (run.Verdict.Collided ? ", collided" : ""), $"{run.Verdict.FalseGuarantees}",
        $"{Use(run):0.00}",
        Words.Share(run.Verdict.CertifiedShare), run.Wind, $"×{run.MassScale:0.00}", $"×{run.LagScale:0.00}",
    ];
}
