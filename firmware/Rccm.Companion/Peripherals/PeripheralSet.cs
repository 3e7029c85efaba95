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

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly FlightPanel panel;
    private readonly Action<string> warn;
    private readonly double retrySeconds;
    private readonly Thread[] threads;
    private volatile bool ending;

    public PeripheralSet(IEnumerable<Peripheral> devices, FlightPanel panel, Action<string> warn, double retrySeconds = 5)
    {
        (this.panel, this.warn, this.retrySeconds) = (panel, warn, retrySeconds);
        threads = [.. devices.Select(device => new Thread(() => Serve(device)) { IsBackground = true, Name = "peripheral" })];
        Array.ForEach(threads, thread => thread.Start());
    }

    private double Now => clock.Elapsed.TotalSeconds;

    public void Dispose()
    {
        ending = true;
        Array.ForEach(threads, thread => thread.Join(Patience));
    }

    private void Serve(Peripheral device)
    {
        string? reported = null;
        while (!ending)
        {
            string? problem = Use(device);
            if (problem is not null && problem != reported)
            {
                warn($"{device.Name} does not work, and is left out: {problem}");
            }

            // Trying again allocates, so it waits until the vehicle is on the ground.
            reported = problem;
            for (double due = Now + retrySeconds; !ending && (Now < due || panel.ArmState != ArmState.Disarmed);)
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
            for (; !ending; Thread.Sleep(PollInterval))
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
