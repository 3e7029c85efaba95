using System.Text.RegularExpressions;
using CsCheck;
using Rccm.Formats;
using Rccm.Formats.Onboard;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Checking;
using Rccm.Planning.Geometry;
using Rccm.Planning.Imports;
using Rccm.Planning.Scenes;
using Rccm.Planning.Splines;

namespace Rccm.Planning.Tests;

public class PlannerTests
{
    [Fact]
    public void The_papers_scene_is_flown_in_8_seconds_or_less_with_the_guarantee_closed()
    {
        LoadedPlan loaded = Given.Planned(File.ReadAllText(Needs.Shared("reference/quadrotor-scene.toml")));

        loaded.AssertFlyable(perPiece: 400);
        Assert.InRange(loaded.Plan.Duration, 0, 8);
        Assert.All(Space.Axes, axis => Assert.InRange(
            Math.Abs(axis.Dot(loaded.Plan.Sample(99).PositionNed)), 7 + loaded.Problem.Tube, 8 - loaded.Problem.Tube));
    }

    [Theory]
    [InlineData("flight", "quad500")]
    [InlineData("flat", "agile")]
    public void The_demos_scene_gives_the_same_closed_plan_every_time(string certificate, string vehicle)
    {
        var loader = new PlanLoader(OnboardCertificates.Load(certificate), VehicleFile.Load(vehicle));

        (LoadedPlan first, LoadedPlan second) = (Given.Planned(SceneFile.Demo, loader), Given.Planned(SceneFile.Demo, loader));

        first.AssertFlyable();
        Assert.InRange(first.Plan.Duration, 5, 18);
        Assert.Equal(PlanFile.Serialize(first.Plan), PlanFile.Serialize(second.Plan));
    }

    [Theory]
    [InlineData(1, 21)]
    [InlineData(200, 1)]
    public void A_vertical_route_stays_on_its_line(double from, double to)
    {
        LoadedPlan loaded = Given.Planned($"start = [2, 3, {from}]\ngoal = [2, 3, {to}]");

        loaded.AssertFlyable();
        Assert.All(loaded.Plan.Dense(), point =>
            Assert.InRange(
                point.PositionNed.DistanceTo(point.PositionNed.NearestOn(Given.Nwu(2, 3, from), Given.Nwu(2, 3, to))), 0, 1e-9));
        Assert.Equal(-to, loaded.Plan.Sample(1e9).PositionNed.Z, 1e-9);
    }

    [Fact]
    public void A_start_on_the_first_waypoint_and_repeated_waypoints_change_nothing()
    {
        string Plan(string waypoints) =>
            PlanFile.Serialize(Given.Planned($"start = [0, 0, 1]\nwaypoints = [{waypoints}]\ngoal = [3, 3, 2]").Plan);

        Assert.Equal(Plan("[3, 0, 1]"), Plan("[0, 0, 1], [3, 0, 1], [3, 0, 1], [3, 0, 1.0000001], [3, 3, 2]"));
    }

    [Fact]
    public void A_plan_that_goes_nowhere_is_a_hover() =>
        Assert.All(Given.Planned("start = [0, 0, 1]\ngoal = [0, 0, 1]").Plan.Dense(), point =>
            Assert.Equal(Given.Nwu(0, 0, 1), point.PositionNed));

    [Theory]
    [InlineData(0.05, 0, 0.05, 2000)]
    [InlineData(0.05, 0, 2000.05, 0)]
    [InlineData(2000, 0, 2000, 0.05)]
    [InlineData(2000, 0, 1999.95, 0)]
    public void A_leg_of_5_cm_beside_one_of_2_km_is_flown_straight_and_at_speed(double x1, double y1, double x2, double y2)
    {
        (Vec3 start, Vec3 via, Vec3 goal) = (Given.Nwu(0, 0, 5), Given.Nwu(x1, y1, 5), Given.Nwu(x2, y2, 5));

        LoadedPlan loaded = Given.Planned($"start = [0, 0, 5]\nwaypoints = [[{x1}, {y1}, 5]]\ngoal = [{x2}, {y2}, 5]");

        loaded.AssertFlyable();
        Assert.Equal(loaded.Plan.PieceCount, loaded.Plan.KnotAt(goal, loaded.Plan.KnotAt(via)));
        Assert.InRange(loaded.Plan.Duration, 200, 215);
        Assert.All(loaded.Plan.Dense().Select(point => point.PositionNed), p =>
            Assert.InRange(Math.Min(p.DistanceTo(p.NearestOn(start, via)), p.DistanceTo(p.NearestOn(via, goal))), 0, 0.5));
    }

