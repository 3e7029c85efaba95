using System.CommandLine;
using Rccm.Boards.Export;
using Rccm.Boards.Images;
using Rccm.Boards.Images.CortexM7;
using Rccm.Boards.Images.Debian;
using Rccm.Boards.Images.Nano;
using Rccm.Cli.Commands.Planning;
using Rccm.Cli.Shell;
using Rccm.Companion.Links;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Formats.Tuning;
using Rccm.Formats.Vehicles;

namespace Rccm.Cli.Commands;

internal sealed class ImageCommand : CliCommand
{
    public const string DefaultFolder = "image";

    private const string Cortex = "cortex-m7", Nano = "nanoframework", NanoCertificate = "flat";
    private const string LinuxLink = "serial:///dev/serial0:921600", UartLink = "serial://COM2:921600";

    private readonly Option<string> board = CommonOptions.Choice(
        "--board", "The kind of board.", null, [.. LinuxBoard.All.Select(each => each.Runtime), Cortex, Nano]);

    private readonly Option<string> plan =
        new("--plan") { Description = "The plan. Left out, a hover for a first flight.", HelpName = "file" };
    private readonly FrameOption frame = new("The plan's axes, if it states none. By default nwu.");
    private readonly Option<string> vehicle = CommonOptions.Vehicle(VehicleFile.DefaultName);
    private readonly Option<string> folder = CommonOptions.OutputFolder(
        $"Where to write. [default: {DefaultFolder}]", required: false);
    private readonly Option<string> certificate = new("--cert")
    {
        Description =
            $"A certificate file, or a built-in. [default: {CertificateFile.DefaultName}; when interpreted, {NanoCertificate}]",
        HelpName = "name|file",
    };

    private readonly Option<string> connect = new("--connect")
    {
        Description = $"The autopilot, as the board reaches it. [default: {LinuxLink}; for a microcontroller, {UartLink}]",
        HelpName = "url",
    };

    private readonly Option<string> binary = new("--binary")
    {
        Description = "A Native AOT rccm-flight to use in place of compiling one.",
        HelpName = "file",
    };

    private readonly Option<bool> nativeLoop = new("--native-loop")
    {
        Description = $"For {Nano} on a Cortex-M7: run the whole flight code natively, in a firmware that you rebuild with it.",
    };

    private readonly Argument<string[]> flightOptions =
        new("flight options") { Description = "More options of rccm-flight for the image." };

    public override string Name => "image";

    public override string Summary => "Package the flight code with a certificate, a vehicle and a plan, for a board.";

    public override IEnumerable<string> Examples =>
    [
        "rccm image --board linux-arm64 --vehicle mine.toml --plan plan.csv",
        "rccm image --board linux-arm64 --plan plan.csv --connect serial:///dev/ttyTHS1:921600 --from-vehicle --led 17",
        "rccm image --board cortex-m7 --vehicle mine.toml --plan plan.csv",
        "rccm image --board nanoframework --plan plan.csv --out app",
    ];

    public override IEnumerable<Symbol> Parameters =>
        [flightOptions, board, plan, frame.Option, certificate, vehicle, connect, binary, nativeLoop, folder];

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        LinuxBoard? linux = LinuxBoard.All.FirstOrDefault(each => each.Runtime == arguments.GetRequiredValue(board));
        bool cortex = arguments.GetRequiredValue(board) == Cortex, interop = arguments.GetValue(nativeLoop);
        if (interop && (cortex || linux is not null))
        {
            throw new InputException($"{nativeLoop.Name} is for --board {Nano}.");
        }

        Runner runner = linux is not null ? Runner.Linux : cortex || interop ? Runner.Native : Runner.Interpreter;
        Payload payload = Load(arguments, runner, terminal);
        payload.RefuseUnlessCertifiable();
        string output = arguments.GetValue(folder) ?? DefaultFolder;
        string path = linux is not null ? WritePackage(payload, Binary(), output, terminal)
            : cortex ? WriteFirmware(payload, output, terminal, cancel)
            : interop ? WriteNativeSolution(payload, output, terminal, cancel)
            : WriteSolution(payload, output, terminal);
        terminal.Table(
            ["plan", $"{payload.Plan.Duration:F1} s"
                + (arguments.GetValue(plan) is null ? ", a hover, since no --plan was given" : "")],
            ["conditions", StatedConditions.Describe(payload.Settings.Conditions!)],
            ["vehicle", payload.Vehicle.Name],
            ["link", payload.Link.ToString()]);
        terminal.Json(new
        {
            Board = arguments.GetRequiredValue(board),
            Path = path,
            payload.Onboard.Digest,
            PlanS = payload.Plan.Duration,
        });
        return ExitCode.Yes;

