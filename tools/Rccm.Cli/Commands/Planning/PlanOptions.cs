using System.CommandLine;
using Rccm.Cli.Shell;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Imports;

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

    private readonly ConditionOptions conditions = new();

    private readonly Option<string> certificate = new("--cert")
    {
        Description = $"A certificate file, or a built-in: {string.Join(", ", CertificateFile.BuiltIns.Names)}. By default the "
            + $"plan's own, or else {CertificateFile.DefaultName} or {CertificateFile.FallbackName}, "
            + "in a loop fitted to the vehicle.",
        HelpName = "name|file",
    };

    private readonly MissionArguments missions = new();

    private readonly Option<double?> ground = CommonOptions.Number(
        "--ground", "The height of the ground, in metres, if it is lower than 0 or than a mission's home.", -10_000, 0);

    /// <inheritdoc cref="PlanLoader.Refits"/>
    public bool Refits { get; init; }

    public IEnumerable<Symbol> All => [file, frame.Option, scene, .. conditions.All, certificate, ground, .. missions.All];

    public string Path(ParseResult arguments) => arguments.GetRequiredValue(file);

    /// <summary>The file, and the scene and the certificate beside it if there are any.</summary>
    public IEnumerable<string?> Files(ParseResult arguments) =>
        [Path(arguments), arguments.GetValue(scene), Certificate(arguments)];

    /// <summary>Null if none was named.</summary>
    public string? Certificate(ParseResult arguments) => arguments.GetValue(certificate);

    /// <summary>Reads the file, fits or plans it if it is not yet a plan, and prints the warnings of that.</summary>
    public LoadedPlan Load(
        ParseResult arguments, Vehicle vehicle, Terminal terminal, CancellationToken cancel, OnboardCertificate? named = null,
        bool guided = false, string? content = null)
    {
        List<string> warnings = [];
        named ??= Certificate(arguments) is { } name ? TrustedCertificate.Load(name) : null;
        var loader = new PlanLoader(named, vehicle)
        {
            Frame = frame.Of(arguments),
            ScenePath = arguments.GetValue(scene),
            Conditions = conditions.Of(arguments),
            Missions = missions.Read(arguments),
            GroundHeight = arguments.GetValue(ground),
            IsGuided = guided,
            Refits = Refits,
            Warn = warnings.Add,
        };
        try
        {
            return terminal.WithProgress("Planning", report =>
            {
                LoadedPlan loaded = (loader with { Report = report }).Load(Path(arguments), content, cancel);
                return guided && loaded.Plan.Terms.Cap is null ? throw new InputException(Course.NeedsCap) : loaded;
            });
        }
        finally
        {
            warnings.ForEach(terminal.Warn);
        }
    }
}
