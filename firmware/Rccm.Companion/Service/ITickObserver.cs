using Rccm.Flight;

namespace Rccm.Companion.Service;

/// <summary>Sees each tick on the control thread, after its commands have left. It must neither block nor allocate.</summary>
internal interface ITickObserver
{
    void OnTick(in FlightStatus status);
}
