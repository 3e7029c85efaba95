using Rccm.Companion.Links;
using Rccm.Companion.Linux;
using Rccm.Companion.Logging;
using Rccm.Companion.Parameters;
using Rccm.Companion.Peripherals;
using Rccm.Companion.Service;
using Rccm.Companion.Timing;
using Rccm.Flight;
using Rccm.Formats.Logs;

namespace Rccm.Companion.Hosting;

/// <summary>A flight, or its preflight alone, from opening the files to the summary.</summary>
internal static class FlightRun
{
    public static ExitCode Run(Invocation call, StopRequest stop)
    {
        (FlightOptions options, FlightSettings settings) = (call.Options, call.Settings);
        (FlightLoop loop, _, _, ControllerLogHeading heading) = LoadedFlight.From(call);
        using ILink link = call.OpenLink();
        if (link.LocalPort > 0)
        {
            call.Printer.Note($"link: local port {link.LocalPort}");
        }

        using SystemdNotifier? systemd = SystemdNotifier.Connect(Environment.GetEnvironmentVariable("NOTIFY_SOCKET"));
        var attendant = new Attendant(call.Printer, systemd);
        var tally = new TrackingTally();
        string folder = call.Get(options.LogFolder)!;
        var logs = new LogFolder(folder, (long)Math.Ceiling(1e6 * call.Get(options.LogLimit)), call.Printer.Warn);
        using FlightRecorder? recorder = call.Get(options.NoLog) || settings.CheckOnly ? null : logs.Start(heading);
        var oldValues = new OldValueKeeper(loop.ParameterChanges, folder, call.Printer);
        if (systemd is not null && settings.SetParameters)
        {
            oldValues.LeaveEarlierOnesAlone();
        }

        void Attend()
        {
            attendant.CatchUp(link.Problem, recorder?.Problem);
            oldValues.CatchUp();
        }

        var service = new FlightService(loop, settings, link) { Recorder = recorder, Observers = [attendant, tally, oldValues] };
        using StatusSocket? status = call.Get(options.StatusSocket) is { } path ? new StatusSocket(path, service.Panel) : null;
        using var peripherals = new PeripheralSet(call.Peripherals(service.Panel), service.Panel, call.Printer.Warn);

        // What reading the files left behind is given back now, so that no collection falls due in flight.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        call.Printer.Warn(call.Get(options.LockMemory) ? RealTime.LockMemory() : null);
        systemd?.Ready();

        int priority = (int)call.Get(options.Priority);
        BareLoop? bare = call.Get(options.BareLoop) ? new BareLoop(TimeSpan.FromSeconds(settings.Period), priority) : null;
        var usage = new UsageMeter(bare);
        FlightResult result = ControlThread.Fly(service, priority, call.Printer, Attend, stop);
        var summary = new FlightSummary(loop, result, tally, usage.Finish(), logs.Location);

        systemd?.Stopping();
        recorder?.Dispose();
        if (recorder is { SawArmed: false })
        {
            logs.MarkNeverArmed();
        }

        attendant.CatchUp(link.Problem, recorder?.Problem);
        call.Printer.Result(summary.ToJson(), summary.ToLines());
        return summary.Status;
    }
}
