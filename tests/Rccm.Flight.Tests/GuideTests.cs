using Rccm.Control;
using Rccm.Formats.Vehicles;
using Rccm.Guiding;
using Rccm.Guiding.Plans;
using Rccm.Guiding.Wire;
using Rccm.Planning.Geometry;
using Rccm.Planning.Imports;
using Rccm.Records.Traces;
using Rccm.Sim.Winds;
using Rccm.Trials;
using Rccm.Trials.Campaigns;
using Rccm.Trials.Goals;
using Rccm.Trials.Judging;
using static Rccm.Flight.Tests.GuidedYard;

namespace Rccm.Flight.Tests;

/// <summary>The real guide and the real flight code, in lockstep.</summary>
public class GuideTests
{
    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void Random_goals_in_the_worst_wind_over_a_lossy_link_keep_the_promise(string autopilot)
    {
        CampaignRecord campaign =
            new Campaign(Guided(new() { Drawn = 5, Loss = 0.2 }, autopilot), 1, 3) { Wind = WindKind.Worst }.Fly(
                cancel: TestContext.Current.CancellationToken);

        GoalRecord[] goals = [.. campaign.Runs.SelectMany(run => run.Verdict.Goals!)];
        Assert.True(campaign.Summaries[0] is { Completed: 3, Collisions: 0, LeftTube: 0, FalseGuarantees: 0, BrokenPromises: 0 });
        Assert.Contains(goals, goal => goal.Outcome == "reached");
        Assert.Contains(goals, goal => goal.Outcome == "replaced");
        Assert.All(goals, goal => Assert.True(
            goal.Outcome is "reached" or "replaced" || goal.Reason!.StartsWith("It is", StringComparison.Ordinal), $"{goal}"));
    }

    [Fact]
    public void A_guide_that_is_killed_at_any_instant_leaves_the_vehicle_at_rest_on_its_last_plan()
    {
        // From before the goal, through the sending and the check of its plan, to after the join.
        double[] instants = [0.9, .. Enumerable.Range(0, 8).Select(i => 1.002 + (0.04 * i)), 2.5];
        Vec3[] ends = [.. instants.Select(instant =>
        {
            TestFlight flight = TestFlight.Fly(Guided(new() { Listed = [new(1, BehindMast)], Loss = 0.3, KilledAt = instant }));
            Vec3[] last = [.. flight.Tracking.TakeLast(200).Select(tick => tick.Status.ReferencePositionNed)];
            Assert.Equal(1, flight.CertifiedShare);
            Assert.Equal(last[^1].DistanceTo(FirstEnd) < 1e-6, flight.Phases.Contains(FlightPhase.Land));
            Assert.Equal(last[0], last[^1]);
            return last[^1];
        })];

        Assert.All(ends, end => Assert.InRange(Math.Min(end.DistanceTo(FirstEnd), end.DistanceTo(BehindMast)), 0, 1e-6));
        Assert.InRange(ends[0].DistanceTo(FirstEnd) + ends[^1].DistanceTo(BehindMast), 0, 1e-6);
    }

    [Fact]
    public void Goals_are_reached_and_a_pause_is_obeyed_over_a_telemetry_radio()
    {
        TestFlight flight =
            new TestFlight(Guided(new() { Loss = 0.1, Baud = 57_600, Delay = 0.08 })).Until(FlightPhase.Track).For(1);
        Guide guide = flight.Escort.Guide;

        guide.GoTo(BehindMast);
        AssertPasses(flight.For(18), BehindMast);
        guide.GoTo(FirstEnd);
        flight.For(1.5);
        guide.Pause();

        Assert.InRange(flight.For(10).Status.ReferencePositionNed.X, BehindMast.X + 1, Waypoint.X);
    }

