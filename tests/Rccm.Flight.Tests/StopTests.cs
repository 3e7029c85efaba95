using Rccm.Control;
using Rccm.Mavlink;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Faults;
using Rccm.Trials;

namespace Rccm.Flight.Tests;

/// <summary>Whatever ends a flight and leaves the state good brakes along the path, and hands over at rest.</summary>
public class StopTests
{
    /// <summary>Twenty metres north, and round a bend of five to the east. It is at its fastest in the bend.</summary>
    private static readonly Trajectory Bend = Plans.Build(16, north: 20, east: 5, height: 2, climb: 1);

    private static readonly Trajectory Demo = DemoFlight.Scenario().Plan;

    [Theory]
    [InlineData("px4", "signal", "Stopped", "asked to stop")]
    [InlineData("ardupilot", "signal", "Stopped", "asked to stop")]
    [InlineData("px4", "pause", "Stopped", "asked for a pause")]
    [InlineData("px4", "COM_OBL_RC_ACT", "Aborted", "failsafe parameter changed")]
    [InlineData("ardupilot", "battery", "Aborted", "battery is low")]
    public void It_stays_on_the_path_and_is_handed_over_at_rest(
        string autopilot, string cause, string outcome, string words)
    {
        TestFlight flight = new TestFlight(TestFlight.On(autopilot, Demo)).Until(FlightPhase.Track).For(3);
        switch (cause)
        {
            case "signal": flight.Loop.RequestStop(); break;
            case "pause": flight.Hears(Pause(component: 191, resume: 0)); break;
            case "battery": flight.Autopilot.Airframe.Power.GaugeError = -0.9; break;
            default:
                flight.SetFromGroundStation(
                    new() { TargetSystem = 1, ParamId = FixedText.Of(cause), ParamType = MavParamType.Int32 });
                break;
        }

        flight.Until(FlightPhase.HandOver);
        Assert.InRange(flight.Ticks[^1].Truth.VelocityNed.Length, 0, 0.25);
        Assert.InRange(flight.Status.PlanTime, 3.5, 9);

        // At 10% the pack lacks the thrust that this plan's tube needs.
        Assert.Equal(cause == "battery" ? Doubts.HardStop : Doubts.None,
            flight.Tracking.Aggregate(Doubts.None, (all, tick) => all | tick.Status.Doubts));
        Assert.All(flight.Tracking, tick =>
            Assert.Equal(0, (tick.Status.ReferencePositionNed - Demo.Sample(tick.Status.PlanTime).PositionNed).Length, 9));

        Vec3 rest = flight.Status.PositionNed;
        flight.Until(FlightPhase.Done);
        Assert.InRange((flight.Status.PositionNed - rest).Length, 0, 0.05);
        Assert.Equal((outcome, FlightMode.Hold), ($"{flight.Status.Outcome}", flight.Autopilot.Mode));
        Assert.Contains(words, flight.Loop.Causes()[0]);
        Assert.Equal("It was first brought to rest along the plan.", flight.Loop.Causes()[1]);
    }

    [Fact]
    public void A_second_signal_hands_over_at_once()
    {
        TestFlight flight = new TestFlight(
            TestFlight.On("px4", Bend).Suffering(new Fault(FaultKind.Stop, 6), new Fault(FaultKind.Stop, 6.5)))
                .Until(FlightPhase.HandOver);

        Assert.InRange(flight.Ticks[^1].Tracked, 6.5, 6.52);
        Assert.Contains("The stop along the plan was cut short.", flight.Loop.Causes());
    }

    [Fact]
    public void A_fault_of_the_state_does_not_wait_for_the_stop()
    {
        TestFlight flight = new TestFlight(TestFlight.On("px4", Bend)
            .Suffering(new Fault(FaultKind.Stop, 6), new Fault(FaultKind.EkfReset, 6.5))).Until(FlightPhase.HandOver);

        Assert.InRange(flight.Ticks[^1].Tracked, 6.5, 6.6);
        Assert.Equal((FlightOutcome.Aborted, true), (flight.Status.Outcome, flight.Status.Faults.HasFlag(Faults.EstimateJumped)));
    }

    [Fact]
    public void Near_its_end_the_plan_is_the_stop_and_no_landing_follows()
    {
        var flight = TestFlight.Fly(TestFlight.On("px4", Bend).Suffering(new Fault(FaultKind.Stop, 15.6)));

        Assert.Equal((FlightOutcome.Stopped, FlightMode.Hold), (flight.Status.Outcome, flight.Autopilot.Mode));
        Assert.Equal(16, flight.Status.PlanTime, 0.01);
    }

    [Fact]
    public void A_plan_too_gentle_to_stop_in_time_is_stopped_harder_and_that_is_not_certified()
    {
        TestFlight flight =
            new TestFlight(TestFlight.On("px4", Bend).Suffering(new Fault(FaultKind.Stop, 5))).Until(FlightPhase.HandOver);

        Assert.InRange(flight.Status.PlanTime, 5.2, 10);
        Assert.InRange(flight.LargestError, 0, flight.Status.Tube / 2);
        Assert.True(flight.Tracking.Last().Status.Doubts.HasFlag(Doubts.HardStop));
        Assert.InRange(flight.Ticks[^1].Truth.VelocityNed.Length, 0, 0.25);
    }

    [Theory]
    [InlineData(100, 0, 0)]
    [InlineData(191, 1, 1)]
    public void A_pause_for_someone_else_or_a_request_to_go_on_stops_nothing(byte component, int resume, int answers)
    {
        TestFlight flight = new TestFlight(TestFlight.On("px4")).Until(FlightPhase.Track);
        flight.Hears(Pause(component, resume));

        Assert.Equal(FlightOutcome.Completed, flight.Until(FlightPhase.Done).Status.Outcome);
        Assert.Equal(Enumerable.Repeat(MavResult.Denied, answers), flight.Answers);
    }

    private static CommandLong Pause(byte component, int resume) =>
        new() { Command = MavCmd.DoPauseContinue, TargetSystem = 1, TargetComponent = component, Param1 = resume };
}
