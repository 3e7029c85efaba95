using Rccm.Control;
using Rccm.Formats.Vehicles;
using Rccm.Sim;
using Rccm.Sim.Winds;
using Rccm.Trials;

namespace Rccm.Flight.Tests;

public class LatencyTests
{
    [Fact]
    public void After_a_latency_past_its_tolerance_no_tick_is_certified_until_the_loop_has_settled()
    {
        Vehicle strict = BuiltInVehicles.Quad500 with { Tolerances = new(new() { Latency = 0.012 }) };
        Scenario hover = TestFlight.On("px4", Plans.Build(16, north: 0, east: 0, height: 2, climb: 0), strict);
        (FlightLoop loop, var vehicle) =
            (hover.CreateLoop(hover.FlightSettings()), new SimulatedVehicle(
                hover.World with { Wind = WindKind.None }, hover.Autopilot));
        (Queue<byte[]> uplink, List<FlightStatus> ticks) = ([], []);
        for (long now = 0; loop.Status.PlanTime < 15 && now < 120_000_000; now += 4000)
        {
            for (vehicle.AdvanceTo(now); vehicle.TryTransmit(out ArraySegment<byte> bytes);)
            {
                loop.Receive(bytes.Array!, bytes.Offset, bytes.Count, now);
            }

            loop.Tick(now);
            ticks.Add(loop.Status);
            uplink.Enqueue(loop.Outbox[..loop.OutboxLength]);
            while (uplink.Count > (loop.Status.PlanTime is > 1 and < 6 ? 6 : 0))
            {
                vehicle.Receive(uplink.Dequeue());
            }
        }

        double slowUntil = ticks.Last(tick => tick.Doubts.HasFlag(Doubts.LinkSlow)).Time;
        Assert.Equal(LoopProof.SettlingTime, ticks.First(tick => tick.Time > slowUntil && tick.Certified).Time - slowUntil, 0.02);
    }
}
