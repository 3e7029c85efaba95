using Rccm.Control;
using Rccm.Fuzz;
using Rccm.Trials;

namespace Rccm.Flight.Tests;

/// <summary>Flights of a vehicle whose file holds its measured noise, in the loop that is fitted to it.</summary>
public class NoiseTests
{
    private static readonly Trajectory Hover = new([Plans.Hover(30, height: 3).Piece(0)], null, new(new(0, 3, 4)));

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_vehicle_that_equals_its_noise_is_certified_and_is_not_shaken(string autopilot)
    {
        TestFlight flight = Fly(autopilot, roughness: 1);

        Assert.Equal((FlightOutcome.Completed, 1), (flight.Status.Outcome, flight.CertifiedShare));
        Assert.InRange(Math.Sqrt(flight.Tracking.Average(tick => Math.Pow(tick.Status.RatesFrd.LevelLength, 2))), 0.1, 0.5);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void The_flag_falls_on_a_vehicle_that_is_rougher_than_its_noise_and_that_is_named_as_the_cause(string autopilot)
    {
        TestFlight flight = Fly(autopilot, roughness: 3);

        Assert.Contains(flight.Tracking, tick => tick.Status.Doubts.HasFlag(Doubts.Rough));
        Assert.InRange(flight.CertifiedShare, 0, 0.1);
        Assert.Equal("vehicle is rougher than its file", Wording.Of(flight.Tracking.Last().Status.Doubts));
    }

    private static TestFlight Fly(string autopilot, double roughness)
    {
        Scenario scenario = TestFlight.On(autopilot, Hover, NoiseSamples.Measured).Within(Hover.Terms.Conditions);
        return TestFlight.Fly(scenario with { World = scenario.World with { NoiseScale = roughness } });
    }
}
