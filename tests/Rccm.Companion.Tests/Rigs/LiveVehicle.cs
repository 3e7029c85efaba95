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
    private readonly CancellationTokenSource stop = new();
    private readonly SimulatedVehicle vehicle;
    private readonly ILink link;
    private readonly Thread thread;

    public LiveVehicle(ILink link, AutopilotSettings? autopilot = null)
    {
        Scenario scenario = Plans.Scenario(Plans.Hover(1), AutopilotKind.Px4);
        (vehicle, this.link) = (new SimulatedVehicle(scenario.World, autopilot ?? scenario.Autopilot), link);
        thread = new Thread(() =>
        {
            // Where it is allowed, this keeps other tests from stalling the autopilot.
            RealTime.RaisePriority(10);
            new SimulatorHost(vehicle, link).Run(stop.Token);
        });
        thread.Start();
    }

    public AutopilotModel Autopilot => vehicle.Autopilot;

    public int Port => link.LocalPort;

    public void Dispose()
    {
        stop.Cancel();
        thread.Join();
        link.Dispose();
        stop.Dispose();
    }
}
