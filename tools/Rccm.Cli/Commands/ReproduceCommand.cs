using System.CommandLine;
using Rccm.Cli.Shell;
using Rccm.Control;
using Rccm.Formats;
using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Planning.Scenes;
using Rccm.Reports;
using Rccm.Reproduction;
using Rccm.Reproduction.Experiments;

namespace Rccm.Cli.Commands;

internal sealed class ReproduceCommand : CliCommand
{
    private const string All = "all";

    /// <summary>In seconds. Every tick of every flight is kept for the plots.</summary>
    private const double LongestPlan = 120;

    private readonly Option<bool> quick =
        new("--quick") { Description = "Sweep four values of lambda in place of the paper's range." };

    private readonly Option<string> only =
        CommonOptions.Choice(
            "--only", "Run one experiment.", All, [All, .. Paper.Experiments.Select(experiment => experiment.Name)]);

    private readonly Option<string> scene =
        FileOption("--scene", "The authors' obstacle scene, for the quadrotor's planning comparison.");
    private readonly Option<string> plan =
        FileOption("--plan", "A plan for the quadrotor to track, such as the authors'. By default, the demo's.");
    private readonly Option<string> published =
        FileOption("--published", "The authors' quadrotor tubes against lambda, as CSV, to draw beside ours.");

    private readonly Option<string> folder =
        CommonOptions.OutputFolder("Where to write the report. By default, a new temporary folder.", required: false);

    public override string Name => "reproduce";

    public override string Summary => "Recompute the paper's results, and print ours beside the published figures.";

    public override IEnumerable<string> Examples => ["rccm reproduce --quick --out paper", "rccm reproduce --only tracking"];

    public override IEnumerable<Symbol> Parameters => [quick, only, scene, plan, published, folder];

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        var setup = new Setup
        {
            Quick = arguments.GetValue(quick),
            ScenePath = arguments.GetValue(scene) is { } scenePath ? Checked(scenePath) : null,
            Plan = arguments.GetValue(plan) is { } planPath ? LoadPlan(planPath) : null,
            Published = arguments.GetValue(published) is { } curves ? new PublishedCurves(curves) : null,
            Cancel = cancel,
        };
        string report =
            Path.Combine(arguments.GetValue(folder) ?? Directory.CreateTempSubdirectory("rccm-paper-").FullName, Report.FileName);
        AtomicFile.EnsureWritable(report);

        string? chosen = arguments.GetRequiredValue(only) is not All and var name ? name : null;
        Chapter[] chapters =
            terminal.WithProgress("reproduce", progress => Paper.Run(setup with { Progress = progress }, chosen));
        Paper.Report(chapters).Save(report);

        Array.ForEach(chapters, chapter => Print(terminal, chapter));
        terminal.Line(Paper.Tally(chapters));
        terminal.Line(Paper.Credit);
        terminal.Line($"The plots are in {report}.");
        bool reproduced = chapters.All(chapter => chapter.Holds);
        terminal.Json(new { Reproduced = reproduced, Report = report, Experiments = chapters.Select(ForScripts) });
        return reproduced ? ExitCode.Yes : ExitCode.No;
    }

    private static Option<string> FileOption(string name, string description) =>
        new(name) { Description = description, HelpName = "file" };

    /// <summary>The scene is used last, so a bad one is refused now and not after minutes of work.</summary>
    private static string Checked(string scenePath)
    {
        _ = SceneFile.Parse(TextFile.Read(scenePath), scenePath);
        return scenePath;
    }

    private static Trajectory LoadPlan(string path) => PlanFile.Load(path) is { Duration: <= LongestPlan } loaded
        ? loaded
        : throw new InputException(path, $"the plan is longer than {LongestPlan} s, which is the limit here.");

    private static object ForScripts(Chapter chapter) => new
    {
        chapter.Title,
        Comparisons = chapter.Comparisons.Select(each => new
        {
            each.Quantity,
            each.Published,
            Ours = double.IsFinite(each.Ours) ? each.Ours : (double?)null,
            Outcome = each.Outcome.ToLowerInvariant(),
            Why = each is { Agrees: false, IsAsExpected: true } ? each.Why : null,
        }),
        chapter.Checks,
        chapter.Table,
    };

    private static void Print(Terminal terminal, Chapter chapter)
    {
        terminal.Line(chapter.Title);
        terminal.Table(chapter.Comparisons.Count > 0 ? chapter.ComparisonTable() : []);
        foreach (string sentence in chapter.Causes().Concat(chapter.Checks.Select(check => check.ToString())))
        {
            terminal.Line($"  {sentence}");
        }

        terminal.Table(chapter.Table);
        terminal.Line();
    }
}
