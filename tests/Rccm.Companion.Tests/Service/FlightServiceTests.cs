using System.Text;
using Rccm.Companion.Service;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Mavlink;
using Rccm.Sim.Autopilots;
using Rccm.Trials;

namespace Rccm.Companion.Tests;

public class FlightServiceTests
{
    private static Scenario Hover(bool arduPilot = false) =>
        Plans.Scenario(Plans.Hover(2), arduPilot ? AutopilotKind.Ardupilot : AutopilotKind.Px4);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_stop_in_flight_leaves_the_autopilot_holding(bool arduPilot)
    {
        using var stop = new CancellationTokenSource();
        using var wire =
            new SimulatedWire(Hover(arduPilot)) { EachTick = status => CancelIf(status.Phase == FlightPhase.Track, stop) };

        FlightResult result = wire.Fly(stop: stop);

        Assert.Equal((FlightOutcome.Stopped, false), (result.Status.Outcome, result.LeftEngaged));
        Assert.Equal((FlightMode.Hold, true), (wire.Vehicle.Autopilot.Mode, wire.Vehicle.Autopilot.Armed));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_exception_in_the_law_hands_over_before_the_autopilot_would_fail_safe(bool arduPilot)
    {
        Scenario scenario = Hover(arduPilot);
        var law = new BreakingLaw(scenario.Onboard.CreateLaw());
        using var wire = new SimulatedWire(scenario);
        double brokeAt = 0;
        wire.EachTick = status => (law.Broken, brokeAt) = (status.Phase == FlightPhase.Track, status.Time);

        FlightResult result = wire.Fly(law: law);

        Assert.IsType<InvalidOperationException>(result.Error);
        Assert.Equal((FlightOutcome.Aborted, false, false), (result.Status.Outcome, result.Status.Certified, result.LeftEngaged));
        Assert.Equal((FlightMode.Hold, false), (wire.Vehicle.Autopilot.Mode, wire.Vehicle.Autopilot.InFailsafe));
        Assert.InRange(result.Status.Time - brokeAt, 0, 0.25);
        Assert.Contains("internal error", Encoding.ASCII.GetString([.. wire.Sent]));
    }

    [Fact]
    public void An_exception_does_not_take_the_vehicle_from_a_pilot_who_has_it()
    {
        Scenario scenario = Hover() with { Configure = settings => (settings.Arm, settings.JoinArmed) = (false, true) };
        using var wire = new SimulatedWire(scenario);
        wire.EachTick = status =>
        {
            if (status.Phase == FlightPhase.Ready && !wire.Vehicle.Autopilot.Armed)
            {
                wire.Vehicle.Autopilot.PilotTakesOff(2);
            }

            _ = status.Time < 8 ? 0 : throw new InvalidOperationException();
        };

        Assert.NotNull(wire.Fly().Error);
        wire.Wait();
        Assert.Equal((FlightMode.Pilot, true), (wire.Vehicle.Autopilot.Mode, wire.Vehicle.Autopilot.Armed));
    }

    [Fact]
    public void A_ground_station_and_another_vehicle_on_the_router_change_nothing()
    {
        var others = new MavlinkWriter(2, 1, 1024);
        others.Write(new Heartbeat
        {
            Type = MavType.Quadrotor,
            Autopilot = MavAutopilot.Ardupilotmega,
            BaseMode = MavModeFlag.SafetyArmed,
        });
        others.Write(
            new Odometry { FrameId = MavFrame.LocalNed, ChildFrameId = MavFrame.LocalNed, X = 50, QW = 1, TimeUsec = 1 << 30 });
        (others.SystemId, others.ComponentId) = (255, 190);
        others.Write(new Heartbeat { Type = MavType.Gcs, Autopilot = MavAutopilot.Invalid });
        others.Write(new CommandLong { Command = MavCmd.ComponentArmDisarm, TargetSystem = 2 });
        using SimulatedWire alone = new(Hover()), routed = new(Hover()) { Chatter = others.Buffer[..others.Length] };

        Assert.Equal(FlightOutcome.Completed, alone.Fly().Status.Outcome);
        routed.Fly();

        Assert.True(alone.Sent.SequenceEqual(routed.Sent));
        Assert.Equal(ArmState.Disarmed, routed.Service!.Panel.ArmState);
    }

    [Fact]
    public void The_panel_starts_a_flight_and_shows_it()
    {
        using var wire = new SimulatedWire(Hover() with { Configure = settings => settings.Arm = false });
        HashSet<(FlightPhase, ArmState)> seen = [];
        wire.EachTick = status =>
        {
            FlightPanel panel = wire.Service!.Panel;
            seen.Add((panel.Latest.Phase, panel.ArmState));
            if (status is { Phase: FlightPhase.Ready, Time: > 6 })
            {
                panel.RequestStart();
            }
        };

        Assert.Equal(FlightOutcome.Completed, wire.Fly().Status.Outcome);
        Assert.Superset(
            new HashSet<(FlightPhase, ArmState)> { (FlightPhase.Ready, ArmState.Disarmed), (FlightPhase.Track, ArmState.Armed) },
            seen);
    }

    private static void CancelIf(bool condition, CancellationTokenSource stop)
    {
        if (condition)
        {
            stop.Cancel();
        }
    }

    private sealed class BreakingLaw(QuadrotorLaw inner) : QuadrotorLaw
    {
        public bool Broken { get; set; }

        public override LawResult Control(in ModelState state, in NominalPoint nominal, double dt, out Vec3 input) =>
            Broken ? throw new InvalidOperationException() : inner.Control(state, nominal, dt, out input);
    }
}
