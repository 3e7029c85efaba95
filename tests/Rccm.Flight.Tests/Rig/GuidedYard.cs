using Rccm.Control;
using Rccm.Formats.Onboard;
using Rccm.Formats.Vehicles;
using Rccm.Guiding;
using Rccm.Guiding.Plans;
using Rccm.Planning.Geometry;
using Rccm.Planning.Imports;
using Rccm.Trials;
using Rccm.Trials.Goals;

namespace Rccm.Flight.Tests;

/// <summary>A guided flight across a yard with a mast, and what the tests ask of it.</summary>
internal static class GuidedYard
{
    public const string Yard = """
        frame = "ned"
        bounds = { min = [-3, -6, -6], max = [24, 6, 0] }
        start = [0, 0, -2]
        waypoints = [[14, 0, -2]]
        goal = [20, 3, -2]
        cylinder = [{ name = "mast", base = [4, 3, 0], top = [4, 3, -6], radius = 0.4 }]

        """;

    public static readonly PlanLoader Loader =
        new(OnboardCertificates.Load("flight"), BuiltInVehicles.Quad500) { IsGuided = true };
    public static readonly LoadedPlan First = Loader.Parse(Yard, "yard.toml");
    public static readonly Vec3 Waypoint = new(14, 0, -2), FirstEnd = new(20, 3, -2), BehindMast = new(6, 4.5, -3);

    public static Scenario Guided(GoalScript goals, string autopilot = "px4") =>
        TestFlight.On(autopilot, First.Plan).Checked(First.Problem.Scene) with { Goals = goals };

    public static TestFlight UnderWay(out Guide guide)
    {
        TestFlight flight = new TestFlight(Guided(new())).Until(FlightPhase.Track).For(1);
        guide = flight.Escort.Guide;
        return flight;
    }

    public static string Said(TestFlight flight) => string.Join('\n', flight.Escort.Events.Select(each => each.Text));

    public static Airspace With(string more) =>
        new(new(First.Problem.Certificate, Loader.Vehicle, Loader.ParseScene(Yard + more, "yard.toml")), First.Plan);

    /// <summary>The reference passes each place, and rests at the last. Every tick is certified.</summary>
    public static void AssertPasses(TestFlight flight, params Vec3[] places)
    {
        Assert.All(places, place =>
            Assert.InRange(flight.Tracking.Min(tick => tick.Status.ReferencePositionNed.DistanceTo(place)), 0, 0.02));
        Assert.InRange(flight.Status.ReferencePositionNed.DistanceTo(places[^1]), 0, 1e-6);
        Assert.Equal(1, flight.CertifiedShare);
    }

    public static void AssertClear(TestFlight flight, Airspace space) => Assert.InRange(
        flight.Tracking.Min(tick => space.Obstacles.Nearest(tick.Status.ReferencePositionNed)!.Distance),
        flight.Status.Tube + BuiltInVehicles.Quad500.Radius, 10);
}
