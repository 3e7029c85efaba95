using Rccm.Companion.Linux;
using Rccm.Companion.Logging;
using Rccm.Companion.Service;
using Rccm.Flight;
using Rccm.Mavlink;

namespace Rccm.Companion.Hosting;

/// <summary>Keeps the operator and systemd informed, so that the control thread never touches a terminal.</summary>
internal sealed class Attendant(Printer printer, SystemdNotifier? systemd) : ITickObserver
{
    private const int QueuedNotices = 64;

    /// <summary>Often enough for a WatchdogSec of one second, the shortest that makes sense.</summary>
    private const double WatchdogInterval = 0.2;

    private readonly Ring<(double Time, FixedText Text)> notices = new(QueuedNotices);
    private readonly Every watchdog = new(WatchdogInterval);
    private string? linkProblem;
    private string? logProblem;

    /// <summary>The watchdog is fed from here, without blocking, because it is this thread whose life it must watch.</summary>
    public void OnTick(in FlightStatus status)
    {
        if (status.Notice.Length > 0)
        {
            notices.TryWrite((status.Time, status.Notice));
        }

        if (watchdog.IsDue(status.Time))
        {
            systemd?.FeedWatchdog();
        }
    }

    /// <summary>Prints what is new. It allocates nothing when nothing is.</summary>
    public void CatchUp(string? linkProblem, string? logProblem)
    {
        while (notices.TryRead(out (double Time, FixedText Text) notice))
        {
            printer.Note($"{notice.Time,7:F2}  {notice.Text}");
            systemd?.Status(notice.Text.ToString());
        }

        if (linkProblem != this.linkProblem)
        {
            printer.Note(linkProblem is null ? "link: restored" : $"link: {linkProblem}");
        }

        printer.Warn(logProblem == this.logProblem ? null : logProblem);
        (this.linkProblem, this.logProblem) = (linkProblem, logProblem);
    }
}
