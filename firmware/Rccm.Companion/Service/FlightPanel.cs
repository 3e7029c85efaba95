using Rccm.Flight;

namespace Rccm.Companion.Service;

/// <summary>How any other thread watches and steers a running flight. The control thread never waits for it.</summary>
internal sealed class FlightPanel
{
    private FlightStatus _latest = new() { Phase = FlightPhase.Wait };
    private int _revision;
    private volatile ArmState _armState;
    private int _startAsked;
    private double _voltage = double.NaN;

    /// <summary>A consistent copy of the newest tick.</summary>
    public FlightStatus Latest
    {
        get
        {
            // The revision is odd during a write, so a copy that overlapped one is taken again.
            for (var spinner = default(SpinWait); ; spinner.SpinOnce())
            {
                int before = Volatile.Read(ref _revision);
                FlightStatus copy = _latest;
                Interlocked.MemoryBarrier();
                if (before % 2 == 0 && before == Volatile.Read(ref _revision))
                {
                    return copy;
                }
            }
        }
    }

    public ArmState ArmState => _armState;

    /// <summary>Asks to arm and take off, as a button would.</summary>
    public void RequestStart() => Volatile.Write(ref _startAsked, 1);

    public void ReportBatteryVoltage(double volts) => Volatile.Write(ref _voltage, volts);

    /// <summary>For the control thread, before a tick.</summary>
    public void PassRequestsTo(FlightLoop loop)
    {
        if (Interlocked.Exchange(ref _startAsked, 0) == 1)
        {
            loop.RequestStart();
        }

        if (Interlocked.Exchange(ref _voltage, double.NaN) is var volts && double.IsFinite(volts))
        {
            loop.ReportBatteryVoltage(volts);
        }
    }

    /// <summary>For the control thread, after a tick.</summary>
    public void Publish(in FlightStatus status, ArmState armState)
    {
        Interlocked.Increment(ref _revision);
        _latest = status;
        Interlocked.Increment(ref _revision);
        _armState = armState;
    }
}
