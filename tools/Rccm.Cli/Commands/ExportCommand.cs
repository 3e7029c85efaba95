using System.CommandLine;
using Rccm.Boards.Export;
using Rccm.Cli.Shell;
using Rccm.Control;
using Rccm.Formats.Onboard;

namespace Rccm.Cli.Commands;

internal sealed class ExportCommand : CliCommand
{
    private readonly Option<string> certificate = CommonOptions.Certificate();
    private readonly Option<string> folder = CommonOptions.OutputFolder("Where to write the source files.");
    private readonly Option<string> format = CommonOptions.Choice(
        "--format",
        "c: the geodesic law in C99. nano: that, with its nanoFramework binding. csharp: the certificate as constants.",
        defaultChoice: "c",
        "c",
        "nano",
        "csharp");

    public override string Name => "export";

    public override string Summary => "Write a certificate and its control law as source code for a microcontroller.";

    public override IEnumerable<string> Examples =>
        ["rccm export --format c --out law", "rccm export --cert flat --format csharp --out app"];

    public override IEnumerable<Symbol> Parameters => [certificate, format, folder];

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        OnboardCertificate onboard = OnboardCertificates.Load(arguments.GetRequiredValue(certificate));
        var kind = Enum.Parse<ExportFormat>(arguments.GetRequiredValue(format), ignoreCase: true);
        string output = arguments.GetRequiredValue(folder);
        IReadOnlyList<ExportedFile> files = CodeExport.Files(onboard, kind);
        if (!onboard.IsProved)
        {
            terminal.Warn(
                "this certificate is not proved, so the exported law guarantees nothing. Prove it with 'rccm verify --refine'.");
        }

        CodeExport.Save(files, output);
        string[] paths = [.. files.Select(file => Path.Combine(output, file.Path))];
        terminal.Line(string.Join(Environment.NewLine, paths));
        terminal.Json(
            new { Format = arguments.GetRequiredValue(format), Proved = onboard.IsProved, onboard.Digest, Files = paths });
        return ExitCode.Yes;
    }
}
