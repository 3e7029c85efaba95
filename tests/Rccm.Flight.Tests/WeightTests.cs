using Rccm.Sim.Autopilots;
using Rccm.Trials;
using Rccm.Trials.Campaigns;

namespace Rccm.Flight.Tests;

/// <summary>Closure is judged again once the take-off has weighed the vehicle.</summary>
public class WeightTests
{
    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_vehicle_that_is_too_heavy_for_its_plan_lands_and_is_never_certified(string autopilot)
    {
        TestFlight flight = new TestFlight(Loaded(autopilot, 1.6)).Until(FlightPhase.HandOver).ToTheEnd();

        Assert.Equal((FlightOutcome.Aborted, Faults.TooHeavy), (flight.Status.Outcome, flight.Status.Faults));
        Assert.Contains("too heavy for the plan", flight.Loop.Causes()[0]);
        Assert.Empty(flight.Tracking);
        Assert.DoesNotContain(flight.Ticks, tick => tick.Status.Certified);
        Assert.InRange(flight.For(10).Ticks[^1].Truth.Height, -0.01, 0.01);
        Assert.Contains(flight.Ticks, tick => tick.Mode == FlightMode.Land && tick.Truth.Height > 1);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_heavy_vehicle_whose_plan_still_closes_flies_it_certified(string autopilot)
    {
        var flight = TestFlight.Fly(Loaded(autopilot, 1.2));

        Assert.Equal((FlightOutcome.Completed, 1), (flight.Status.Outcome, flight.CertifiedShare));
        Assert.InRange(flight.Tracking.First().Status.HoverThrottle, 0.53, 0.6);
    }

    private static Scenario Loaded(string autopilot, double weight) =>
        TestFlight.On(autopilot).Within(new(disturbanceBound: 0.5)).Really(vehicle => Variation.WithMassScaled(vehicle, weight));
}
