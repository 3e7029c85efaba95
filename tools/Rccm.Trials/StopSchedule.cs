using Rccm.Flight;
using Rccm.Sim.Faults;

namespace Rccm.Trials;

/// <summary>Gives the flight code a scenario's stops, as the service gives it signals.</summary>
internal sealed class StopSchedule(Scenario scenario, FlightLoop loop)
{
    private readonly double[] times =
        [.. scenario.World.Faults.Where(fault => fault.Kind == FaultKind.Stop).Select(fault => fault.At).Order()];

    private double? trackingSince;

    /// <summary>For the thread that ticks, after each tick.</summary>
    public void After(in FlightStatus status)
    {
        trackingSince ??= status.Phase == FlightPhase.Track ? status.Time : null;
        if (times.Length > 1 && status.Time - trackingSince >= times[1])
        {
            loop.RequestHandOver();
        }
        else if (times.Length > 0 && status.Time - trackingSince >= times[0])
        {
            loop.RequestStop();
        }
    }
}