    [Fact]
    public void Five_hundred_waypoints_are_visited_in_order_with_work_that_grows_linearly()
    {
        static long BytesToPlan(int count)
        {
            Vec3[] places = [.. Enumerable.Range(1, count).Select(i => new Vec3(0, 0, 2) + (6 * Space.Halton(i)))];
            string scene = $"start = [0, 0, 2]\nwaypoints = [{string.Join(", ", places.Select(p => $"[{p.X}, {p.Y}, {p.Z}]"))}]";

            long before = GC.GetAllocatedBytesForCurrentThread();
            LoadedPlan loaded = Given.Planned(scene, Given.Unfitted);
            long bytes = GC.GetAllocatedBytesForCurrentThread() - before;

            loaded.AssertFlyable(perPiece: 10);
            Assert.Equal(
                loaded.Plan.PieceCount, places.Aggregate(0, (knot, p) => loaded.Plan.KnotAt(Given.Nwu(p.X, p.Y, p.Z), knot)));
            return bytes;
        }

        // Every step of the search allocates, so the bytes count the work as well as the memory, and need no clock.
        Assert.InRange((double)BytesToPlan(500) / BytesToPlan(100), 3.5, 6.5);
    }

    [Fact]
    public void Holds_yaw_and_speeds_are_kept()
    {
        LoadedPlan loaded = Given.Planned("""
            start = { position = [0, 0, 1], yaw_deg = 170 }
            waypoints = [
                { position = [6, 0, 1], yaw_deg = -100, hold = 2 },
                { position = [6, 0, 1], yaw_deg = 0 },
                { position = [6, 5, 1], speed = 0.7 },
            ]
            goal = { position = [6, 5.2, 1], yaw_deg = 90 }
            """);
        Trajectory plan = loaded.Plan;
        double arrival = plan.StartOf(plan.KnotAt(Given.Nwu(6, 0, 1)));
        double YawDeg(double seconds) => double.RadiansToDegrees(PortableMath.WrapPi(-plan.Sample(seconds).Yaw));

        loaded.AssertFlyable();
        Assert.Equal(
            [170, -100, -100, 90], new[] { 0, arrival, arrival + 2, plan.Duration }.Select(t => Math.Round(YawDeg(t), 6)));
        Assert.True(Math.Abs(YawDeg(arrival / 2)) > 100, "The turn takes the short way, through south.");
        Assert.InRange(plan.Sample(arrival + 1.9).PositionNed.DistanceTo(Given.Nwu(6, 0, 1)), 0, 1e-9);
        Assert.InRange(plan.Dense().Max(point => Math.Abs(point.YawRate)), 0.5, Timeline.YawRate + 1e-9);
        Assert.InRange(plan.Dense().Where(point => point.PositionNed.Y is < -0.01 and > -5)
            .Max(point => point.VelocityNed.Length), 0.6, 0.7);
    }

    [Fact]
    public void The_way_round_a_wall_does_not_lead_under_the_ground() => Assert.All(
        Given.Planned("start = [0, 0, 0.6]\ngoal = [4, 0, 0.6]\n[[box]]\nmin = [2, -4, 0]\nmax = [2.05, 4, 9]").Plan.Dense(),
        point => Assert.True(point.PositionNed.Z < -0.28));

    [Theory]
    [InlineData("[5, 0, 1]", "[0, 0, 1]", "The start, at [5, 0, 1], is 0.200 m from sphere 'ball'")]
    [InlineData("[0, 0, 1]", "[5, 0, 1]", "The goal, at [5, 0, 1], is 0.200 m from sphere 'ball'")]
    [InlineData("[0, 0, 0.25]", "[5, 0, 1]", "The start, at [0, 0, 0.25], is 0.250 m from the floor of the bounds")]
    public void An_end_inside_an_inflated_obstacle_is_named_with_the_largest_bound_that_passes(
        string start, string goal, string words) =>
        AssertAdvises(
            $"start = {start}\ngoal = {goal}\nbounds = {{ min = [-9, -9, 0], max = [9, 9, 9] }}\n{Ball}", Regex.Escape(words),
            0.2);

    /// <summary>The search for the middle of a gap ends within a millimetre of it.</summary>
    [Fact]
    public void A_gap_narrower_than_the_tube_is_located_with_the_largest_bound_that_passes() =>
        AssertAdvises(WallWithWindow(0.4), @", 2\.2, 3\.2\], where it leaves 0\.(199|200) m", 0.2);

    [Fact]
    public void A_gap_a_centimetre_wider_than_the_tube_is_flown() =>
        Given.Planned(WallWithWindow((2 * Given.Problem().Tube) + 0.01), Given.Unfitted).AssertFlyable(400);

