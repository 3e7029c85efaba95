using Rccm.Flight;

namespace Rccm.Companion.Service;

/// <summary>How any other thread watches and steers a running flight. The control thread never waits for it.</summary>
internal sealed class FlightPanel
{
    private FlightStatus latest = new() { Phase = FlightPhase.Wait };
    private int revision;
    private volatile ArmState armState;
    private int startAsked;
    private double voltage = double.NaN;

    /// <summary>A consistent copy of the newest tick.</summary>
    public FlightStatus Latest
    {
        get
        {
            // The revision is odd during a write, so a copy that overlapped one is taken again.
            for (var spinner = default(SpinWait); ; spinner.SpinOnce())
            {
                int before = Volatile.Read(ref revision);
                FlightStatus copy = latest;
                Interlocked.MemoryBarrier();
                if (before % 2 == 0 && before == Volatile.Read(ref revision))
                {
                    return copy;
                }
            }
        }
    }

    public ArmState ArmState => armState;

    /// <summary>Asks to arm and take off, as a button would.</summary>
    public void RequestStart() => Volatile.Write(ref startAsked, 1);

    public void ReportBatteryVoltage(double volts) => Volatile.Write(ref voltage, volts);

    /// <summary>For the control thread, before a tick.</summary>
    public void PassRequestsTo(FlightLoop loop)
    {
        if (Interlocked.Exchange(ref startAsked, 0) == 1)
        {
            loop.RequestStart();
        }

        if (Interlocked.Exchange(ref voltage, double.NaN) is var volts && double.IsFinite(volts))
        {
            loop.ReportBatteryVoltage(volts);
        }
    }

    /// <summary>For the control thread, after a tick.</summary>
    public void Publish(in FlightStatus status, ArmState armState)
    {
        Interlocked.Increment(ref revision);
        latest = status;
        Interlocked.Increment(ref revision);
        this.armState = armState;
    }
}
