using Rccm.Control;
using Rccm.Flight;
using Rccm.Records.Traces;
using Rccm.Sim.Faults;
using Rccm.Trials;
using Rccm.Trials.Campaigns;

namespace Rccm.Sim.Tests.Trials;

/// <summary>Stops, take-offs and landings among obstacles, judged by the true position.</summary>
public class WayOutTrialTests(ITestOutputHelper output)
{
    [Fact]
    public void A_stop_at_any_time_of_the_demo_comes_to_rest_within_the_tube_of_its_path() => AssertStops(8);

    [Fact]
    public void So_it_does_in_a_thousand_runs()
    {
        Needs.Variable("RCCM_LONG_TESTS");
        AssertStops(1000);
    }

    [Theory]
    [InlineData("px4")]
    [InlineData("ardupilot")]
    public void A_flight_from_a_roof_to_the_ground_is_certified_from_half_a_metre_up(string autopilot)
    {
        Scenario scenario = Scenarios.On(autopilot, Scenarios.Planned(
            """
            bounds = { min = [-5, -5, 0], max = [12, 5, 8] }
            takeoff = [0, 0, 3]
            landing = [8, 0, 0]
            box = [{ min = [-2, -2, 0], max = [2, 2, 3] }]
            """,
            null));
        Run run = Trial.Fly(scenario, cancel: Scenarios.Cancel);
        TraceRow[] tracked = [.. run.Trace.Where(row => row.Phase == "track")];

        Assert.True(run.Record.Verdict is { Certified: true, Collided: false, LeftBounds: false }, $"{run.Record.Verdict}");
        Assert.Equal(3.5, -tracked[0].ReferenceNed.Z, 0.001);
        Assert.Equal(0.5, -tracked[^1].ReferenceNed.Z, 0.001);
        Assert.Equal(0, run.Trace[^1].PositionNed.Z, 0.01);
    }

    /// <summary>Each run has its own time, vehicle and wind, as in a campaign, and the autopilots take turns.</summary>
    private void AssertStops(int runs)
    {
        Trajectory plan = Scenarios.Demo.Plan;
        Vec3[] path = [.. Enumerable.Range(0, 4001).Select(i => plan.Sample(plan.Duration * i / 4000).PositionNed)];
        Campaign[] campaigns = [new(Scenarios.Demo, 0, runs), new(Scenarios.On("ardupilot", Scenarios.Demo), 0, runs)];
        var stops = Enumerable.Range(0, runs).AsParallel().Select(i =>
        {
            double at = plan.Duration * (i + 0.5) / runs;
            Scenario scenario = campaigns[i % 2].ScenarioOf(i);
            return (At: at, Run: Trial.Fly(scenario with { World = scenario.World with { Faults = [new(FaultKind.Stop, at)] } }));
        }).Where(each => each.Run.Record.Verdict.Faults != (int)Flight.Faults.TooHeavy).Select(flown =>
        {
            (double at, Run run) = flown;
            TraceRow first = run.Trace.First(row => row.Phase == "track");
            TraceRow rest = run.Trace.First(row => row.Phase == Names.Of(FlightPhase.HandOver));
            double OffPath(TraceRow row) => path.Min(point => (point - row.PositionNed).Length) / row.Tube;
            return (At: at, run.Record.Verdict, Seconds: rest.Time - first.Time - at, Speed: rest.VelocityNed.Length,
                Off: OffPath(rest), Later: OffPath(run.Trace[^1]),
                Hard: run.Record.Events.Any(each => each.Text.Contains("harder")));
        }).ToList();

        // A few vehicles are too heavy for the plan, and land before there is anything to stop.
        Assert.InRange(stops.Count, 0.95 * runs, runs);
        output.WriteLine(
            $"{stops.Count} stops. Up to {stops.Max(stop => stop.Seconds):F1} s, {stops.Max(stop => stop.Speed):F2} m/s and "
            + $"{stops.Max(stop => stop.Off):P0} of the tube at the hand-over. {stops.Count(stop => stop.Later > 1)} were out "
            + $"6 s later, at up to {stops.Max(stop => stop.Later):P0}. {stops.Count(stop => stop.Hard)} were hard.");
        Assert.All(stops, stop => Assert.True(
            stop is { Off: < 1, Speed: < 0.3 }
                && stop.Verdict is { Outcome: "stopped", Collided: false, LeftTube: false, FalseGuarantees: 0 },
            $"{stop.At:F2} s: {stop.Verdict.Outcome}, {stop.Off:P0} off, {stop.Verdict.LeastClearance:F3} m clear"));
    }
}
