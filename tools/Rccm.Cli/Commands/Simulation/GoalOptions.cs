using System.CommandLine;
using Rccm.Cli.Shell;
using Rccm.Formats;
using Rccm.Formats.Text;
using Rccm.Records.Traces;
using Rccm.Trials;
using Rccm.Trials.Goals;

namespace Rccm.Cli.Commands.Simulation;

/// <summary>The options of <c>sim</c> that give the flight a guide, and what is printed of its goals.</summary>
internal sealed class GoalOptions
{
    private readonly Option<string> file = new("--goals")
    {
        Description = "A table of t,x,y,z: at t seconds after tracking began, a new goal in the scene's frame.",
        HelpName = "file",
    };

    private readonly Option<int> drawn = CommonOptions.Integer("--random-goals", "Draw this many goals in each run.", 0, 0, 100);
    private readonly Option<double?> loss =
        CommonOptions.Number("--plan-loss", "The share of packets between the guide and the flight that is lost.", 0, 1);

    public IEnumerable<Symbol> All => [file, drawn, loss];

    public static void Print(IReadOnlyList<GoalRecord> goals, Terminal terminal)
    {
        foreach (GoalRecord goal in goals)
        {
            string place = string.Join(", ", goal.Position.Select(metres => Math.Round(metres, 2) + 0.0));
            terminal.Line($"Goal at {goal.Time:0.0#} s, [{place}]: {goal.Outcome}. {goal.Reason}".TrimEnd());
        }
    }

    /// <summary>How many goals came to each end, or null for runs without a guide.</summary>
    public static Dictionary<string, int>? Tally(CampaignRecord campaign) => campaign.Runs[0].Verdict.Goals is null
        ? null
        : campaign.Runs.SelectMany(run => run.Verdict.Goals!).CountBy(goal => goal.Outcome).OrderBy(each => each.Key)
            .ToDictionary();

    public bool AreGiven(ParseResult arguments) => arguments.GetValue(file) is not null || arguments.GetValue(drawn) > 0;

    public Scenario Apply(ParseResult arguments, Scenario scenario, Terminal terminal) =>
        !AreGiven(arguments) && arguments.GetValue(loss) is not null
            ? throw new InputException("--plan-loss needs --goals or --random-goals.")
        : !AreGiven(arguments) ? scenario
        : scenario.NineState ? throw new InputException("Goals need the flight code, and so an autopilot.")
        : scenario with
        {
            Goals = new GoalScript
            {
                Listed = arguments.GetValue(file) is { } path
                    ? GoalScript.Parse(TextFile.Read(path), path, scenario.Scene.Frame, terminal.Warn)
                    : [],
                Drawn = arguments.GetValue(drawn),
                Loss = arguments.GetValue(loss) ?? 0,
            },
        };
}
