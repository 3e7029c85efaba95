using Rccm.Sim.Autopilots;
using Rccm.Sim.Faults;
using Rccm.Trials;

namespace Rccm.Flight.Tests;

/// <summary>The rig fails any tick that is certified while these faults have taken the truth out of the tube.</summary>
public class EstimateTests
{
    public static MatrixTheoryData<string, bool> Sources => new(["px4", "ardupilot"], [false, true]);

    [Theory]
    [MemberData(nameof(Sources))]
    public void Lost_satellites_or_motion_capture_withdraw_the_guarantee_within_a_second(string autopilot, bool motionCapture)
    {
        Scenario scenario = TestFlight.On(autopilot, Plans.Hover(12)).Suffering(new Fault(FaultKind.GpsLoss, 1));
        AutopilotSettings aided = scenario.Autopilot with { MotionCapture = motionCapture };
        TestFlight flight = new TestFlight(scenario with { Autopilot = aided }).Until(FlightPhase.Done);

        Assert.InRange(flight.Ticks.Last(tick => tick.Status.Certified).Tracked, 0.99, 1.7);
        Assert.Equal((Faults.EstimatorFailed, FlightMode.Land), (flight.Status.Faults, flight.Autopilot.Mode));
        Assert.Contains("position source lost", string.Join(' ', flight.Loop.Causes()));
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void After_a_short_loss_it_comes_back_once_the_estimate_has(string autopilot)
    {
        TestFlight flight = Hover(autopilot, 16, new Fault(FaultKind.GpsLoss, 1) { Duration = 3.5 });

        Assert.Contains(flight.Tracking, tick => tick.Tracked > 4.5 && tick.Error > 0.5);
        Assert.InRange(flight.Tracking.First(tick => tick.Tracked > 2 && tick.Status.Certified).Tracked, 14, 15);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void After_a_glitch_it_does_not_come_back_though_the_estimator_is_content(string autopilot)
    {
        TestFlight flight = Hover(autopilot, 20, new Fault(FaultKind.GpsGlitch, 1));

        Assert.InRange(flight.Autopilot.Estimator.Aiding.InnovationRatio, 0, 0.01);
        Assert.InRange(flight.Tracking.Last().Error, 2.2, 2.8);
        Assert.InRange(flight.Ticks.Last(tick => tick.Status.Certified).Tracked, 0.99, 1.15);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void One_bad_status_is_doubted_and_flown_through(string autopilot)
    {
        TestFlight flight = Hover(autopilot, 3, new Fault(FaultKind.BadStatus, 1));

        Assert.Contains(flight.Tracking, tick => tick.Status.Doubts == Doubts.EstimatorUnhealthy);
        Assert.True(flight.Tracking.Last().Status.Certified);
        Assert.Empty(flight.Loop.Causes());
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_reported_accuracy_is_held_against_the_position_error(string autopilot)
    {
        // Both models report 5 cm.
        var flight = new TestFlight(TestFlight.On(autopilot, Plans.Hover(3)));
        flight.Loop.Estimator.PositionError = 0.06;
        Assert.True(flight.Until(FlightPhase.Track).For(0.5).Status.Certified);

        flight.Loop.Estimator.PositionError = 0.04;
        Assert.Equal(Doubts.EstimatorUnhealthy, flight.For(0.2).Status.Doubts);
    }

    private static TestFlight Hover(string autopilot, double seconds, Fault fault) =>
        new TestFlight(TestFlight.On(autopilot, Plans.Hover(seconds)).Suffering(fault)).Until(FlightPhase.Hold);
}
