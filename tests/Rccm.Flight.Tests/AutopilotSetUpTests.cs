using Rccm.Mavlink;
using Rccm.Sim.Autopilots;
using Rccm.Trials;
using static Rccm.Flight.FlightPhase;

namespace Rccm.Flight.Tests;

/// <summary>How the service treats an autopilot that its pilot has set up otherwise.</summary>
public class AutopilotSetUpTests
{
    [Fact]
    public void A_parameter_is_named_with_its_old_value_and_not_set_again_once_the_pilot_has_put_it_back()
    {
        TestFlight flight = new TestFlight(Tuned).Until(Ready);
        Parameter limit = flight.Autopilot.Parameters.Find("ATC_ACCEL_R_MAX")!;
        Assert.Contains("rccm: setting ATC_ACCEL_R_MAX from 163500 to 0", flight.Texts);

        limit.Value = 163500;

        Assert.Equal((FlightOutcome.Refused, 163500), (flight.For(5).Status.Outcome, limit.Value));
    }

    [Fact]
    public void Nothing_is_set_until_the_host_has_saved_the_old_value()
    {
        var flight = new TestFlight(Tuned);
        flight.Loop.ParameterChanges.Saved = 0;
        Assert.Equal((0, 1), (flight.For(2).ParameterWrites, flight.Loop.ParameterChanges.Count));

        flight.Loop.ParameterChanges.Saved = 1;
        Assert.Equal(1, flight.Until(Ready).ParameterWrites);
    }

    [Theory]
    [InlineData("px4", "MPC_THR_HOVER")]
    [InlineData("ardupilot", "MOT_THST_HOVER")]
    public void A_hover_throttle_far_from_the_autopilots_own_is_refused(string autopilot, string name)
    {
        var flight = TestFlight.Fly(TestFlight.On(autopilot).WithParameter(name, 0.22));

        Assert.Equal(FlightOutcome.Refused, flight.Status.Outcome);
        Assert.Contains($"{name} is 0.22", Assert.Single(flight.Loop.Refusals()));
    }

    [Fact]
    public void One_that_a_take_off_would_correct_keeps_it_from_engaging_in_the_air()
    {
        TestFlight flight = new TestFlight(
            TestFlight.On("ardupilot").WithParameter("MOT_THST_HOVER", 0.38).Told(settings => settings.Arm = false)).Until(Ready);
        flight.Autopilot.PilotTakesOff(height: 3);
        flight.For(4).Autopilot.PilotEngagesCompanion();

        Assert.Equal((Wait, double.NegativeInfinity), (flight.For(1).Status.Phase, flight.LastSetpointAt));
        Assert.Contains("rccm: waiting: hover throttle disagrees", flight.Texts);
    }

    [Fact]
    public void A_slow_main_loop_is_asked_for_a_rate_that_it_can_give() =>
        Assert.Contains("state at 14", new TestFlight(TestFlight.On("ardupilot").WithParameter("SCHED_LOOP_RATE", 200))
            .Until(Arm).Loop.LinkSummary());

    [Theory]
    [InlineData(29)]
    [InlineData(35)]
    [InlineData(43)]
    public void Every_kind_of_multirotor_is_taken(int type)
    {
        Scenario scenario = TestFlight.On("px4").Told(settings => settings.CheckOnly = true);

        Assert.Equal(
            FlightOutcome.Checked,
            TestFlight.Fly(scenario with { Autopilot = scenario.Autopilot with { Frame = (MavType)type } }).Status.Outcome);
    }

    [Fact]
    public void ArduPilot_which_forwards_each_one_to_the_pilots_radio_gets_few_time_requests()
    {
        TestFlight flight = new TestFlight(TestFlight.On("ardupilot")).Until(Spool);
        int before = flight.TimeRequests;

        Assert.InRange(flight.For(2).TimeRequests - before, 8, 11);
    }

    private static Scenario Tuned => TestFlight.On("ardupilot").WithParameter("ATC_ACCEL_R_MAX", 163500)
        .Told(settings => (settings.SetParameters, settings.Arm) = (true, false));
}
