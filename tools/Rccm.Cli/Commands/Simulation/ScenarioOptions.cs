using System.CommandLine;
using Rccm.Cli.Commands.Planning;
using Rccm.Cli.Shell;
using Rccm.Control;
using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Checking;
using Rccm.Planning.Imports;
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

    private readonly PlanOptions plan = new("PLAN", "The plan to fly, or a scene or a mission to plan first.");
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
    private readonly GoalOptions goals = new();

    public WorldOptions World { get; } = new(
        "The wind: the paper's by default, and each kind in turn with --runs or --seed.",
        "the start of tracking",
        "The first run's seed. Alone, it replays that run of a campaign.");

    public IEnumerable<Symbol> All =>
        [.. plan.All, autopilot, .. World.All, actual, lag, actualLag, controller, .. model.All, ignoreLinkLimits, .. goals.All];

    public Scenario Read(ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        // A certificate that has been edited is flown all the same, as one that is not proved.
        string? named = plan.Certificate(arguments);
        OnboardCertificate? onboard = named is null ? null : OnboardCertificates.From(CertificateFile.Load(named), named);
        Vehicle told = WithLag(World.Vehicle(arguments), arguments.GetValue(lag));
        Vehicle simulated = arguments.GetValue(actual) is { } name ? VehicleFile.Load(name) : told;
        LoadedPlan loaded = plan.Load(arguments, told, terminal, cancel, onboard, goals.AreGiven(arguments));
        named ??= NeedsFallback(arguments, loaded) ? CertificateFile.FallbackName : loaded.Problem.Certificate.BuiltInName;
        RefuseUnfit(loaded, plan.Path(arguments));
        terminal.Line($"Frame: {loaded.Axes}. Certificate: {Path.GetFileName(named)}.");

        Scenario scenario = Scenario.Of(loaded, CertificateFile.Load(named));
        WorldSettings world = scenario.World with { Vehicle = WithLag(simulated, arguments.GetValue(actualLag)) };
        scenario = WithAutopilot(arguments, scenario with
        {
            World = World.Apply(arguments, world, terminal),
            Controller = Names.Find<ControllerKind>(arguments.GetRequiredValue(controller))!.Value,
            Configure = arguments.GetValue(ignoreLinkLimits) ? settings => settings.IgnoreLinkLimits = true : null,
            PlanName = Path.GetFileName(plan.Path(arguments)),
            CertificateName = Path.GetFileName(named),
        });
        if (scenario.World.Replay is not null && told.Noise is null)
        {
            terminal.Warn(
                "The vehicle file has no [noise], so the tube does not allow for the replay. 'rccm calibrate' measures it.");
        }

        return goals.Apply(arguments, scenario, terminal);
    }

    /// <summary>
    /// A plan in polynomials is flown even if it does not close. One that we fitted to samples is ours to answer for.
    /// </summary>
    private static void RefuseUnfit(LoadedPlan loaded, string path)
    {
        if (loaded.Plan.Duration > LongestPlanSeconds)
        {
            throw new InputException(path, $"lasts {loaded.Plan.Duration:0} s. At most {LongestPlanSeconds} s are simulated.");
        }

        if (loaded.Fit is not null && PlanCheck.Judge(loaded.Plan, loaded.Problem) is { } failure)
        {
            string cure = failure.Limit == PlanFailure.Clearance ? "" : " 'rccm check --retime' slows a plan until it closes.";
            throw new RefusalException(failure.Message + cure);
        }
    }

    /// <summary>
    /// Without the loop around it, a law is held to its own tubes on the model, and those must fit in its envelope.
    /// </summary>
    private bool NeedsFallback(ParseResult arguments, LoadedPlan loaded)
    {
        OnboardCertificate chosen = loaded.Problem.Certificate;
        var limits = new PlanLimits(chosen, loaded.Problem.Closure.Budget.Allowed.WholeWind, 0, 0);
        return arguments.GetRequiredValue(autopilot) == Names.NoAutopilot
            && Names.Find<ControllerKind>(arguments.GetRequiredValue(controller)) == ControllerKind.Rccm
            && !limits.Admits(OperatingBox.At(new Vec3(chosen.Gravity, 0, 0), Vec3.Zero));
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
        World.RefuseReplay(arguments, Reason);
        return scenario.World.Faults.Count == 0
            ? scenario with
            {
                // The model has no drag for the air to act on, so it is pushed as hard as that air could.
                NineState = true,
                World = scenario.World.Air is null
                    ? scenario.World
                    : scenario.World with { WindBound = scenario.Allowances.WholeWind },
            }
            : throw new InputException($"--fault has no meaning here: {Reason}.");
    }
}
