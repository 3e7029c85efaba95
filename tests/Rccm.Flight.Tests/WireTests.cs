using CsCheck;
using Rccm.Control;
using Rccm.Mavlink;
using Rccm.Sim;
using Rccm.Sim.Faults;
using Rccm.Trials;

namespace Rccm.Flight.Tests;

/// <summary>The loop against the simulator with nothing between them, so that a test can time the calls and add bytes.</summary>
public class WireTests
{
    private const long Period = 4000;

    [Theory]
    [InlineData("px4", false)]
    [InlineData("ardupilot", true)]
    public void No_tick_of_a_whole_flight_allocates_from_bytes_in_to_bytes_out(string autopilot, bool withFault)
    {
        Scenario scenario = TestFlight.On(autopilot).Told(settings => settings.SetParameters = true);
        scenario = scenario with { Autopilot = new(scenario.Autopilot.Kind) };
        scenario = withFault ? scenario.Suffering(new Fault(FaultKind.Gust, 1), new Fault(FaultKind.NanState, 4)) : scenario;

        // The first flight lets the runtime load types and make its string constants.
        Fly(scenario);
        (FlightLoop loop, long allocated) = Fly(scenario);

        Assert.Equal(withFault ? FlightOutcome.Aborted : FlightOutcome.Completed, loop.Status.Outcome);
        Assert.Equal(0, allocated);
    }

    [Fact]
    public void Nor_does_a_stop_along_the_plan()
    {
        Fly(TestFlight.On("px4"), stopAt: 0.1);
        (FlightLoop loop, long allocated) = Fly(TestFlight.On("px4"), stopAt: 0.1);

        Assert.Contains("It was first brought to rest along the plan.", loop.Causes());
        Assert.Equal(0, allocated);
    }

    [Fact]
    public void Frames_from_other_systems_and_components_and_noise_change_nothing()
    {
        var others = new MavlinkWriter(0, 0, 1024);
        foreach ((byte system, byte component) in new (byte, byte)[] { (2, 1), (1, 197), (255, 190) })
        {
            (others.SystemId, others.ComponentId) = (system, component);
            others.Write(new Heartbeat { Type = MavType.Quadrotor, Autopilot = MavAutopilot.Ardupilotmega });
            others.Write(new Odometry { X = 50, QW = 1, FrameId = MavFrame.LocalNed, ChildFrameId = MavFrame.LocalNed });
            others.Write(new ParamValue { ParamId = FixedText.Of("COM_OF_LOSS_T"), Value = 9, ParamType = MavParamType.Real32 });
        }

        // The autopilot's answer to a ground station's TIMESYNC comes down the same link.
        (others.SystemId, others.ComponentId) = (1, 1);
        others.Write(new Timesync { Tc1 = 77_000_000_000, Ts1 = 1_000_000_000 });
        byte[] bytes = [1, 2, 3, .. others.Buffer.AsSpan(0, others.Length)];
        Scenario scenario = TestFlight.On("px4", Plans.Hover(1));

        FlightStatus alone = Fly(scenario).Loop.Status, crowded = Fly(scenario, chatter: bytes).Loop.Status;

        Assert.Equal(
            (FlightOutcome.Completed, alone.Time, alone.PositionNed), (crowded.Outcome, crowded.Time, crowded.PositionNed));
    }

    [Fact]
    public void A_host_that_stalls_does_not_resume_the_stream()
    {
        (FlightLoop loop, _) = Fly(TestFlight.On("px4"), stall: 400_000);

        Assert.True(loop.Status.Outcome is FlightOutcome.Aborted or FlightOutcome.TakenOver);
        Assert.InRange(loop.Status.PlanTime, 1, 1.01);
    }

    [Fact]
    public void Whatever_the_gate_is_given_it_sends_only_what_is_finite_and_in_range()
    {
        Gen<double> any =
            Gen.OneOf(Gen.Double, Gen.Double[-30, 30], Gen.OneOf(Gen.Const(double.NaN), Gen.Const(double.NegativeInfinity)));
        Gen.Select(any, any, any, any).Sample(
            (thrust, p, q, r) =>
            {
                var uplink = new Uplink(new FlightSettings());
                var gate = new CommandGate(uplink, new ThrustModel(new VehicleProfile { ThrustExpo = 0.5 }, 9.8));
                gate.Send(new Setpoint(thrust, new Vec3(p, q, r)), 0);
                var parser = new MavlinkParser();
                parser.Feed(uplink.Writer.Buffer, 0, uplink.Writer.Length);
                return !parser.Next() ? gate.HasRejected : SetAttitudeTarget.Read(parser.Frame) is
                {
                    Thrust: >= 0 and <= 1,
                    BodyRollRate: >= -12.5f and <= 12.5f,
                    BodyPitchRate: >= -12.5f and <= 12.5f,
                    BodyYawRate: >= -12.5f and <= 12.5f,
                };
            },
            iter: 2000,
            threads: 1);
    }

    /// <param name="scenario">What to fly.</param>
    /// <param name="chatter">Bytes that arrive before every tick.</param>
    /// <param name="stall">Microseconds for which the host stops, a second into the plan.</param>
    /// <param name="stopAt">When along the plan it is asked to stop.</param>
    private static (FlightLoop Loop, long Allocated) Fly(
        Scenario scenario, byte[]? chatter = null, long stall = 0, double stopAt = double.MaxValue)
    {
        FlightLoop loop = scenario.CreateLoop(scenario.FlightSettings());
        var vehicle = new SimulatedVehicle(scenario.World, scenario.Autopilot);
        long allocated = 0;
        for (long now = 0; loop.Status.Phase != FlightPhase.Done && now < 100_000_000; now += Period)
        {
            (now, stall) = loop.Status.PlanTime >= 1 ? (now + stall, 0) : (now, stall);
            vehicle.AdvanceTo(now);
            if (loop.Status.PlanTime >= stopAt)
            {
                loop.RequestStop();
            }

            List<byte> arrived = [.. chatter ?? []];
            while (vehicle.TryTransmit(out ArraySegment<byte> packet))
            {
                arrived.AddRange(packet);
            }

            byte[] bytes = [.. arrived];
            long before = GC.GetAllocatedBytesForCurrentThread();
            loop.Receive(bytes, 0, bytes.Length, now);
            loop.Tick(now);
            allocated += GC.GetAllocatedBytesForCurrentThread() - before;

            vehicle.Receive(loop.Outbox.AsSpan(0, loop.OutboxLength));
            if (loop.Status.Phase == FlightPhase.Track)
            {
                vehicle.World.BeginTracking();
            }
        }

        return (loop, allocated);
    }
}
