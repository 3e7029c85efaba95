using System.CommandLine;
using Rccm.Cli.Shell;
using Rccm.Control;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Imports;
using Rccm.Planning.Scenes;

namespace Rccm.Cli.Commands.Planning;

/// <summary>The options of every command that takes a plan, or a file to make one from.</summary>
internal sealed class PlanOptions(string argumentName, string description)
{
    private readonly Argument<string> file = new(argumentName) { Description = description };

    private readonly FrameOption frame =
        new("The axes of the plan that is written, and of a file that does not state its own. By default nwu.");

    private readonly Option<string> scene = new("--scene")
    {
        Description = "What to keep clear of: a scene, a point cloud, a mesh, GeoJSON, a fence, or a mission's geofence.",
        HelpName = "file",
    };

    private readonly Option<double?> bound = CommonOptions.Number(
        "--disturbance-bound",
        "The w̄ for which the tube is claimed, in m/s². By default the scene's, or else the plan's, or else 1.",
        SceneFile.LeastDisturbance,
        SceneFile.MostDisturbance);

    private readonly MissionArguments missions = new();

    private readonly Option<double?> ground = CommonOptions.Number(
        "--ground", "The height of the ground, in metres, if it is lower than 0 or than a mission's home.", -10_000, 0);

    public IEnumerable<Symbol> All => [file, frame.Option, scene, bound, ground, .. missions.All];

    public string Path(ParseResult arguments) => arguments.GetRequiredValue(file);

    /// <summary>The file, and the scene beside it if there is one.</summary>
    public IEnumerable<string?> Files(ParseResult arguments) => [Path(arguments), arguments.GetValue(scene)];

    /// <summary>Reads the file, fits or plans it if it is not yet a plan, and prints the warnings of that.</summary>
    public LoadedPlan Load(
        ParseResult arguments, OnboardCertificate certificate, Vehicle vehicle, Terminal terminal, CancellationToken cancel)
    {
        List<string> warnings = [];
        var loader = new PlanLoader(certificate, vehicle)
        {
            Frame = frame.Of(arguments),
            ScenePath = arguments.GetValue(scene),
            DisturbanceBound = arguments.GetValue(bound),
            Missions = missions.Read(arguments),
            GroundHeight = arguments.GetValue(ground),
            Warn = warnings.Add,
        };
        try
        {
            return terminal.WithProgress("Planning", report => (loader with { Report = report }).Load(Path(arguments), cancel));
        }
        finally
        {
            warnings.ForEach(terminal.Warn);
        }
    }
}
