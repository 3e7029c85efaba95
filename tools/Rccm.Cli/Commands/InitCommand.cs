using System.CommandLine;
using Rccm.Cli.Shell;
using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Text;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Scenes;
using Rccm.Synthesis.Design;

namespace Rccm.Cli.Commands;

internal sealed class InitCommand : CliCommand
{
    private static readonly string[] NextSteps =
    [
        "rccm synth design.toml -o design.rccm.json",
        "rccm plan scene.toml --cert design.rccm.json --vehicle vehicle.toml -o plan.csv",
        "rccm sim plan.csv --cert design.rccm.json --vehicle vehicle.toml --scene scene.toml --wind paper --out run",
    ];

    private readonly Argument<string> folder = new("folder") { Description = "Where to write.", DefaultValueFactory = _ => "." };
    private readonly Option<string> vehicle = CommonOptions.Vehicle(VehicleFile.DefaultName);

    public override string Name => "init";

    public override string Summary => "Write a commented design, vehicle and scene to start from.";

    public override IEnumerable<string> Examples => ["rccm init my-vehicle", "rccm init racer --vehicle agile"];

    public override IEnumerable<Symbol> Parameters => [folder, vehicle];

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        string In(string name) => Path.Combine(arguments.GetRequiredValue(folder), name);
        (string Path, string Text)[] files =
        [
            (In("design.toml"), DesignFile.BuiltIns.Read(CertificateFile.DefaultName, TextFile.SettingsSizeLimit)),
            (In("vehicle.toml"), VehicleFile.Serialize(VehicleFile.Load(arguments.GetRequiredValue(vehicle)))),
            (In("scene.toml"), SceneFile.Starter),
        ];
        if (files.Select(file => file.Path).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException(taken, "this file exists already, so nothing was written. Name another folder.");
        }

        foreach ((string path, string text) in files)
        {
            AtomicFile.WriteAllText(path, text);
            terminal.Line($"Wrote {path}");
        }

        terminal.Line("Edit them, and then run in that folder:");
        terminal.Table(NextSteps.Select(step => new[] { step }));
        terminal.Json(new { Files = files.Select(file => file.Path), Next = NextSteps });
        return ExitCode.Yes;
    }
}
