using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Rccm.Companion.Hosting;

/// <summary>
/// Turns every signal that would end the process into a request to stop, so that the vehicle is brought to rest and
/// handed over first. A second signal hands it over at once.
/// </summary>
internal sealed class StopSignals : IDisposable
{
    /// <summary>SIGXFSZ, which a log that reaches 'ulimit -f' raises.</summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    /// <summary>Signals this close are one: 'timeout' and 'sudo' send theirs both to the process and to its group.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(20);

    private readonly List<PosixSignalRegistration> registrations = [];
    private long firstAt;

    public StopSignals(StopRequest request)
    {
        void Count()
        {
            long now = Stopwatch.GetTimestamp(), first = Interlocked.CompareExchange(ref firstAt, now, 0);
            (first != 0 && Stopwatch.GetElapsedTime(first, now) > Echo ? request.HandOver : (Action)request.Stop)();
        }

        // A dropped ssh session sends SIGHUP, and may do so twice with nobody there to mean it.
        Handle(Count, PosixSignal.SIGTERM, PosixSignal.SIGINT, PosixSignal.SIGQUIT);
        Handle(request.Stop, PosixSignal.SIGHUP);
        if (!OperatingSystem.IsWindows())
        {
            // Ctrl-Z would freeze the control loop.
            Handle(() => { }, PosixSignal.SIGTSTP, FileTooLarge);
        }
    }

    public void Dispose() => registrations.ForEach(registration => registration.Dispose());

    private void Handle(Action action, params PosixSignal[] signals) => registrations.AddRange(signals.Select(
        signal => PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            action();
        })));
}
