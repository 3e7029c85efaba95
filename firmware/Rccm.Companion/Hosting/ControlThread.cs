using Rccm.Companion.Linux;
using Rccm.Companion.Service;

namespace Rccm.Companion.Hosting;

/// <summary>
/// Runs the flight on a thread of its own, and sees that no error elsewhere ends the process before a hand-over.
/// </summary>
internal static class ControlThread
{
    private static readonly TimeSpan AttendInterval = TimeSpan.FromMilliseconds(100);

    /// <summary>Longer than any hand-over.</summary>
    private static readonly TimeSpan HandOverPatience = TimeSpan.FromSeconds(10);

    /// <summary>Calls <paramref name="attend"/> on this thread, ten times a second, until the flight is over.</summary>
    public static FlightResult Fly(
        FlightService service, int priority, Printer printer, Action attend, StopRequest stop)
    {
        FlightResult? result = null;
        var thread = new Thread(() =>
        {
            printer.Warn(priority > 0 ? RealTime.RaisePriority(priority) : null);
            result = service.Run(stop.Token, stop.AtOnce);
        })
        { Name = "control" };

        void HandOver()
        {
            stop.HandOver();
            if (Thread.CurrentThread != thread)
            {
                thread.Join(HandOverPatience);
            }
        }

        UnhandledExceptionEventHandler onCrash = (_, _) => HandOver();
        thread.Start();
        AppDomain.CurrentDomain.UnhandledException += onCrash;
        try
        {
            while (!thread.Join(AttendInterval))
            {
                attend();
            }

            return result!;
        }
        finally
        {
            HandOver();
            AppDomain.CurrentDomain.UnhandledException -= onCrash;
        }
    }
}
