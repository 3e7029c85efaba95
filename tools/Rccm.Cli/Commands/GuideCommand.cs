using System.CommandLine;
using Rccm.Cli.Commands.Guiding;
using Rccm.Cli.Commands.Planning;
using Rccm.Cli.Shell;
using Rccm.Companion.Links;
using Rccm.Flight;
using Rccm.Formats.Vehicles;
using Rccm.Guiding;

namespace Rccm.Cli.Commands;

internal sealed class GuideCommand : CliCommand
{
    private static readonly FlightSettings Defaults = new();

    private readonly Argument<string[]> scene = new("SCENE")
    {
        Description =
            "All that the plan keeps clear of: scenes, maps, or a mission's geofence. Each is read again when it changes.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> plan = Text("--plan", "file", "The flight's own, from 'rccm plan --guided'.", required: true);
    private readonly Option<string> vehicle = CommonOptions.Vehicle(BuiltInVehicles.Default.Name);
    private readonly Option<string> certificate = Text("--cert", "name|file", "The flight's own, if it was given one.");
    private readonly FrameOption frame = new("The axes of a map.");
    private readonly MissionArguments missions = new();
    private readonly Option<string> connect =
        Text("--connect", "url", $"A link on which rccm-flight can be reached: {LinkAddress.Forms}.", required: true);

    private readonly Option<string> listen = Text("--listen", "url", "A second link, for the program that sends goals.");
    private readonly LinkOptions link = new();
    private readonly Option<int> senderSystem = Id("--sender-system", "The only MAVLink system whose goals are taken.", 255);
    private readonly Option<int> senderComponent = Id("--sender-component", "The only component whose goals are taken.", 190);
    private readonly Option<int> ownSystem =
        CommonOptions.Integer("--guide-system", "The MAVLink system to speak as; 0 for the vehicle's.", 0, 0, 255);

    private readonly Option<int> ownComponent = Id("--guide-component", "The component to speak as.", ChosenGuide.UsualComponent);
    private readonly Option<int> flightComponent = Id("--flight-component", "That of rccm-flight.", Defaults.OwnComponent);
    private readonly Option<int> page =
        CommonOptions.Integer(
            "--page", "Show the flight at http://127.0.0.1 on this port; 0 for no page.", 0, 0, ushort.MaxValue);

    public override string Name => "guide";

    public override string Summary =>
        "Take goals while rccm-flight flies, and send it plans that close. It runs until it is stopped.";

    public override IEnumerable<string> Examples =>
    [
        "rccm guide scene.toml --plan plan.csv --connect udpout://127.0.0.1:14550 --listen udpin://:14600 --page 8080",
    ];

    public override IEnumerable<Symbol> Parameters =>
    [
        scene, plan, vehicle, certificate, frame.Option, connect, listen, .. link.All, senderSystem, senderComponent, ownSystem,
        ownComponent, flightComponent, page, .. missions.All,
    ];

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        byte Of(Option<int> option) => (byte)arguments.GetValue(option);
        GuideSetup setup = GuideSetup.Load(arguments.GetRequiredValue(plan), arguments.GetRequiredValue(vehicle)) with
        {
            Flight = (link.System(arguments), Of(flightComponent)),
            Own = new(Of(ownSystem) > 0 ? Of(ownSystem) : link.System(arguments), Of(ownComponent)),
            Sender = (Of(senderSystem), Of(senderComponent)),
            Key = link.Key(arguments),
            Certificate = arguments.GetValue(certificate),
            Frame = frame.Of(arguments),
            Missions = missions.Read(arguments),
        };

        using ILink toVehicle = Link.Open(arguments.GetRequiredValue(connect));
        using ILink? toClient = arguments.GetValue(listen) is { } url ? Link.Open(url) : null;
        var loop = new GuideLoop(setup, arguments.GetRequiredValue(scene), toVehicle, toClient, terminal.Note);
        using PageServer? server = arguments.GetValue(page) is > 0 and var port ? new(port, loop.Page(0)) : null;
        terminal.Note($"Guiding with a tube of {loop.Tube:0.000} m." + (server is null ? "" : $" Watch at {server.Address}"));
        terminal.Json(new { loop.Tube });
        loop.Run(server, cancel);
        terminal.Line("Stopped. The vehicle flies its last plan to the end.");
        return ExitCode.Yes;
    }

    private static Option<string> Text(string name, string what, string description, bool required = false) =>
        new(name) { Description = description, HelpName = what, Required = required };

    private static Option<int> Id(string name, string description, int byDefault) =>
        CommonOptions.Integer(name, description, byDefault, 1, 255);
}
