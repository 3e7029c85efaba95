using Rccm.Reports.Html;
using Rccm.Reproduction.Experiments;

namespace Rccm.Reproduction;

/// <summary>The experiments of Zhao et al., and the page that shows their results beside the published ones.</summary>
internal static class Paper
{
    public const string Credit =
        "Published figures are from Zhao, Lakshmanan, Ackerman, Gahlawat, Pavone and Hovakimyan, \"Tube-Certified Trajectory "
        + "Tracking for Nonlinear Systems With Robust Control Contraction Metrics\" (arXiv 2109.04453), and from the results in "
        + "their repository, boranzhao/robust_ccm_tube (MIT, © 2022 Pan Zhao).";

    /// <summary>By the name that selects each, with its rough share of the time.</summary>
    public static IReadOnlyList<(string Name, double Cost, Func<Setup, Chapter> Run)> Experiments { get; } =
    [
        ("design", 8, QuadrotorDesign.Run),
        ("quadrotor-tubes", 40, QuadrotorTubes.Run),
        ("pvtol-tubes", 20, PvtolTubes.Run),
        ("tracking", 2, Tracking.Run),
        ("disturbance", 1, RisingDisturbance.Run),
        ("laws", 2, Laws.Run),
        ("pvtol-planning", 6, PvtolPlanning.Run),
        ("quadrotor-planning", 2, QuadrotorPlanning.Run),
    ];

    /// <summary>Runs the named experiment, or all of them.</summary>
    public static Chapter[] Run(Setup setup, string? only = null)
    {
        var chosen = Experiments.Where(experiment => only is null || experiment.Name == only).ToArray();
        double total = chosen.Sum(experiment => experiment.Cost);
        return
        [
            .. chosen.Select((experiment, index) =>
            {
                double before = chosen[..index].Sum(earlier => earlier.Cost);
                void Report(double done, string doing) =>
                    setup.Progress((before + done * experiment.Cost) / total, $"{experiment.Name} {doing}");
                Report(0, "");
                return experiment.Run(setup with { Progress = Report });
            }),
        ];
    }

    /// <summary>A count of what agrees, what differs for a stated cause, and what is unexpected.</summary>
    public static string Tally(IReadOnlyList<Chapter> chapters)
    {
        Comparison[] figures = [.. chapters.SelectMany(chapter => chapter.Comparisons)];
        Check[] checks = [.. chapters.SelectMany(chapter => chapter.Checks)];
        int agreeing = figures.Count(figure => figure.Agrees), unexpected = figures.Count(figure => !figure.IsAsExpected);
        return $"Figures: {agreeing} agree within {100 * Comparison.Tolerance:0}%, "
            + $"{figures.Length - agreeing - unexpected} differ for a stated cause, {unexpected} are unexpected. "
            + $"Statements: {checks.Count(check => check.Holds)} of {checks.Length} hold.";
    }

    public static Page Report(IReadOnlyList<Chapter> chapters)
    {
        bool holds = chapters.All(chapter => chapter.Holds);
        Page page = new Page("The paper's results, recomputed")
            .Verdict(holds ? Tone.Good : Tone.Bad, holds ? "Reproduced" : "Not reproduced", Tally(chapters), Credit);
        foreach (Chapter chapter in chapters)
        {
            page.Heading(chapter.Title).Paragraph(chapter.Method);
            if (chapter.Comparisons.Count > 0)
            {
                page.Table(chapter.ComparisonTable());
            }

            foreach (string sentence in chapter.Causes().Concat(chapter.Checks.Select(check => check.ToString())))
            {
                page.Paragraph(sentence);
            }

            if (chapter.Table.Count > 0)
            {
                page.Table(chapter.Table);
            }

            page.Charts(chapter.Charts);
        }

        return page;
    }
}
