using Rccm.Control;
using Rccm.Formats.Vehicles;
using Rccm.Mavlink;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Faults;
using Rccm.Trials;

namespace Rccm.Flight.Tests;

public class FaultTests
{
    /// <summary>At this moment of the swerve the vehicle is fast, tilted and turning.</summary>
    private const double Moment = 2.2;

    public static MatrixTheoryData<string, string> Failures =>
        new(["px4", "ardupilot"],
            ["LinkLoss", "StateStall", "StateFreeze", "NanState", "EkfReset", "EkfResetSilent", "PilotTakeover"]);

    [Theory]
    [MemberData(nameof(Failures))]
    public void A_failure_withdraws_the_guarantee_for_good_and_causes_no_lunge(string autopilot, string failure)
    {
        var flight = TestFlight.Fly(TestFlight.On(autopilot).Suffering(new Fault(Enum.Parse<FaultKind>(failure), Moment)));
        Tick before = flight.Ticks.Last(tick => tick.Tracked < Moment);
        Tick[] after = [.. flight.Ticks.Where(tick => tick.Tracked >= Moment)];

        Assert.True(before.Status.Certified);
        Assert.DoesNotContain(after, tick => tick.Tracked > Moment + 0.15 && tick.Status.Certified);
        Assert.DoesNotContain(after, tick => tick.Tracked > Moment + 0.6 && tick.Status.Commanding);
        Assert.True(flight.Status.Outcome is FlightOutcome.Aborted or FlightOutcome.TakenOver);
        Assert.Equal(failure == "PilotTakeover" ? FlightMode.Pilot : FlightMode.Hold, flight.Autopilot.Mode);

        // The plan itself gains 0.5 m/s in the time that a failure takes to be noticed.
        Tick[] untilHeld = [.. after.Where(tick => tick.Tracked < Moment + 1)];
        Assert.All(untilHeld, tick => Assert.InRange(tick.Truth.VelocityNed.Length, 0, before.Truth.VelocityNed.Length + 1));
        Assert.All(after, tick => Assert.InRange(tick.Truth.Height, before.Truth.Height - 0.5, before.Truth.Height + 1));
        Assert.All(
            after.Where(tick => tick.Mode == FlightMode.Companion), tick => Assert.InRange(tick.Truth.Attitude.Tilt, 0, 0.6));
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.26)]
    [InlineData(0.32)]
    [InlineData(0.45)]
    public void A_link_that_returns_never_brings_px4_back_into_offboard(double outage)
    {
        var flight = TestFlight.Fly(TestFlight.On("px4").Suffering(new Fault(FaultKind.LinkLoss, Moment) { Duration = outage }));

        Assert.DoesNotContain(
            flight.Ticks.SkipWhile(tick => tick.Tracked < Moment || tick.Mode == FlightMode.Companion), tick =>
                tick.Mode == FlightMode.Companion && tick.Truth.Height > 0.01);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_pilot_who_takes_over_during_an_outage_is_not_overruled(string autopilot)
    {
        var flight = TestFlight.Fly(TestFlight.On(autopilot).Suffering(
            new Fault(FaultKind.LinkLoss, Moment) { Duration = 2 }, new Fault(FaultKind.PilotTakeover, Moment + 1)));
        double lost = flight.Ticks.First(tick => tick.Tracked >= Moment + 0.3).Status.Time;

        Assert.Equal(FlightMode.Pilot, flight.Autopilot.Mode);
        Assert.DoesNotContain(flight.Commands, sent => sent.Time > lost && sent.Command.Command == MavCmd.DoSetMode);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_short_gap_in_the_state_is_flown_through_uncertified(string autopilot)
    {
        var flight =
            TestFlight.Fly(TestFlight.On(autopilot).Suffering(new Fault(FaultKind.StateStall, Moment) { Duration = 0.18 }));

        Assert.Equal(FlightOutcome.Completed, flight.Status.Outcome);
        Assert.Contains(flight.Tracking, tick => tick.Status.Doubts.HasFlag(Doubts.StateStale));
        Assert.InRange(flight.LargestError, 0, 0.15);
        Assert.InRange(flight.Tracking.Count(tick => !tick.Status.Certified) * 0.004 - LoopProof.SettlingTime, -0.4, 0.5);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_state_that_freezes_in_a_hover_is_not_mistaken_for_a_perfect_one(string autopilot)
    {
        var flight = TestFlight.Fly(TestFlight.On(autopilot, Plans.Hover(5)).Suffering(
            new Fault(FaultKind.StateFreeze, 2) { Duration = 3 }, new Fault(FaultKind.Gust, 2)));

        Assert.Equal(Faults.StateLost, flight.Status.Faults);
        Assert.DoesNotContain(flight.Ticks, tick => tick.Tracked > 2.15 && tick.Status.Certified);
    }

    [Fact]
    public void A_long_hover_in_still_air_with_a_perfect_estimator_is_not_mistaken_for_a_frozen_one()
    {
        Scenario calm = TestFlight.On("ideal", Plans.Hover(60), BuiltInVehicles.Paper);

        Assert.Equal(
            1, new TestFlight(calm with { World = calm.World with { Wind = default } }).Until(FlightPhase.Land).CertifiedShare);
    }

    [Theory]
    [InlineData("px4", "EkfReset", 0.002)]
    [InlineData("px4", "EkfResetSilent", 0.03)]
    [InlineData("ardupilot", "EkfResetSilent", 0.03)]
    public void A_small_reset_is_flown_through_but_doubted(string autopilot, string reset, double size)
    {
        var flight =
            TestFlight.Fly(TestFlight.On(autopilot).Suffering(new Fault(Enum.Parse<FaultKind>(reset), Moment) { Size = size }));

        Assert.Equal(FlightOutcome.Completed, flight.Status.Outcome);
        Assert.Equal(
            Doubts.EstimatorReset | Doubts.Settling, flight.Ticks.First(tick => tick.Tracked > Moment + 0.05).Status.Doubts);
    }

    /// <summary>
    /// The rig fails any tick that is certified while the truth is outside the tube. These all take it outside.
    /// </summary>
    [Theory]
    [InlineData("px4", "Gust", 1.6, 0)]
    [InlineData("px4", "Gust", 1.6, 0.02)]
    [InlineData("px4", "ThrustLoss", 1.8, 0.02)]
    [InlineData("ardupilot", "Gust", 1.6, 0.02)]
    [InlineData("ardupilot", "ThrustLoss", 4, 0)]
    public void The_guarantee_is_withdrawn_before_the_truth_leaves_the_tube(
        string autopilot, string upset, double size, double delay)
    {
        Scenario scenario =
            TestFlight.On(autopilot, vehicle: TestFlight.FarFromItsAutopilot) with { Link = new() { Delay = delay } };
        var flight = TestFlight.Fly(scenario.Suffering(new Fault(Enum.Parse<FaultKind>(upset), Moment) { Size = size }));
        Tick left = flight.Tracking.First(tick => tick.Error > tick.Status.Tube);

        Assert.Contains(flight.Tracking, tick => tick.Status.Certified);
        Assert.False(left.Status.Certified);
        Assert.All(flight.Tracking, tick => Assert.InRange(tick.Error, 0, tick.Status.ErrorBound));
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_request_to_stop_leaves_the_autopilot_holding(string autopilot)
    {
        TestFlight flight = new TestFlight(TestFlight.On(autopilot)).Until(FlightPhase.Track).For(Moment);
        double asked = flight.Status.Time;
        flight.Loop.RequestHandOver();
        flight.Until(FlightPhase.Done);

        Assert.InRange(flight.Status.Time - asked, 0, 0.2);
        Assert.Equal((FlightOutcome.Stopped, FlightMode.Hold), (flight.Status.Outcome, flight.Autopilot.Mode));
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_request_to_stop_during_spool_up_leaves_the_vehicle_on_the_ground(string autopilot)
    {
        TestFlight flight = new TestFlight(TestFlight.On(autopilot)).Until(FlightPhase.Spool).For(1.5);
        flight.Loop.RequestHandOver();
        flight.ToTheEnd();

        Assert.Equal((FlightOutcome.Stopped, false), (flight.Status.Outcome, flight.Autopilot.Armed));
        Assert.All(flight.Ticks, tick => Assert.InRange(tick.Truth.Height, -0.01, 0.01));
    }

    [Fact]
    public void A_rate_loop_much_slower_than_its_file_is_handed_back_before_the_plan_ends()
    {
        var slow = new RateLoop(Delay: 0.059, Lag: 0.105, YawDelay: 0.119, YawLag: 0.3);
        var flight = TestFlight.Fly(TestFlight.On("ardupilot").Really(vehicle => vehicle with { RateLoop = slow }));

        Assert.Equal((FlightOutcome.Aborted, Faults.Oscillating), (flight.Status.Outcome, flight.Status.Faults));
        Assert.False(flight.Autopilot.Airframe.Crashed);
    }
}
