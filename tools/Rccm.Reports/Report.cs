using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Records.Autopilots;
using Rccm.Records.Traces;
using Rccm.Reports.Html;
using Rccm.Reports.Pages;

namespace Rccm.Reports;

/// <summary>Chooses and writes the page for a run, a campaign, a log or a certificate.</summary>
internal static class Report
{
    public const string FileName = "report.html";

    private const string LogName = "controller.csv";
    private const string CertificateEnding = ".rccm.json";

    /// <summary>Writes the report of a simulated flight into its folder, and returns the file's path.</summary>
    public static string Write(string folder, Run run) => Save(RunPage.Of(run.Record, run.Trace), folder);

    public static string Write(string folder, CampaignRecord campaign) => Save(CampaignPage.Of(campaign), folder);

    /// <summary>The page for a folder that rccm or rccm-flight wrote, for any file in one, or for a certificate.</summary>
    /// <returns>The page, and where it belongs if the user names no other place.</returns>
    public static (Page Page, string Path) Of(string subject)
    {
        if (CertificateFile.BuiltIns.Names.Contains(subject)
            || subject.EndsWith(CertificateEnding, StringComparison.OrdinalIgnoreCase))
        {
            string stem = Path.HasExtension(subject) ? subject[..^CertificateEnding.Length] : subject;
            return (CertificatePage.Of(CertificateFile.Load(subject), Path.GetFileName(stem)), stem + ".html");
        }

        if (AutopilotLog.Is(subject))
        {
            // A folder often holds the logs of many flights.
            return (AutopilotPage.Of(subject), subject + ".html");
        }

        string file = Directory.Exists(subject) ? MainFileIn(subject) : subject;
        string folder = Path.GetDirectoryName(file) ?? "";
        Page page = Path.GetFileName(file) switch
        {
            RunFolder.RunName or RunFolder.TraceName => RunIn(folder),
            RunFolder.CampaignName => CampaignPage.Of(RunFolder.LoadCampaign(folder)),
            var name => LogPage.Of(name.EndsWith(".tlog", StringComparison.OrdinalIgnoreCase) ? LogBeside(file) : file),
        };
        return (page, Path.Combine(folder, FileName));
    }

    private static Page RunIn(string folder)
    {
        (RunRecord record, IEnumerable<TraceRow> trace) = RunFolder.LoadRun(folder);
        return RunPage.Of(record, trace);
    }

    private static string Save(Page page, string folder)
    {
        string path = Path.Combine(folder, FileName);
        page.Save(path);
        return path;
    }

    /// <summary>A folder may have been used more than once, and then its newest result is the one meant.</summary>
    private static string MainFileIn(string folder) =>
        Existing(folder, RunFolder.RunName, RunFolder.CampaignName).MaxBy(File.GetLastWriteTimeUtc)
        ?? Existing(folder, LogName).FirstOrDefault()
        ?? throw new InputException(folder, $"the folder has no {RunFolder.RunName}, {RunFolder.CampaignName} or {LogName}.");

    private static string LogBeside(string telemetry) =>
        Existing(Path.GetDirectoryName(telemetry) ?? "", LogName).FirstOrDefault() ?? throw new InputException(
            telemetry,
            $"a telemetry log holds no plan or tube. The report needs the {LogName} that rccm-flight writes beside it, "
            + "or the autopilot's own log (.ulg or .bin).");

    private static IEnumerable<string> Existing(string folder, params string[] names) =>
        names.Select(name => Path.Combine(folder, name)).Where(File.Exists);
}
