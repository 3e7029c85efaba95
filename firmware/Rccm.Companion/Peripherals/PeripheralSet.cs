using System.Diagnostics;
using Rccm.Companion.Service;
using Rccm.Flight;

namespace Rccm.Companion.Peripherals;

/// <summary>
/// Gives each device a thread of its own, so that one which hangs or fails disturbs neither the flight nor the others.
/// </summary>
internal sealed class PeripheralSet : IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    /// <summary>How long the end of the service waits for a device that may be hanging.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly FlightPanel _panel;
    private readonly Action<string> _warn;
    private readonly double _retrySeconds;
    private readonly Thread[] _threads;
    private volatile bool _ending;

    public PeripheralSet(IEnumerable<Peripheral> devices, FlightPanel panel, Action<string> warn, double retrySeconds = 5)
    {
        (_panel, _warn, _retrySeconds) = (panel, warn, retrySeconds);
        _threads = [.. devices.Select(device => new Thread(() => Serve(device)) { IsBackground = true, Name = "peripheral" })];
        Array.ForEach(_threads, thread => thread.Start());
    }

    private double Now => _clock.Elapsed.TotalSeconds;

    public void Dispose()
    {
        _ending = true;
        Array.ForEach(_threads, thread => thread.Join(Patience));
    }

    private void Serve(Peripheral device)
    {
        string? reported = null;
        while (!_ending)
        {
            string? problem = Use(device);
            if (problem is not null && problem != reported)
            {
                _warn($"{device.Name} does not work, and is left out: {problem}");
            }

            // Trying again allocates, so it waits until the vehicle is on the ground.
            reported = problem;
            for (double due = Now + _retrySeconds; !_ending && (Now < due || _panel.ArmState != ArmState.Disarmed);)
            {
                Thread.Sleep(PollInterval);
            }
        }
    }

    /// <summary>Until the end, or until it fails, and then returns why.</summary>
    private string? Use(Peripheral device)
    {
        try
        {
            device.Open();
            for (; !_ending; Thread.Sleep(PollInterval))
            {
                device.Poll(Now);
            }

            return null;
        }
        catch (Exception failure)
        {
            return failure.Message.ReplaceLineEndings(" ");
        }
        finally
        {
            device.Close();
        }
    }
}