    [Fact]
    public void A_gap_too_narrow_for_any_loop_is_refused_with_a_bound_at_which_a_fitted_loop_passes()
    {
        string scene = WallWithWindow(0.24);

        string message = Assert.Throws<RefusalException>(() => Given.Planned(scene)).Message;

        Given.Planned(scene, Given.Loader with { Conditions = new(Advised(message)) }).AssertFlyable();
    }

    [Theory]
    [InlineData("start = [5, 1, 1]\ngoal = [0, 0, 1]\n" + Ball, "The start, at [5, 1, 1], is inside sphere 'ball'.")]
    [InlineData(
        "start = [0, 0, 1]\ngoal = [9, 0, 1]\nbounds = { min = [-1, -1, 0], max = [10, 1, 2] }\n"
        + "[[box]]\nmin = [5, -1, 0]\nmax = [5.05, 1, 2]",
        "meets box 1")]
    public void Where_no_bound_would_help_none_is_suggested(string scene, string words)
    {
        string message = Assert.Throws<RefusalException>(() => Given.Planned(scene)).Message;

        Assert.Contains(words, message);
        Assert.EndsWith("No weaker wind would help.", message);
    }

    [Fact]
    public void Tubes_that_fill_the_envelope_are_refused_with_a_bound_that_passes()
    {
        const string Scene = "start = [0, 0, 1]\ngoal = [1, 1, 2]\ndisturbance_bound = 4";

        string message = Assert.Throws<RefusalException>(() => Given.Planned(Scene)).Message;

        Assert.Contains("even in a hover", message);
        Given.Planned(Scene, Given.Loader with { Conditions = new(Advised(message)) }).AssertFlyable();
    }

    [Fact]
    public void Obstacles_in_the_way_of_the_landing_are_warned_of()
    {
        LoadedPlan loaded = Given.Planned("start = [0, 0, 1]\ngoal = [5, 1, 4]\n" + Ball);

        Assert.Equal(["sphere 'ball' is below the plan's end, in the way of a vertical landing."],
            PlanCheck.Warnings(loaded.Plan, loaded.Problem));
    }

    [Fact]
    public void Random_scenes_give_a_closed_plan_or_name_a_waypoint_that_is_not_free() =>
        Gen.Select(Gen.Int[0, 1000].Array[3].Array[16], Gen.OneOf<double>(0.003, 0.01, 0.01, 0.3), Gen.Int[0, 2])
            .ForAll(Cases, drawn =>
        {
            (int[][] points, double scale, int vehicle) = drawn;
            string[] p = [.. points.Select(xyz => $"[{scale * xyz[0]}, {scale * xyz[1]}, {1 + (scale * xyz[2] / 4)}]")];
            string scene = $"start = {p[0]}\nwaypoints = [{p[1]}, {{ position = {p[2]}, yaw_deg = 50 }}, {p[3]}]\n"
                + $"[[polytope]]\nvertices = [{string.Join(", ", p[4..8])}]\n"
                + string.Concat(
                    p[8..].Chunk(2).Select(ends => $"[[cylinder]]\nbase = {ends[0]}\ntop = {ends[1]}\nradius = {30 * scale}\n"));

            if (Record.Exception(() =>
                Given.Planned(scene, Given.Loader with { Vehicle = BuiltInVehicles.All[vehicle] }).AssertFlyable()) is { } error)
            {
                Assert.Matches("^(The start|Waypoint .), at ", Assert.IsType<RefusalException>(error).Message);
            }
        });

    private const string Ball = "[[sphere]]\nname = 'ball'\ncenter = [5, 1.2, 1]\nradius = 1";

    private static int Cases => Environment.GetEnvironmentVariable("RCCM_LONG_TESTS") is null ? 20 : 300;

    private static string WallWithWindow(double side) => $$"""
        bounds = { min = [-2, -6, 0], max = [12, 6, 6] }
        start = [0, -4, 1]
        goal = [10, -4, 1]
        box = [
            { min = [5, -6, 0], max = [5.05, 2, 6] }, { min = [5, {{2 + side}}, 0], max = [5.05, 6, 6] },
            { min = [5, 2, 0], max = [5.05, 3, 3] }, { min = [5, 2, {{3 + side}}], max = [5.05, 3, 6] },
        ]
        """;

    private static double Advised(string message) =>
        double.Parse(Regex.Match(message, "A disturbance bound of (.*) m/s² would pass").Groups[1].Value,
            System.Globalization.CultureInfo.InvariantCulture);

    private static void AssertAdvises(string scene, string pattern, double room)
    {
        string message = Assert.Throws<RefusalException>(() => Given.Planned(scene, Given.Unfitted)).Message;

        Assert.Matches(pattern, message);
        Assert.InRange(Given.Problem().At(Advised(message)).Tube, 0.93 * room, room);
        Given.Planned(scene, Given.Unfitted with { Conditions = new(Advised(message)) }).AssertFlyable();
    }
}
