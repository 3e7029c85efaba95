using Rccm.Mavlink;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Faults;
using Rccm.Trials;

namespace Rccm.Flight.Tests;

/// <summary>Where each end of a flight leaves the vehicle, and what is said of it.</summary>
public class WayOutTests
{
    private static Scenario Unwatched
    {
        get
        {
            Scenario scenario = TestFlight.On("ardupilot", Plans.Hover(5));
            return scenario with { Autopilot = scenario.Autopilot with { Watchdog = false } };
        }
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_dead_companion_ends_in_a_hold(string autopilot) =>
        AssertHeldAfterCrash(TestFlight.On(autopilot, Plans.Hover(5)));

    [Fact]
    public void The_ground_station_failsafe_may_stand_in_for_the_watchdog() =>
        AssertHeldAfterCrash(WithFailsafe(system: 1, action: 7, seconds: 2));

    [Theory]
    [InlineData(255, 7, 2, 0x0407_0000u)]
    [InlineData(1, 0, 2, 0x0407_0000u)]
    [InlineData(1, 1, 2, 0x0407_0000u)]
    [InlineData(1, 7, 5, 0x0407_0000u)]
    [InlineData(1, 7, 2, 0x0404_0400u)]
    public void ArduCopter_is_refused_if_nothing_would_stop_it_after_our_death(
        int system, int action, double seconds, uint version)
    {
        Scenario scenario = WithFailsafe(system, action, seconds);
        var flight = TestFlight.Fly(scenario with { Autopilot = scenario.Autopilot with { Version = version } });

        Assert.Equal(FlightOutcome.Refused, flight.Status.Outcome);
        Assert.Contains("--print-watchdog", Assert.Single(flight.Loop.Refusals()));
    }

    [Fact]
    public void A_link_that_returns_gets_the_hold_whenever_it_went()
    {
        for (int i = 0; i < 10; i++)
        {
            TestFlight flight = new TestFlight(WithFailsafe(system: 1, action: 7, seconds: 2)
                .Suffering(new Fault(FaultKind.LinkLoss, 0.5 + (0.013 * i)) { Duration = 5 })).Until(FlightPhase.Track);

            // So that the mode is of our asking.
            flight.Autopilot.Parameters.Find("FS_GCS_ENABLE")!.Value = 0;
            flight.Until(FlightPhase.Done);

            Assert.Equal((Faults.LinkLost, FlightMode.Hold), (flight.Status.Faults, flight.Autopilot.Mode));
        }
    }

    [Fact]
    public void A_slow_link_that_dies_is_not_taken_for_a_lost_state()
    {
        for (int i = 0; i < 5; i++)
        {
            Scenario scenario = TestFlight.On("px4").Suffering(new Fault(FaultKind.LinkLoss, 0.1 + (0.008 * i)));
            TestFlight flight = new TestFlight(scenario with { Link = new() { Delay = 0.008 } }).Until(FlightPhase.HandOver);

            Assert.Equal(Faults.LinkLost, flight.Status.Faults);
        }
    }

    [Fact]
    public void Px4_with_no_hold_is_asked_to_land_as_soon_as_it_says_so()
    {
        Scenario scenario = TestFlight.On("px4");
        TestFlight flight = new TestFlight(scenario with { Autopilot = scenario.Autopilot with { MotionCapture = true } })
            .Until(FlightPhase.Track).For(2);
        flight.Loop.RequestHandOver();

        Assert.Equal(FlightMode.Land, flight.For(0.05).Autopilot.Mode);
    }

    [Theory]
    [InlineData("px4", "switch", "A pilot or a ground station changed the mode")]
    [InlineData("ardupilot", "switch", "A pilot or a ground station changed the mode")]
    [InlineData("px4", "disarm", "disarmed")]
    [InlineData("ardupilot", "failsafe", "failsafe")]
    [InlineData("px4", "stop", "asked to stop")]
    public void Every_end_names_its_cause(string autopilot, string end, string words)
    {
        TestFlight flight = new TestFlight(TestFlight.On(autopilot)).Until(FlightPhase.Track).For(1);
        ParameterStore parameters = flight.Autopilot.Parameters;
        switch (end)
        {
            case "switch": flight.Autopilot.PilotTakesOver(); break;
            case "disarm": flight.Autopilot.PilotDisarms(); break;
            case "stop": flight.Loop.RequestHandOver(); break;
            default:
                flight.Autopilot.HearFrom(255);
                (parameters.Find("FS_GCS_ENABLE")!.Value, parameters.Find("FS_GCS_TIMEOUT")!.Value) = (1, 0.5);
                break;
        }

        flight.Until(FlightPhase.Done);

        Assert.Contains(words, flight.Loop.Causes()[0]);
        Assert.Equal($"rccm: {Wording.Of(flight.Status.Outcome)}", flight.Status.Notice.ToString());
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_failsafe_that_our_own_stall_set_off_is_put_down_to_the_stall(string autopilot)
    {
        TestFlight flight = new TestFlight(TestFlight.On(autopilot)).Until(FlightPhase.Track).Stall(1.5).Until(FlightPhase.Done);

        Assert.Equal((FlightOutcome.Aborted, FlightMode.Hold), (flight.Status.Outcome, flight.Autopilot.Mode));
        Assert.Contains("control loop stalled", flight.Loop.Causes()[0]);
    }

    [Fact]
    public void A_state_that_someone_slows_in_flight_is_not_flown_on()
    {
        TestFlight flight = new TestFlight(TestFlight.On("px4", Plans.Hover(5))).Until(FlightPhase.Track);
        flight.FromGroundStation(new() { Command = MavCmd.SetMessageInterval, Param1 = Odometry.MessageId, Param2 = 1e6f / 6 });

        Assert.Equal((Faults.StateSlow, FlightMode.Hold), (flight.For(1.3).Status.Faults, flight.Autopilot.Mode));
    }

    private static Scenario WithFailsafe(int system, int action, double seconds) => Unwatched
        .WithParameter("SYSID_MYGCS", system).WithParameter("FS_GCS_ENABLE", action).WithParameter("FS_GCS_TIMEOUT", seconds);

    private static void AssertHeldAfterCrash(Scenario scenario)
    {
        var flight = TestFlight.Fly(scenario.Suffering(new Fault(FaultKind.ControllerCrash, 1)));

        Assert.Equal((FlightMode.Hold, true), (flight.Autopilot.Mode, flight.Autopilot.Armed));
        Assert.All(flight.Ticks, tick => Assert.InRange(tick.Truth.PositionNed.Horizontal.Length, 0, 6));
    }
}
