using Rccm.Mavlink;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Geometry;
using Rccm.Trials;
using static Rccm.Flight.FlightPhase;

namespace Rccm.Flight.Tests;

public class EngagementTests
{
    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_pilot_can_engage_in_the_air_on_the_move_and_the_entry_is_smooth(string autopilot)
    {
        Scenario scenario = Piloted(autopilot);
        var flight =
            new TestFlight(scenario with { World = scenario.World with { StartNed = new Vector3D(-4, 3, 0), StartHeading = 1 } });
        flight.Until(Ready).Autopilot.PilotTakesOff(height: 8);
        Assert.InRange(flight.For(2.5).Ticks[^1].Truth.VelocityNed.Length, 1, 5);

        Assert.True(flight.Autopilot.PilotEngagesCompanion());
        flight.ToTheEnd();

        Assert.Equal([Wait, Ready, Enter, Track, Hold, Land, Done], flight.Phases);
        Assert.DoesNotContain(flight.Commands, sent => sent.Command.Command == MavCmd.ComponentArmDisarm);
        Assert.All(flight.Ticks.Where(tick => tick.Status.Phase == Enter), tick =>
        {
            Assert.InRange(tick.Error, 0, 0.3);
            Assert.InRange(tick.Truth.RatesFrd.Length, 0, 1);
        });
        Assert.Equal(1, flight.CertifiedShare);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void After_a_takeover_the_switch_does_not_bring_it_back(string autopilot)
    {
        TestFlight flight = new TestFlight(TestFlight.On(autopilot)).Until(Track).For(1);
        flight.Autopilot.PilotTakesOver();
        double over = flight.Until(Done).Status.Time;
        flight.For(1).Autopilot.PilotEngagesCompanion();
        flight.For(2);

        Assert.Equal(FlightOutcome.TakenOver, flight.Status.Outcome);
        Assert.True(flight.LastSetpointAt < over);
        Assert.DoesNotContain(flight.Commands, sent => sent.Time >= over);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_service_that_starts_beside_an_armed_vehicle_sends_no_setpoint(string autopilot)
    {
        var flight = new TestFlight(TestFlight.On(autopilot));
        flight.Autopilot.PilotTakesOff(height: 3);
        flight.ToTheEnd();

        Assert.Equal((FlightOutcome.Refused, double.NegativeInfinity), (flight.Status.Outcome, flight.LastSetpointAt));
        Assert.Contains("already armed", flight.Loop.Refusals()[0]);
    }

    [Fact]
    public void A_vehicle_that_a_ground_station_is_flying_in_guided_is_left_alone_even_when_joining()
    {
        Scenario scenario = Piloted("ardupilot").Told(settings => settings.JoinArmed = true);
        var flight = new TestFlight(scenario with { Autopilot = scenario.Autopilot with { BootSeconds = 0 } });
        flight.Autopilot.PilotTakesOff(height: 3);
        Assert.True(flight.Autopilot.PilotEngagesCompanion());

        Assert.Equal((Wait, double.NegativeInfinity), (flight.For(5).Status.Phase, flight.LastSetpointAt));
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void It_arms_only_when_told_to_and_a_press_before_it_is_ready_does_not_count(string autopilot)
    {
        var flight = new TestFlight(Piloted(autopilot));
        flight.Loop.RequestStart();
        Assert.Equal((Ready, false), (flight.For(4).Status.Phase, flight.Autopilot.Armed));

        flight.Loop.RequestStart();
        Assert.True(flight.Until(Spool).Autopilot.Armed);
    }

    [Fact]
    public void A_pilot_who_interrupts_the_landing_keeps_the_vehicle()
    {
        TestFlight flight = new TestFlight(TestFlight.On("ardupilot", Plans.Hover(1, height: 4))).Until(Land).For(1);
        Assert.True(flight.Autopilot.PilotEngagesCompanion());
        flight.For(2);

        Assert.Equal((FlightOutcome.TakenOver, FlightMode.Companion), (flight.Status.Outcome, flight.Autopilot.Mode));
    }

    private static Scenario Piloted(string autopilot) => TestFlight.On(autopilot).Told(settings => settings.Arm = false);
}