    [Fact]
    public void A_pause_stops_the_vehicle_and_continue_goes_on_through_the_waypoints()
    {
        TestFlight flight = UnderWay(out Guide guide);

        guide.Pause();
        Vec3 rest = flight.For(8).Status.ReferencePositionNed;
        Goal meanwhile = guide.GoTo(BehindMast);

        Assert.Equal(rest, flight.For(8).Status.ReferencePositionNed);
        Assert.InRange(rest.X, 1, 10);
        Assert.Equal((GoalState.Refused, "The flight is paused."), (meanwhile.State, meanwhile.Reason));

        guide.Continue();
        AssertPasses(flight.For(25), Waypoint, FirstEnd);
    }

    [Fact]
    public void A_tube_that_leaves_little_acceleration_still_leaves_a_cruise() =>
        Assert.InRange(First.Plan.Terms.Cap!.Speed, 4, 8);

    [Fact]
    public void A_goal_is_flown_to_no_faster_than_it_asks_and_with_its_heading()
    {
        TestFlight flight = UnderWay(out Guide guide).For(2);

        guide.GoTo(BehindMast, yaw: 2, speed: 0.7);
        int slowed = flight.For(6).Ticks.Count;

        AssertPasses(flight.For(25), BehindMast);
        Assert.InRange(flight.Ticks.Take(slowed).Max(tick => tick.Status.VelocityNed.Length), 2, 8);
        Assert.InRange(flight.Ticks.Skip(slowed).Max(tick => tick.Status.VelocityNed.Length), 0.5, 0.85);
        Assert.Equal(2, flight.Status.Attitude.Heading, 0.02);
    }

    [Fact]
    public void A_landing_comes_down_in_the_tube_and_ends_the_flight_unless_something_is_in_the_way()
    {
        TestFlight flight = UnderWay(out Guide guide);
        guide.GoTo(BehindMast);
        flight.For(12);

        guide.Conductor.Change(With("box = [{ name = 'car', min = [6.3, 4, -0.4], max = [8, 5, 0] }]"));
        Goal refused = guide.Land();
        flight.For(3);
        guide.Conductor.Change(With(""));
        Goal landing = guide.Land();
        flight.Until(FlightPhase.Land).ToTheEnd();

        Assert.Contains("box 'car' is too near to the way down", refused.Reason);
        Assert.Equal((GoalState.Reached, FlightOutcome.Completed), (landing.State, flight.Status.Outcome));
        Assert.Equal(1, flight.CertifiedShare);
        Vec3 low = flight.Tracking.Last().Status.ReferencePositionNed;
        Assert.InRange((low - BehindMast).LevelLength, 0, 1e-6);
        Assert.InRange(-low.Z - flight.Status.Tube - BuiltInVehicles.Quad500.Radius, 0, 0.2);
    }

    [Fact]
    public void A_landing_is_called_off_when_something_comes_under_it()
    {
        TestFlight flight = UnderWay(out Guide guide);
        guide.GoTo(BehindMast);
        flight.For(12);

        Goal landing = guide.Land();
        flight.For(1.5);
        guide.Conductor.Change(With("box = [{ name = 'car', min = [6.7, 4, -0.2], max = [8, 5, 0] }]"));

        Assert.Equal((FlightPhase.Track, GoalState.Refused), (flight.For(15).Status.Phase, landing.State));
    }

    [Fact]
    public void The_referee_objects_to_a_plan_whose_tube_reaches_an_obstacle_that_the_vehicle_misses()
    {
        Scenario scenario = Guided(new() { Listed = [new(1, BehindMast)] });
        var flight = new Lockstep(scenario);
        string pole = $"sphere = [{{ center = [6, {4.5 + 0.1 + BuiltInVehicles.Quad500.Radius + 0.3}, -3], radius = 0.1 }}]";
        var referee = new Referee(scenario with { Scene = With(pole).Scene }, keepTrace: false);

        while (!flight.IsOver)
        {
            flight.Step();
            referee.Observe(new Claim(flight.Status, flight.Loop.Controller), Truth.Of(flight.Vehicle));
        }

        Assert.True(referee.Conclude([], flight.Escort).Record.Verdict is { Collided: false, FalseGuarantees: > 0 });
    }

