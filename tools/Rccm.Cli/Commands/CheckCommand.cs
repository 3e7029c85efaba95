using System.CommandLine;
using Rccm.Cli.Commands.Planning;
using Rccm.Cli.Shell;
using Rccm.Formats;
using Rccm.Formats.Text;
using Rccm.Formats.Vehicles;
using Rccm.Planning;
using Rccm.Planning.Checking;
using Rccm.Planning.Imports;

namespace Rccm.Cli.Commands;

internal sealed class CheckCommand : CliCommand
{
    private readonly PlanOptions input =
        new("PLAN", "A plan of polynomials or of samples (.csv), or a scene or mission to plan first.");
    private readonly Option<string> vehicle = CommonOptions.Vehicle(BuiltInVehicles.Default.Name);
    private readonly Option<bool> retime =
        new("--retime") { Description = "Slow the plan until it closes, and write it to --output." };
    private readonly Option<string> output = CommonOptions.OutputFile("Where --retime writes the plan.", required: false);

    public override string Name => "check";

    public override string Summary =>
        "Decide whether a plan keeps its limits and its clearance at every instant, tubes included.";

    public override IEnumerable<string> Examples =>
    [
        "rccm check plan.csv --scene scene.toml",
        "rccm check race.csv --vehicle agile --retime -o slower.csv",
    ];

    public override IEnumerable<Symbol> Parameters => [.. input.All, vehicle, retime, output];

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        string? path = arguments.GetValue(output);
        if (arguments.GetValue(retime) != path is not null)
        {
            throw new InputException("--retime and -o go together: the slower plan is written to the file that -o names.");
        }

        if (path is not null)
        {
            AtomicFile.EnsureWritable(
                path, [.. input.Files(arguments), arguments.GetValue(vehicle)]);
        }

        LoadedPlan loaded = input.Load(arguments, VehicleFile.Load(arguments.GetRequiredValue(vehicle)), terminal, cancel);
        var summary = new PlanSummary(loaded, PlanCheck.Judge(loaded.Plan, loaded.Problem));
        if (path is not null)
        {
            AtomicFile.EnsureWritable(path, loaded.Problem.Scene.Maps.Select(map => map.Source));
            var (slower, factor, problem) = Retiming.InBestLoop(loaded.Plan, loaded.Problem, cancel);
            PlanWriter.Save(slower, problem, path, loaded.Frame);
            summary = summary with { Loaded = loaded with { Problem = problem }, Retimed = (slower, factor), Output = path };
        }

        return summary.Present(terminal);
    }
}
