using System.CommandLine;
using Rccm.Cli.Commands.Planning;
using Rccm.Cli.Commands.Simulation;
using Rccm.Cli.Shell;
using Rccm.Companion.Links;
using Rccm.Formats;
using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Sim;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Bridges;
using Rccm.Sim.Faults;
using Rccm.Sim.Links;
using Rccm.Sim.Sensors;
using Rccm.Sim.Winds;
using Rccm.Trials;
using Rccm.Trials.RealTime;

namespace Rccm.Cli.Commands;

internal sealed class HilCommand : CliCommand
{
    private readonly ConditionOptions air = new();
    private readonly Option<string> autopilot = CommonOptions.Choice(
        "--autopilot", "Stand in for this autopilot, so that a real companion is in the loop.", "px4",
        Names.All<AutopilotKind>());

    private readonly Option<string> physics =
        CommonOptions.Choice("--physics-for", "Be only the physics, for this real autopilot.", null, "px4", "ardupilot");

    private readonly Option<string> connect = new("--connect")
    {
        Description = $"{LinkAddress.Forms}. By default, where that autopilot's SITL is found or looks, on loopback.",
        HelpName = "url",
    };

    private readonly Option<double?> duration = CommonOptions.Number(
        "--duration", "Stop after these seconds, not at Ctrl-C.", 0.01, 1e6);
    private readonly Option<string> truth =
        new("--truth") { Description = "Write the true flight path as CSV.", HelpName = "file" };
    private readonly Option<string> home = new("--home")
    {
        Description = "Where the modelled autopilot stands, for a plan that lies on the Earth.",
        HelpName = "latitude,longitude",
    };

    private readonly Option<double?> positionError = CommonOptions.Number(
        "--position-error", "The plan's position error in metres, which the reported accuracy is made to fit.", 0,
        StatedConditions.LargestPositionError);

    private readonly WorldOptions world = new("The wind: the paper's by default.", "lift-off", "Of the wind and the noise.");
    private readonly AutopilotOptions model = new();

    public HilCommand() => physics.Required = false;

    public override string Name => "hil";

    public override string Summary =>
        "Serve the simulator in real time on a real link: as an autopilot, or as a real one's physics.";

    public override IEnumerable<string> Examples =>
    [
        "rccm hil --autopilot px4 --connect udpout://127.0.0.1:14540",
        "rccm hil --autopilot ardupilot --connect serial:///dev/ttyUSB0:921600 --fault gust@20",
        "rccm hil --physics-for px4 --wind dryden --truth truth.csv",
    ];

    public override IEnumerable<Symbol> Parameters =>
        [autopilot, physics, connect, duration, truth, home, positionError, .. world.All, .. air.OfWind, .. model.All];

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        WorldSettings settings = world.Apply(
            arguments,
            Scenario.Blowing(new(world.Vehicle(arguments)) { TracksFromLiftOff = true }, air.Of(arguments).Resolve()),
            terminal);
        if (settings.Wind == WindKind.Worst)
        {
            throw new InputException(
                "The worst wind must see inside the controller, so only rccm sim has it. Try --wind random.");
        }

        if (settings.Faults.Any(fault => fault.Kind == FaultKind.Stop))
        {
            throw new InputException("The flight code runs apart from rccm hil. To stop it, send SIGTERM to rccm-flight.");
        }

        (ISimulator simulator, LinkAddress address) = arguments.GetValue(physics) is { } real
            ? AsPhysics(arguments, settings, real)
            : AsAutopilot(arguments, settings);
        using ILink link = Link.Open($"{address}");
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        stop.CancelAfter(arguments.GetValue(duration) is { } seconds ? TimeSpan.FromSeconds(seconds) : Timeout.InfiniteTimeSpan);
        terminal.Note(
            $"Serving on {(address is { Number: 0 } ? address with { Number = link.LocalPort } : address)}. Ctrl-C stops.");

        HilSummary summary = new HilSession(simulator, link, terminal.Note).Serve(arguments.GetValue(truth), stop.Token);
        terminal.Json(summary);
        terminal.Line($"Simulated {summary.Seconds:0.0} s, {summary.SecondsAloft:0.0} s of them in the air, up to "
            + $"{summary.Highest:0.0} m.");
        terminal.Line(
            summary.Crashed ? "The vehicle CRASHED." : summary.BytesHeard == 0 ? "Nothing was heard on the link." : "No crash.");
        return summary.Crashed ? ExitCode.No : ExitCode.Yes;
    }

    private (ISimulator, LinkAddress) AsAutopilot(ParseResult arguments, WorldSettings settings)
    {
        AutopilotKind kind = Names.Find<AutopilotKind>(arguments.GetRequiredValue(autopilot))!.Value;
        LinkAddress address = Address(arguments, kind == AutopilotKind.Ardupilot ? "tcpin://:5760" : "udpout://:14540");

        // An autopilot fits its streams to its port's speed, even where a pseudo-terminal would carry more.
        LinkQuality quality = model.Link(arguments);
        quality = address.Kind == LinkKind.Serial && quality.Baud == 0 ? quality with { Baud = address.Number } : quality;
        AutopilotSettings modelled =
            SimulatedEstimate.Of(model.Autopilot(arguments, kind), settings, arguments.GetValue(positionError));
        return (new SimulatedVehicle(settings with { Site = Home(arguments) }, modelled, quality), address);
    }

    private (ISimulator, LinkAddress) AsPhysics(ParseResult arguments, WorldSettings settings, string real)
    {
        const string Reason = "the autopilot, its estimator and its link to the companion are real";
        model.RefuseAny(arguments, Reason);
        world.RefuseReplay(arguments, Reason);
        if (arguments.GetResult(autopilot) is { Implicit: false } || arguments.GetValue(home) is not null
            || arguments.GetValue(positionError) is not null
            || settings.Faults.Any(fault => fault.Kind is not (FaultKind.Gust or FaultKind.ThrustLoss)))
        {
            throw new InputException(
                $"--physics-for takes no --autopilot, --home, --position-error or fault but gust and thrust-loss: {Reason}.");
        }

        LinkAddress address = Address(arguments, real == "px4" ? "tcpin://:4560" : "udpin://:9002");
        return real == "px4" ? (new Px4Bridge(settings, lockstep: address.Kind != LinkKind.Serial), address)
            : address.Kind == LinkKind.UdpIn ? (new ArduPilotBridge(settings), address)
            : throw new InputException("ArduPilot's JSON model sends datagrams to its physics: use a udpin:// link.");
    }

    private Site Home(ParseResult arguments) => arguments.GetValue(home)?.Split(',') switch
    {
        null => Site.Default,
        [string a, string b] when NumberText.TryParse(a, out double north) && NumberText.TryParse(b, out double east)
            && Math.Abs(north) < 89 && Math.Abs(east) <= 180 => new(north, east),
        _ => throw new InputException("--home takes a latitude and a longitude in degrees, as in 47.3977,8.5456."),
    };

    private LinkAddress Address(ParseResult arguments, string usual) => LinkAddress.Parse(arguments.GetValue(connect) ?? usual);
}
