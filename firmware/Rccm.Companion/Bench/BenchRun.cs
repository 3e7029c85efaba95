using Rccm.Companion.Hosting;
using Rccm.Companion.Linux;

namespace Rccm.Companion.Bench;

/// <summary><c>rccm-flight --bench</c>.</summary>
internal static class BenchRun
{
    public static ExitCode Run(Invocation call, CancellationToken stop)
    {
        var flight = new RecordedFlight(call.LoadCertificate());
        call.Printer.Note(BoardBench.Notice);
        int priority = (int)call.Get(call.Options.Priority);
        try
        {
            BenchReport report = new BoardBench(flight, stop).Run(
                () => call.Printer.Warn(priority > 0 ? RealTime.RaisePriority(priority) : null));
            call.Printer.Result(report.ToJson(), report.Lines());
            return report.Holds250Hz ? ExitCode.Yes : ExitCode.No;
        }
        catch (OperationCanceledException)
        {
            return call.Printer.Fail(ExitCode.Interrupted, "stopped.");
        }
    }
}