        FlightBinary Binary()
        {
            AtomicFile.EnsureWritable(Path.Combine(output, ServicePackage.Name));
            return arguments.GetValue(binary) is { } given
                ? FlightBinary.Load(given, linux)
                : NativeBuild.Get(linux, NativeBuild.DefaultCache, terminal.Note, cancel);
        }
    }

    private static string WritePackage(Payload payload, FlightBinary program, string output, Terminal terminal)
    {
        var package = ServicePackage.Of(payload, program);
        string path = Path.Combine(output, package.FileName);
        AtomicFile.Write(path, stream => stream.Write(package.Content));
        terminal.Line($"Wrote {path}, version {package.Version}. Install it with 'rccm flash USER@HOST --image {path}'.");
        return path;
    }

    private static FlightLibrary WriteLibrary(Payload payload, string output, Terminal terminal, CancellationToken cancel)
    {
        string path = Path.Combine(output, FlightLibrary.FileName);
        AtomicFile.EnsureWritable(path);
        var library = FlightLibrary.Compile(payload, cancel);
        library.Save(output);
        terminal.Line($"Wrote {path}, which takes {Math.Ceiling(library.FlashBytes / 1e3)} kB of flash and "
            + $"{Math.Ceiling(library.RamBytes / 1e3)} kB of RAM, and {FlightHeader.FileName}.");
        return library;
    }

    private static string WriteFirmware(Payload payload, string output, Terminal terminal, CancellationToken cancel)
    {
        WriteLibrary(payload, output, terminal, cancel);
        CodeExport.Save([.. FlightLibrary.ReferenceFirmware], output);
        terminal.Line($"Build the reference firmware with 'make -C {Path.Combine(output, FlightLibrary.FirmwareFolder)}'.");
        return Path.Combine(output, FlightLibrary.FileName);
    }

    private static string WriteNativeSolution(Payload payload, string output, Terminal terminal, CancellationToken cancel)
    {
        FlightLibrary library = WriteLibrary(payload, Path.Combine(output, NanoSolution.NativeFolder), terminal, cancel);
        terminal.Warn($"the mission is in that library: rebuild the firmware with it and the interop assembly "
            + $"{NanoSolution.LoopInterop}.");
        return Save(NanoSolution.ForNativeLoop(payload, library.Fingerprint), output, terminal);
    }

    private static string WriteSolution(Payload payload, string output, Terminal terminal)
    {
        string path = Save(NanoSolution.Files(payload), output, terminal);
        if (NanoSolution.NeedsNativeLaw(payload))
        {
            terminal.Warn($"this certificate's law runs as C: the firmware must be rebuilt with the interop assembly "
                + $"{NanoSolution.Interop}.");
        }

        return path;
    }

    private static string Save(IReadOnlyList<ExportedFile> solution, string output, Terminal terminal)
    {
        CodeExport.Save(solution, output);
        string path = Path.Combine(output, NanoSolution.FileName);
        terminal.Line($"Wrote {path}. Build it with nanoFramework's tools, then run 'rccm flash PORT --image {output}'.");
        return path;
    }

    private Payload Load(ParseResult arguments, Runner runner, Terminal terminal)
    {
        if (runner != Runner.Linux && arguments.GetValue(binary) is not null)
        {
            throw new InputException("--binary is for Linux boards.");
        }

        string[] options = arguments.GetValue(flightOptions) ?? [];
        Trajectory trajectory = arguments.GetValue(plan) is { } file
            ? PlanFile.Load(file, frame.Of(arguments), terminal.Warn)
            : Payload.Hover;
        Vehicle airframe = VehicleFile.Load(arguments.GetRequiredValue(vehicle));
        FlightSettings settings = ImageOptions.Settings(options, trajectory, runner);
        string? name = arguments.GetValue(certificate) ?? (runner == Runner.Interpreter ? NanoCertificate : null);
        OnboardCertificate chosen = new LoopChoice(
            name is null ? null : TrustedCertificate.Load(name), airframe.ToProfile(), settings.Conditions!,
            settings.Period).For(trajectory);
        return new Payload(
            CertificateFile.Load(name ?? chosen.BuiltInName),
            airframe,
            LoopChoice.Keeping(trajectory, chosen),
            LinkAddress.Parse(arguments.GetValue(connect) ?? (runner == Runner.Linux ? LinuxLink : UartLink)),
            settings)
        {
            Options = options,
        };
    }
}