    [Fact]
    public void A_goal_is_refused_once_the_flight_itself_is_stopping()
    {
        TestFlight flight = UnderWay(out Guide guide);

        flight.Loop.RequestStop();
        Goal goal = guide.GoTo(BehindMast);
        flight.For(2.5);

        Assert.Equal(GoalState.Refused, goal.State);
        Assert.Equal("The vehicle takes no plans now: it is stopping.", guide.Link.WhyClosed);
    }

    [Fact]
    public void The_next_flight_of_the_same_plan_is_held_to_what_has_changed_since_the_last()
    {
        var guide = new Guide(new GuideSetup(First.Plan, BuiltInVehicles.Quad500), With(""), _ => { }, _ => { });
        void Report(double now, double planTime)
        {
            byte[] content = new byte[CourseReport.Length];
            new CourseReport { CourseId = Course.IdOf(First.Plan), Time = planTime }.Write(content);
            guide.Step(now);
            new Port(1, 191, packet => guide.Receive(packet)).Send(writer => PlanWire.Send(writer, 1, 195, content));
            guide.Step(now);
        }

        Report(now: 0, planTime: 100);
        guide.Conductor.Change(With("box = [{ min = [11, -2, -6], max = [11.4, 1, 0] }]"));
        bool blockedAfterIt = guide.Conductor.IsBlocked;
        Report(now: 60, planTime: 0);

        Assert.Equal((false, true), (blockedAfterIt, guide.Conductor.IsBlocked));
    }

    [Fact]
    public void A_goal_that_is_followed_by_another_before_it_is_planned_counts_as_replaced()
    {
        TestFlight flight = UnderWay(out Guide guide);

        (Goal first, Goal second) = (guide.GoTo(Waypoint), guide.GoTo(BehindMast));
        flight.For(1);

        Assert.Equal((GoalState.Replaced, GoalState.Flying), (first.State, second.State));
    }

    [Fact]
    public void A_new_obstacle_is_flown_round()
    {
        TestFlight flight = UnderWay(out Guide guide);
        Airspace changed = With("box = [{ min = [11, -2, -6], max = [11.4, 1, 0] }]");

        guide.Conductor.Change(changed);

        Assert.True(guide.Conductor.IsBlocked);
        AssertPasses(flight.For(30), Waypoint, FirstEnd);
        AssertClear(flight, changed);
    }

    [Fact]
    public void A_stop_leaves_the_vehicle_where_it_can_be_sent_on()
    {
        var course = new Timetable(0, First.Plan);
        Vec3 soonest = new Replanner(With(""), charge: 1).Stop(course, 1).EndNed;
        double gap = With("").Problem.Inflation + 1e-4;
        Airspace tight = With(FormattableString.Invariant(
            $"sphere = [{{ center = [{soonest.X}, {soonest.Y}, {soonest.Z - gap - 0.1}], radius = 0.1 }}]"));

        Leg stop = new Replanner(tight, charge: 1).Stop(course, 1);

        Assert.NotNull(tight.Misplaced(soonest));
        Assert.Null(tight.Misplaced(stop.EndNed));
    }

    [Theory]
    [InlineData(2, 0.8)]
    [InlineData(0.4, 0.37)]
    public void With_no_floor_a_path_keeps_its_tube_off_the_ground_or_as_high_as_the_first_plan(double first, double tooLow)
    {
        LoadedPlan loaded = Loader.Parse(
            FormattableString.Invariant($"start = [0, 0, {first}]\ngoal = [3, 0, {first}]"), "open.toml",
            TestContext.Current.CancellationToken);
        var space = new Airspace(loaded.Problem, loaded.Plan);

        Assert.Null(space.Blocked(loaded.Plan));
        Assert.Contains("the ground", space.Blocked(Timetable.RestingAt(new(1, 0, -tooLow), 1).Plan));
    }

