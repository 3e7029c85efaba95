using System.CommandLine;
using Rccm.Cli.Shell;
using Rccm.Control;
using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;
using Rccm.Sim;
using Rccm.Sim.Autopilots;
using Rccm.Trials;
using Rccm.Trials.Baselines;

namespace Rccm.Cli.Commands.Simulation;

/// <summary>The options of <c>sim</c> that say what is flown, by what, and where.</summary>
internal sealed class ScenarioOptions
{
    /// <summary>A trace takes about 80 kB a second.</summary>
    private const double LongestPlanSeconds = 7200;

    private readonly Argument<string> plan = new("PLAN") { Description = "The plan to fly." };
    private readonly Option<string> frame = CommonOptions.Choice("--frame", "The plan's frame.", "nwu", Names.All<WorldFrame>());
    private readonly Option<string> certificate = CommonOptions.Certificate();
    private readonly Option<double?> bound =
        CommonOptions.Number("--disturbance-bound", "The w̄ for which the tube is claimed, in m/s². 1 by default.", 0.001, 50);

    private readonly Option<string> autopilot = CommonOptions.Choice(
        "--autopilot",
        $"The autopilot model. With {Names.NoAutopilot}, the bare law flies the certificate's own nine-state model.",
        Names.Of(AutopilotKind.Px4),
        [.. Names.All<AutopilotKind>(), Names.NoAutopilot]);

    private readonly Option<string> controller = CommonOptions.Choice(
        "--controller", "What flies the plan: the certificate, or a baseline.", "rccm", Names.All<ControllerKind>());

    private readonly Option<string> actual = new("--true-vehicle")
    {
        Description = "The vehicle that is simulated, if it is not the one that the flight code is told of.",
        HelpName = "name|file",
    };

    private readonly Option<double?> lag =
        CommonOptions.Number("--lag", "Seconds to use in place of the vehicle file's rate_loop.lag.", 0, 0.9);

    private readonly Option<double?> actualLag =
        CommonOptions.Number("--true-lag", "The same for the simulated vehicle alone: the flight code is not told.", 0, 0.9);

    private readonly Option<bool> ignoreLinkLimits = new("--ignore-link-limits")
    {
        Description = "Fly although preflight finds the state too slow or too late.",
    };

    private readonly AutopilotOptions model = new();

    public WorldOptions World { get; } = new(
        "The wind: the paper's by default, and each kind in turn with --runs or --seed.",
        "the start of tracking",
        "The first run's seed. Alone, it replays that run of a campaign.");

    public IEnumerable<Symbol> All =>
        [plan, frame, certificate, bound, autopilot, .. World.All, actual, lag, actualLag, controller, .. model.All, ignoreLinkLimits];

    public Scenario Read(ParseResult arguments)
    {
        (string planPath, string certificateName) = (arguments.GetRequiredValue(plan), arguments.GetRequiredValue(certificate));
        Trajectory trajectory = PlanFile.Load(planPath, Names.Find<WorldFrame>(arguments.GetRequiredValue(frame))!.Value);
        if (trajectory.Duration > LongestPlanSeconds)
        {
            throw new InputException(planPath, $"lasts {trajectory.Duration:0} s. At most {LongestPlanSeconds} s are simulated.");
        }

        double disturbanceBound = arguments.GetValue(bound) ?? 1;
        WorldSettings world = World.Read(arguments, disturbanceBound);
        Vehicle told = WithLag(world.Vehicle, arguments.GetValue(lag));
        Vehicle simulated = WithLag(arguments.GetValue(actual) is { } name ? VehicleFile.Load(name) : told, arguments.GetValue(actualLag));
        var scenario = new Scenario(trajectory, CertificateFile.Load(certificateName), told);
        return WithAutopilot(arguments, scenario with
        {
            World = world with { StartNed = scenario.World.StartNed, Vehicle = simulated },
            Controller = Names.Find<ControllerKind>(arguments.GetRequiredValue(controller))!.Value,
            DisturbanceBound = disturbanceBound,
            Configure = arguments.GetValue(ignoreLinkLimits) ? settings => settings.IgnoreLinkLimits = true : null,
            PlanName = Path.GetFileName(planPath),
            CertificateName = Path.GetFileName(certificateName),
        });
    }

    private static Vehicle WithLag(Vehicle vehicle, double? seconds) =>
        vehicle with { RateLoop = vehicle.RateLoop with { Lag = seconds ?? vehicle.RateLoop.Lag } };

    private Scenario WithAutopilot(ParseResult arguments, Scenario scenario)
    {
        if (Names.Find<AutopilotKind>(arguments.GetRequiredValue(autopilot)) is { } kind)
        {
            return scenario with { Autopilot = model.Autopilot(arguments, kind), Link = model.Link(arguments) };
        }

        const string Reason = "the nine-state model has no autopilot, link or motors";
        model.RefuseAny(arguments, Reason);
        return scenario.World.Faults.Count == 0
            ? scenario with { NineState = true }
            : throw new InputException($"--fault has no meaning here: {Reason}.");
    }
}
