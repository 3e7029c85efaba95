using Rccm.Companion.Links;
using Rccm.Companion.Linux;
using Rccm.Sim;
using Rccm.Sim.Autopilots;
using Rccm.Trials;
using Rccm.Trials.RealTime;

namespace Rccm.Companion.Tests;

/// <summary>A simulated vehicle on a real link, in real time.</summary>
internal sealed class LiveVehicle : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly SimulatedVehicle _vehicle;
    private readonly ILink _link;
    private readonly Thread _thread;

    public LiveVehicle(ILink link, AutopilotSettings? autopilot = null)
    {
        Scenario scenario = Plans.Scenario(Plans.Hover(1), AutopilotKind.Px4);
        (_vehicle, _link) = (new SimulatedVehicle(scenario.World, autopilot ?? scenario.Autopilot), link);
        _thread = new Thread(() =>
        {
            // Where it is allowed, this keeps other tests from stalling the autopilot.
            RealTime.RaisePriority(10);
            new SimulatorHost(_vehicle, link).Run(_stop.Token);
        });
        _thread.Start();
    }

    public AutopilotModel Autopilot => _vehicle.Autopilot;

    public int Port => _link.LocalPort;

    public void Dispose()
    {
        _stop.Cancel();
        _thread.Join();
        _link.Dispose();
        _stop.Dispose();
    }
}
