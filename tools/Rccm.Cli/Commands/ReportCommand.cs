using System.CommandLine;
using Rccm.Cli.Shell;
using Rccm.Reports;
using Rccm.Reports.Html;

namespace Rccm.Cli.Commands;

internal sealed class ReportCommand : CliCommand
{
    private readonly Argument<string> subject = new("log")
    {
        Description =
            "A controller log, a folder that sim, demo or rccm-flight wrote, a ULog or DataFlash log, or a certificate.",
    };

    private readonly Option<string> output = CommonOptions.OutputFile(
        "The page to write. By default it goes beside the log.", required: false);

    public override string Name => "report";

    public override string Summary => "Write one self-contained HTML page about a flight, a campaign or a certificate.";

    public override IEnumerable<string> Examples => ["rccm report logs/controller.csv", "rccm report flight -o flight.html"];

    public override IEnumerable<Symbol> Parameters => [subject, output];

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        (Page page, string beside) = Report.Of(arguments.GetRequiredValue(subject));
        string path = arguments.GetValue(output) ?? beside;
        cancel.ThrowIfCancellationRequested();
        page.Save(path);
        terminal.Line($"Wrote {path}");
        terminal.Json(new { Report = path });
        return ExitCode.Yes;
    }
}
