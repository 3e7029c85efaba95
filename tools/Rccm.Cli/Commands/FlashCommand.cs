using System.CommandLine;
using System.Net;
using Rccm.Boards.Flashing;
using Rccm.Cli.Shell;

namespace Rccm.Cli.Commands;

internal sealed class FlashCommand : CliCommand
{
    private readonly Argument<string> target =
        new("target") { Description = "USER@HOST of a Linux board, or a microcontroller's serial port." };
    private readonly Option<string> image = new("--image")
    {
        Description = "What 'rccm image' wrote: its folder, or the .deb or .bin.",
        HelpName = "path",
        DefaultValueFactory = _ => ImageCommand.DefaultFolder,
    };

    private readonly Option<double?> port = CommonOptions.Number("--ssh-port", "The board's ssh port.", 1, IPEndPoint.MaxPort);
    private readonly Option<string> config =
        new("--ssh-config") { Description = "A configuration file for ssh.", HelpName = "file" };
    private readonly Option<bool> noAutopilot = new("--no-autopilot") { Description = "Install although no autopilot is heard." };
    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Print the command, and run nothing." };

    public override string Name => "flash";

    public override string Summary => "Install an image on a board: over ssh, or with nanoff.";

    public override IEnumerable<string> Examples =>
        ["rccm flash pi@drone.local", "rccm flash /dev/ttyACM0 --image app --dry-run"];

    public override IEnumerable<Symbol> Parameters => [target, image, port, config, noAutopilot, dryRun];

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        string board = arguments.GetRequiredValue(target), path = arguments.GetRequiredValue(image);
        IFlasher flasher = NanoFlasher.IsSerialPort(board)
            ? new NanoFlasher(board, ImageFile.Deployment(path))
            : new SshFlasher(board, ImageFile.Package(path))
            {
                SshOptions = SshOptions(arguments),
                NoAutopilot = arguments.GetValue(noAutopilot),
            };
        string command = flasher.Tool.Describe(flasher.Arguments());
        bool dry = arguments.GetValue(dryRun);
        if (dry)
        {
            flasher.Obstacles().ToList().ForEach(terminal.Warn);
        }

        terminal.Line(dry ? command : flasher.Flash(terminal.Note, cancel));
        terminal.Json(new { Target = board, Command = command, Flashed = !dry });
        return ExitCode.Yes;
    }

    private string[] SshOptions(ParseResult arguments) =>
    [
        .. arguments.GetValue(port) is { } number ? ["-p", $"{number}"] : Array.Empty<string>(),
        .. arguments.GetValue(config) is { } file ? ["-F", file] : Array.Empty<string>(),
    ];
}