    [Fact]
    public void A_battery_that_is_too_weak_for_a_goal_still_gets_its_landing()
    {
        Vehicle weak = BuiltInVehicles.Quad500 with { Battery = BuiltInVehicles.Quad500.Battery! with { EmptyVoltage = 8 } };
        var space = new Airspace(new(First.Problem.Certificate, weak, First.Problem.Scene), First.Plan);
        double charge = Enumerable.Range(0, 20).Select(i => 1 - (0.05 * i))
            .First(left => !Planning.Checking.HoverRoom.HasRoom(space.Problem.AtCharge(left - 0.1)));
        (var planner, Timetable hover) = (new Replanner(space, charge), Timetable.RestingAt(Waypoint, 1));

        Assert.Contains("battery", Assert.Throws<Formats.RefusalException>(() => planner.To(new(FirstEnd), hover, 2)).Message);
        Assert.True(planner.To(new(default) { IsLanding = true }, hover, 2).IsLast);
    }

    [Fact]
    public void A_wall_with_no_way_round_is_stopped_short_of()
    {
        TestFlight flight = UnderWay(out Guide guide);
        Airspace changed = With("box = [{ min = [11, -7, -7], max = [11.4, 7, 0] }]");

        guide.Conductor.Change(changed);

        Assert.Equal(flight.For(8).Status.ReferencePositionNed, flight.For(2).Status.ReferencePositionNed);
        AssertClear(flight, changed);
        Assert.Contains("No way to it", Said(flight));
    }

    [Fact]
    public void An_obstacle_too_near_to_stop_for_is_said_to_be_so()
    {
        TestFlight flight = UnderWay(out Guide guide);

        guide.Conductor.Change(
            With($"sphere = [{{ center = [{flight.Status.ReferencePositionNed.X + 1.8:0.0}, 0, -2], radius = 0.5 }}]"));
        flight.For(2);

        Assert.Contains("THE GUARANTEE IS LOST", Said(flight));
    }

    [Fact]
    public void A_scene_that_cannot_be_read_stops_the_vehicle_until_it_can()
    {
        TestFlight flight = UnderWay(out Guide guide);

        guide.Conductor.LoseScene("It is empty.");
        Assert.InRange(flight.For(12).Status.ReferencePositionNed.X, 1, 10);
        guide.Conductor.Change(With(""));

        AssertPasses(flight.For(25), Waypoint, FirstEnd);
    }

    [Theory]
    [InlineData(4, 3, -2, "inside cylinder 'mast'")]
    [InlineData(4, 3.7, -2, "is needed")]
    [InlineData(30, 0, -2, "beyond the north side")]
    [InlineData(1e30, 0, -2, "20 km")]
    [InlineData(double.NaN, 0, -2, "not finite")]
    [InlineData(0, 0, double.NegativeInfinity, "not finite")]
    public void A_goal_that_cannot_be_reached_is_refused_and_the_flight_goes_on(
        double north, double east, double down, string cause)
    {
        TestFlight flight = UnderWay(out Guide guide);

        Goal goal = guide.GoTo(new(north, east, down));

        AssertPasses(flight.For(First.Plan.Duration), Waypoint, FirstEnd);
        Assert.Equal(GoalState.Refused, goal.State);
        Assert.Contains(cause, goal.Reason);
    }

    [Fact]
    public void A_goal_is_reached_from_a_take_off_and_from_a_landing_place()
    {
        const string Pads =
            "frame = 'ned'\nbounds = { min = [-3, -6, -6], max = [24, 6, 0] }\ntakeoff = [0, 0, 0]\nlanding = [3, 0, 0]";
        LoadedPlan first = Loader.Parse(Pads, "pads.toml", TestContext.Current.CancellationToken);
        foreach (double time in new[] { 0, first.Plan.Duration + 1 })
        {
            var goals = new GoalScript { Listed = [new(time, BehindMast)] };
            Scenario scenario = TestFlight.On("px4", first.Plan).Checked(first.Problem.Scene) with { Goals = goals };

            RunVerdict verdict =
                Trial.Fly(scenario, keepTrace: false, cancel: TestContext.Current.CancellationToken).Record.Verdict;

            Assert.Equal((null, "reached"), (verdict.Goals![0].Reason, verdict.Goals[0].Outcome));
            Assert.True(verdict is { Certified: true, Collided: false, LeftBounds: false });
        }
    }
}
