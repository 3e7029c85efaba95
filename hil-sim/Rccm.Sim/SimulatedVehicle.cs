using Rccm.Sim.Autopilots;
using Rccm.Sim.Autopilots.Protocol;
using Rccm.Sim.Faults;
using Rccm.Sim.Links;
using Rccm.Sim.Physics;

namespace Rccm.Sim;

/// <summary>
/// A vehicle with its autopilot, at the far end of a link: MAVLink bytes in, time moved on, MAVLink bytes out. It has no clock
/// or socket of its own, so the same object serves a lockstep run and a real link. The truth is on the side, for judging.
/// </summary>
internal sealed class SimulatedVehicle : ISimulator
{
    private readonly MavlinkPort port;
    private readonly ImpairedLink uplink, downlink;
    private readonly FaultInjector faults;
    private long nextLoopMicros;

    public SimulatedVehicle(WorldSettings world, AutopilotSettings autopilot, LinkQuality? link = null)
    {
        link ??= LinkQuality.Perfect;
        World = new(world with { Vehicle = autopilot.AsFlown(world.Vehicle) }, world.PlayResiduals());
        Autopilot = AutopilotModel.Create(autopilot, World.Airframe, world.Seed);
        port = new(Autopilot, world.Site, link.Baud);
        uplink = new(link, new Noise(world.Seed, "uplink"));
        downlink = new(link, new Noise(world.Seed, "downlink"));
        faults = new(world.Faults, Autopilot, uplink, downlink, new Noise(world.Seed, "faults"));
    }

    public World World { get; }

    public AutopilotModel Autopilot { get; }

    public BodyState Truth => World.Airframe.State;

    public bool IsWaiting => false;

    /// <summary>Puts bytes from the companion on the link, now.</summary>
    public void Receive(ReadOnlySpan<byte> bytes) => uplink.Send(bytes, World.NowMicros);

    void ISimulator.Receive(ArraySegment<byte> bytes) => Receive(bytes);

    public bool TryTransmit(out ArraySegment<byte> bytes) => downlink.TryReceive(World.NowMicros, out bytes);

    public void AdvanceTo(long micros)
    {
        for (; nextLoopMicros <= micros; nextLoopMicros += Autopilot.Traits.LoopMicros)
        {
            World.AdvanceTo(nextLoopMicros);
            faults.Apply(World.SecondsTracked);
            while (uplink.TryReceive(nextLoopMicros, out ArraySegment<byte> bytes))
            {
                port.Receive(bytes, nextLoopMicros);
            }

            Autopilot.Loop(nextLoopMicros);
            downlink.Send(port.Flush(), nextLoopMicros);
        }

        World.AdvanceTo(micros);
    }
}
