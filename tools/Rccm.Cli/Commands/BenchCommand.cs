using System.CommandLine;
using Rccm.Cli.Shell;
using Rccm.Companion.Bench;
using Rccm.Formats.Onboard;

namespace Rccm.Cli.Commands;

internal sealed class BenchCommand : CliCommand
{
    private readonly Option<string> certificate = CommonOptions.Certificate();

    public override string Name => "bench";

    public override string Summary => "Time the control law and a whole tick, and say whether this computer can hold 250 Hz.";

    public override IEnumerable<string> Examples => ["rccm bench", "rccm bench --cert flat --json"];

    public override IEnumerable<Symbol> Parameters => [certificate];

    public override ExitCode Run(ParseResult arguments, Terminal terminal, CancellationToken cancel)
    {
        var flight = new RecordedFlight(OnboardCertificates.Load(arguments.GetRequiredValue(certificate)));
        terminal.Note(BoardBench.Notice);
        BenchReport report = new BoardBench(flight, cancel).Run();
        terminal.Line(string.Join(Environment.NewLine, report.Lines()));
        terminal.Json(report.ToJson());
        return report.Holds250Hz ? ExitCode.Yes : ExitCode.No;
    }
}
