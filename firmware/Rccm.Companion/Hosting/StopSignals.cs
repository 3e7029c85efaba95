using System.Runtime.InteropServices;

namespace Rccm.Companion.Hosting;

/// <summary>
/// Turns every signal that would end the process into a request to stop, so that the vehicle is handed over first.
/// A second signal is no different from the first: a hand-over has a time limit of its own.
/// </summary>
internal sealed class StopSignals : IDisposable
{
    /// <summary>SIGXFSZ, which a log that reaches 'ulimit -f' raises.</summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private readonly List<PosixSignalRegistration> registrations = [];

    public StopSignals(CancellationTokenSource stop)
    {
        // SIGHUP is what a dropped ssh session sends.
        Handle(stop.Cancel, PosixSignal.SIGTERM, PosixSignal.SIGINT, PosixSignal.SIGHUP, PosixSignal.SIGQUIT);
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
