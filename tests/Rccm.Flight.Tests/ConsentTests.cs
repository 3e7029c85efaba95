using Rccm.Mavlink;
using Rccm.Sim.Autopilots;
using Rccm.Trials;
using static Rccm.Flight.FlightPhase;

namespace Rccm.Flight.Tests;

public class ConsentTests
{
    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void Leave_to_arm_does_not_outlive_a_flight_of_the_pilots(string autopilot)
    {
        TestFlight flight = new TestFlight(Booting(autopilot, seconds: 3)).For(1);
        flight.Autopilot.PilotTakesOff(height: 0);
        flight.For(4).Autopilot.PilotDisarms();

        Assert.Equal((Ready, false), (flight.For(2).Status.Phase, flight.Autopilot.Armed));
        Assert.Contains("rccm: will not arm: someone else armed", flight.Texts);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void Leave_to_arm_ends_when_someone_changes_the_mode(string autopilot)
    {
        TestFlight flight = new TestFlight(TestFlight.On(autopilot)).For(0.7);
        flight.Autopilot.PilotSelects(FlightMode.Hold);
        flight.For(3);

        Assert.Equal((Ready, FlightMode.Hold, false), (flight.Status.Phase, flight.Autopilot.Mode, flight.Autopilot.Armed));
    }

    [Theory]
    [InlineData("px4", "temporarily rejected")]
    [InlineData("ardupilot", "Hardware safety switch")]
    public void Arming_is_asked_for_once_and_a_denial_is_shown(string autopilot, string reason)
    {
        var flight = new TestFlight(Booting(autopilot, seconds: 0));
        flight.Autopilot.SafetySwitchOn = true;
        flight.For(4).Autopilot.SafetySwitchOn = false;

        Assert.Equal((FlightOutcome.Refused, false), (flight.For(2).Status.Outcome, flight.Autopilot.Armed));
        Assert.Single(flight.Commands, sent => sent.Command.Command == MavCmd.ComponentArmDisarm);
        Assert.Contains(reason, string.Join(' ', flight.Loop.Refusals()));
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void Checks_that_pass_late_in_a_boot_are_waited_for_and_then_there_is_time_to_step_away(string autopilot)
    {
        Scenario scenario = Booting(autopilot, seconds: 1);
        var flight = new TestFlight(scenario with { Autopilot = scenario.Autopilot with { ChecksSeconds = 3 } });

        Assert.InRange(flight.Until(Spool).Status.Time, 1 + 3 + 9.8, 1 + 3 + 11);
        Assert.Contains("rccm: arming in 10 s", flight.Texts);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_switch_thrown_while_it_is_arming_is_not_overruled(string autopilot)
    {
        TestFlight flight = new TestFlight(TestFlight.On(autopilot)).Until(Arm);
        while (flight.Autopilot.Mode != FlightMode.Companion)
        {
            flight.For(0.001);
        }

        flight.Autopilot.PilotTakesOver();
        flight.For(4);

        Assert.Equal((Done, FlightMode.Pilot, false), (flight.Status.Phase, flight.Autopilot.Mode, flight.Autopilot.Armed));
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void Arming_in_a_mode_that_was_left_over_does_not_take_off(string autopilot)
    {
        TestFlight flight = new TestFlight(Piloted(autopilot)).Until(Ready).For(0.2);
        Assert.True(flight.Autopilot.PilotEngagesCompanion());
        flight.For(0.5).Autopilot.PilotArms();
        flight.For(6);

        Assert.DoesNotContain(Spool, flight.Phases);
        Assert.Equal(double.NegativeInfinity, flight.LastSetpointAt);
        Assert.DoesNotContain(flight.Commands, sent => sent.Command.Command == MavCmd.DoSetMode);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_switch_thrown_after_arming_takes_off(string autopilot)
    {
        TestFlight flight = new TestFlight(Piloted(autopilot)).Until(Ready);
        Assert.True(flight.Autopilot.PilotArms());
        Assert.True(flight.For(0.5).Autopilot.PilotEngagesCompanion());

        Assert.Equal([Wait, Ready, Spool, TakeOff], flight.Until(TakeOff).Phases);
    }

    [Fact]
    public void A_vehicle_that_only_says_that_it_is_flying_is_not_flown_from_there()
    {
        TestFlight flight = new TestFlight(Piloted("ardupilot")).Until(Ready);
        flight.Autopilot.PilotArms();
        flight.Autopilot.PilotIdlesUp();
        flight.For(1).Autopilot.PilotEngagesCompanion();
        flight.For(4);

        Assert.Equal((Faults.TooLow, false), (flight.Status.Faults, flight.Autopilot.Armed));
        Assert.All(flight.Ticks, tick => Assert.InRange(tick.Truth.Height, -0.01, 0.01));
    }

    private static Scenario Piloted(string autopilot) => TestFlight.On(autopilot).Told(settings => settings.Arm = false);

    private static Scenario Booting(string autopilot, double seconds)
    {
        Scenario scenario = TestFlight.On(autopilot);
        return scenario with { Autopilot = scenario.Autopilot with { BootSeconds = seconds } };
    }
}
