using System.CommandLine;
using Rccm.Cli.Commands.Guiding;
using Rccm.Cli.Commands.Planning;
using Rccm.Cli.Shell;
using Rccm.Formats;
using Rccm.Formats.Text;
using Rccm.Formats.Vehicles;
using Rccm.Planning;
using Rccm.Planning.Checking;
using Rccm.Planning.Imports;

namespace Rccm.Cli.Commands;

internal sealed class PlanCommand : CliCommand
{
    private readonly PlanOptions input = new(
        "SCENE", "A scene (.toml), a mission (.plan, .waypoints or .kml), a table of waypoints, a timed path to fit, "
            + "or the URL of an autopilot that holds a mission.")
    { Refits = true };

    private readonly Option<string> vehicle = CommonOptions.Vehicle(BuiltInVehicles.Default.Name);
    private readonly Option<string> output = CommonOptions.OutputFile("Where to write the plan.");
    private readonly Option<bool> guided =
        new("--guided") { Description = "Keep room for the plans that 'rccm guide' may send." };
    private readonly LinkOptions link = new();
    private readonly Option<string> saveMission = new("--save-mission")
    {
        Description = "Also write the autopilot's mission and fence as a .plan file, which other commands take as a scene.",
        HelpName = "file",
    };

    public override string Name => "plan";

    public override string Summary => "Plan a flight through a scene or a mission, with room for the tube all the way.";

    public override IEnumerable<string> Examples =>
    [
        "rccm plan scene.toml --wind-speed 8 --gust-speed 12 --position-error 0.05 -o plan.csv",
        "rccm plan survey.plan --vehicle agile -o plan.csv",
        "rccm plan field.waypoints --relative-heights -o plan.csv",
        "rccm plan udpin://:14550 -o plan.csv",
    ];

    public override IEnumerable<Symbol> Parameters => [.. input.All, vehicle, guided, .. link.All, saveMission, output];

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        string path = arguments.GetRequiredValue(output);
        string?[] inputs = [.. input.Files(arguments), arguments.GetValue(vehicle), link.KeyPath(arguments)];
        AtomicFile.EnsureWritable(path, inputs);

        Vehicle flown = VehicleFile.Load(arguments.GetRequiredValue(vehicle));
        string? stored = Download(arguments, [.. inputs, path], cancel);
        LoadedPlan loaded =
            input.Load(arguments, flown, terminal, cancel, guided: arguments.GetValue(guided), content: stored);
        AtomicFile.EnsureWritable(path, loaded.Problem.Scene.Maps.Select(map => map.Source));
        if (PlanCheck.Judge(loaded.Plan, loaded.Problem) is { } failure)
        {
            return new PlanSummary(loaded, failure).Present(terminal);
        }

        cancel.ThrowIfCancellationRequested();
        PlanWriter.Save(loaded.Plan, loaded.Problem, path, loaded.Frame);
        return new PlanSummary(loaded, null) { Output = path }.Present(terminal);
    }

    private string? Download(ParseResult arguments, string?[] otherFiles, CancellationToken cancel)
    {
        (string source, string? copy) = (input.Path(arguments), arguments.GetValue(saveMission));
        if (!MissionDownload.IsLink(source))
        {
            return copy is null
                ? null
                : throw new InputException("--save-mission needs an autopilot's URL in place of the scene.");
        }

        if (copy is not null)
        {
            AtomicFile.EnsureWritable(copy, otherFiles);
        }

        string stored = MissionDownload.Read(source, link.System(arguments), link.Key(arguments), cancel);
        if (copy is not null)
        {
            AtomicFile.WriteAllText(copy, stored);
        }

        return stored;
    }
}
