using System.CommandLine;
using Rccm.Cli.Commands.Planning;
using Rccm.Cli.Shell;
using Rccm.Formats.Text;
using Rccm.Formats.Vehicles;
using Rccm.Planning;
using Rccm.Planning.Checking;
using Rccm.Planning.Imports;

namespace Rccm.Cli.Commands;

internal sealed class PlanCommand : CliCommand
{
    private readonly PlanOptions input = new(
        "SCENE", "A scene (.toml), a mission (.plan, .waypoints or .kml), a table of waypoints, or a timed path to fit.");

    private readonly Option<string> vehicle = CommonOptions.Vehicle(BuiltInVehicles.Default.Name);
    private readonly Option<string> output = CommonOptions.OutputFile("Where to write the plan.");

    public override string Name => "plan";

    public override string Summary => "Plan a flight through a scene or a mission, with room for the tube all the way.";

    public override IEnumerable<string> Examples =>
    [
        "rccm plan scene.toml --wind-speed 8 --gust-speed 12 --position-error 0.05 -o plan.csv",
        "rccm plan survey.plan --vehicle agile -o plan.csv",
        "rccm plan field.waypoints --relative-heights -o plan.csv",
    ];

    public override IEnumerable<Symbol> Parameters => [.. input.All, vehicle, output];

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        string path = arguments.GetRequiredValue(output);
        AtomicFile.EnsureWritable(path, [.. input.Files(arguments), arguments.GetValue(vehicle)]);

        LoadedPlan loaded = input.Load(arguments, VehicleFile.Load(arguments.GetRequiredValue(vehicle)), terminal, cancel);
        AtomicFile.EnsureWritable(path, loaded.Problem.Scene.Maps.Select(map => map.Source));
        if (PlanCheck.Judge(loaded.Plan, loaded.Problem) is { } failure)
        {
            return new PlanSummary(loaded, failure).Present(terminal);
        }

        cancel.ThrowIfCancellationRequested();
        PlanWriter.Save(loaded.Plan, loaded.Problem, path, loaded.Frame);
        return new PlanSummary(loaded, null) { Output = path }.Present(terminal);
    }
}
