using Rccm.Formats;
using Rccm.Planning.Geometry;
using Rccm.Planning.Imports;
using Rccm.Planning.Scenes;
using static Rccm.Planning.Tests.Written;

namespace Rccm.Planning.Tests;

/// <summary>Each kind of item is flown as the autopilots fly it.</summary>
public class MissionItemTests
{
    private const double Degree = Math.PI / 180;

    private static readonly string Aloft = Home + Row(1, 22, 0, 0, 6);

    private readonly List<string> warnings = [];

    private PlanLoader Loader => Given.Loader with { Warn = warnings.Add };

    [Theory]
    [InlineData(true, 4, 3, null, 15)]
    [InlineData(true, 4, 22, null, 22)]
    [InlineData(true, 0.3, 3, null, 0.9 * North)]
    [InlineData(true, 4, 3, 8.0, 8)]
    [InlineData(false, 4, 3, null, 30)]
    [InlineData(false, 0.6, 3, null, 0.6 * North)]
    public void A_return_climbs_first_but_less_near_home(bool arduPilot, double north, double from, double? told, double height)
    {
        PlanLoader loader = Loader with { Missions = new() { ReturnHeight = told } };

        Scene scene = arduPilot
            ? loader.ParseScene(Aloft + Row(2, 16, north, 0, from) + Row(3, 20, 0, 0, 0), "m.waypoints")
            : loader.ParseScene(Qgc([Item(16, north, 0, from), Item(20, 0, 0, 0)]), "m.plan");

        AssertEndsWith(scene, new(north * North, 0, -height), new(0, 0, -height), new(0, 0, -1.5));
        Assert.Equal(arduPilot ? 5 : 0, scene.Waypoints[^2].Hold);
    }

    [Fact]
    public void Speeds_of_climb_and_descent_hold_until_a_return_restores_them()
    {
        Trajectory plan = Plan(Home + Row(1, 178, 0, 0, 0, first: 2, second: 0.7) + Row(2, 22, 0, 0, 9)
            + Row(3, 178, 0, 0, 0, first: 3, second: 0.4) + Row(4, 178, 0, 0, 0, first: 1, second: 2)
            + Row(5, 16, 4, 0, 3) + Row(6, 20, 0, 0, 0));
        double turning = plan.StartOf(plan.KnotAt(new Vec3(4 * North, 0, -3), 0, 0.002));
        Vec3[] Velocities(double from, double to) =>
            [.. Enumerable.Range(0, 2000).Select(i => plan.Sample(double.Lerp(from, to, i / 2000.0)).VelocityNed)];

        (Vec3[] outward, Vec3[] back) = (Velocities(0, turning), Velocities(turning, plan.Duration));

        Assert.InRange(outward.Max(v => -v.Z), 0.6, 0.7);
        Assert.InRange(outward.Max(v => v.Z), 0.2, 0.4);
        Assert.InRange(outward.Max(v => v.Length), 1.8, 2);
        Assert.InRange(back.Max(v => -v.Z), 2, 2.5);
        Assert.InRange(back.Max(v => v.Length), 4, 10);
    }

    [Fact]
    public void A_descent_that_a_mission_asks_for_may_pass_a_scenes_usual_limit() => Assert.InRange(
        Plan(Home + Row(1, 22, 0, 0, 60) + Row(2, 178, 0, 0, 0, first: 3, second: 4) + Row(3, 21, 0, 0, 0))
            .Dense().Max(point => point.VelocityNed.Z), 3.5, 4);

    [Fact]
    public void ArduPilot_takes_off_straight_up_and_slopes_to_a_loiter_where_PX4_goes_on_and_climbs_there()
    {
        Vec3 loiter = new(3 * North, 0, -20);

        AssertEndsWith(
            Loader.ParseScene(Home + Row(1, 22, 1, 0, 6) + Row(2, 31, 3, 0, 20), "m.waypoints"), new(0, 0, -6), loiter);
        AssertEndsWith(
            Loader.ParseScene(Qgc([Item(22, 1, 0, 6), Item(31, 3, 0, 20)]), "m.plan"),
            new(0, 0, -6), new(North, 0, -6), new(3 * North, 0, -6), loiter);
    }

    [Theory]
    [InlineData(1.5, 8)]
    [InlineData(0.5, -12)]
    public void A_circle_is_entered_at_its_nearest_point_and_flown_facing_its_centre(double turns, double radius)
    {
        // This certificate's tube does not grow with acceleration, so only the mission limits the pace.
        Trajectory plan = Plan(
            Aloft + Row(2, 18, 3, 0, 6, first: turns, third: radius), new(
                Given.ModelOnly, Formats.Vehicles.BuiltInVehicles.Paper));
        Vec3 center = new(3 * North, 0, -6);
        double entry = plan.StartOf(plan.KnotAt(center - new Vec3(Math.Abs(radius), 0, 0), 0, 0.002));
        ReferencePoint[] round =
            [.. Enumerable.Range(0, 501).Select(i => plan.Sample(double.Lerp(entry, plan.Duration, i / 500.0)))];
        double Bearing(ReferencePoint point) => Gaze.Bearing(point.PositionNed, center)!.Value;

        Assert.Equal(
            Math.Sign(radius) * turns * Math.Tau,
            round.Zip(round[1..], (a, b) => PortableMath.WrapPi(Bearing(b) - Bearing(a))).Sum(),
            1e-3);
        Assert.InRange(round.Max(point => point.VelocityNed.Length) / Math.Abs(radius), 14 * Degree, 20 * Degree);
        Assert.All(round, point =>
        {
            Assert.Equal(Math.Abs(radius), point.PositionNed.DistanceTo(center), 0.15);
            Assert.Equal(0, PortableMath.WrapPi(point.Yaw - Bearing(point)), 3 * Degree);
        });
    }

    [Fact]
    public void A_point_of_interest_is_faced_until_it_is_cleared_and_then_the_next_waypoint_is()
    {
        Trajectory plan = Plan(Aloft + Row(2, 201, 2, 3, 0) + Row(3, 16, 5, 0, 6, first: 1) + Row(4, 201, 0, 0, 0)
            + Row(5, 16, 5, -5, 6));
        double cleared = plan.StartOf(plan.KnotAt(new Vec3(5 * North, 0, -6), 0, 0.002));

        Assert.All(Enumerable.Range(0, 200).Select(i => plan.Sample(cleared * i / 200)), point => Assert.Equal(
            Math.Atan2(3 * East, (2 * North) - point.PositionNed.X), point.Yaw, 1.5 * Degree));
        Assert.Equal(-90 * Degree, PortableMath.WrapPi(plan.Sample(plan.Duration).Yaw), 1e-3);
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData(90, 1, 0, 90)]
    [InlineData(90, -1, 0, -270)]
    [InlineData(400, -1, 1, -400)]
    public void A_turn_is_made_on_the_next_leg_at_its_rate_and_in_its_direction(
        double angle, double direction, double relative, double turned)
    {
        Trajectory plan = Plan(Aloft + Row(2, 16, 1, 0, 6, first: 1) + Row(3, 112, 0, 0, 0, first: 3)
            + Row(4, 115, 0, 0, 0, first: angle, second: 30, third: direction, fourth: relative) + Row(5, 16, 25, 0, 6));
        double leaves = plan.StartOf(plan.KnotAt(new Vec3(North, 0, -6), 0, 0.002)) + 1;

        Assert.Equal(0, plan.Sample(leaves + 2.9).Yaw, 1e-9);
        Assert.Equal(Math.Sign(turned) * 30 * Degree, plan.Sample(leaves + 5).YawRate, 1e-9);
        Assert.InRange(plan.Sample(leaves + 5).VelocityNed.X, 3, 10);
        Assert.Equal(turned * Degree, plan.Sample(plan.Duration).Yaw, 1e-6);
    }

    [Fact]
    public void A_mission_that_takes_off_again_is_planned_flight_by_flight_and_never_cut_short()
    {
        string text = Aloft + Row(2, 21, 2, 0, 0) + Row(3, 178, 0, 0, 0, first: 1, second: 3) + Row(4, 93, 0, 0, 0, first: 9)
            + Row(5, 22, 0, 0, 4) + Row(6, 21, 2, 1, 0);
        Scene Flight(int? number) => (Loader with { Missions = new() { Flight = number } }).ParseScene(text, "m.waypoints");

        Assert.Contains("it is 2 flights", Assert.Throws<RefusalException>(() => Flight(null)).Message);
        Assert.Contains("there is no flight 3", Assert.Throws<InputException>(() => Flight(3)).Message);
        AssertEndsWith(Flight(1), new(2 * North, 0, -6), new(2 * North, 0, -1.5));
        AssertEndsWith(
            Flight(2), new(2 * North, 0, -1.5), new(2 * North, 0, -4), new(2 * North, East, -4), new(2 * North, East, -1.5));
        Assert.Equal(3, Flight(2).Waypoints[^1].Pace.Speed);
        Assert.Throws<RefusalException>(() =>
            Loader.ParseScene(Qgc([Item(22, 0, 0, 5), Item(21, 1, 0, 0), Item(16, 2, 0, 5)]), "m.plan"));
    }

    [Fact]
    public void A_place_below_home_is_planned_only_where_the_ground_is_said_to_be_lower()
    {
        using var scratch = new Scratch();
        string text = Aloft + Row(2, 16, 3, 0, 6) + Row(3, 16, 3, 0, -9);
        string quarry = scratch.Write("quarry.toml", "bounds = { min = [-9, -9, -12], max = [50, 9, 20] }");

        Assert.Contains("--ground", Assert.Throws<RefusalException>(() => Plan(text)).Message);
        Assert.Throws<RefusalException>(() => Plan(text, Loader with { GroundHeight = -9.1 }));
        Assert.Equal(9, Plan(text, Loader with { GroundHeight = -12 }).Sample(999).PositionNed.Z, 1e-9);
        Assert.Equal(9, Plan(text, Loader with { ScenePath = quarry }).Sample(999).PositionNed.Z, 1e-9);
    }

    [Fact]
    public void A_payload_is_taken_down_and_the_vehicle_comes_back_up()
    {
        Scene scene = Loader.ParseScene(Aloft + Row(2, 94, 1, 0, 50, first: 4), "m.waypoints");

        AssertEndsWith(scene, new(North, 0, -6), new(North, 0, -2), new(North, 0, -6));
        Assert.Contains("releases nothing", Assert.Single(warnings));
    }

    [Fact]
    public void A_jump_to_a_tag_is_taken() => AssertEndsWith(
        Loader.ParseScene(
            Aloft + Row(2, 600, 0, 0, 0, first: 7) + Row(3, 16, 1, 0, 6) + Row(4, 16, 2, 0, 6)
                + Row(5, 601, 0, 0, 0, first: 7, second: 1),
            "m.waypoints"),
        new(2 * North, 0, -6), new(North, 0, -6), new(2 * North, 0, -6));

    [Fact]
    public void A_newer_version_of_the_mission_inside_a_plan_is_refused() => Assert.Contains(
        "only up to version 2",
        Assert.Throws<InputException>(() =>
            Loader.ParseScene(Qgc([Item(22, 0, 0, 5)]).Replace("\"hoverSpeed\"", "\"version\": 3, \"hoverSpeed\""), "m.plan"))
            .Message);

    [Theory]
    [InlineData("<LineString>@<coordinates>30,0,5\n\t30.0001, 0, 5 30.0001,0.0002,8</coordinates></LineString>")]
    [InlineData("<LineString><coordinates>30,0,0 30,0,5 30.0001,0,5</coordinates>@</LineString>"
        + "<LineString>@<coordinates>30.0001,0,5 30.0001,0.0002,8</coordinates></LineString>")]
    [InlineData("<gx:Track>@<gx:coord>30 0 5</gx:coord><gx:coord>30.0001 0 5</gx:coord>"
        + "<gx:coord>30.0001 0.0002 8</gx:coord></gx:Track>")]
    [InlineData("<Point>@<coordinates>30,0,5</coordinates></Point><Point>@<coordinates>30.0001,0,5</coordinates></Point>"
        + "<Point>@<coordinates>30.0001,0.0002,8</coordinates></Point>")]
    public void A_route_in_KML_starts_below_its_first_point(string route)
    {
        Scene scene = Loader.ParseScene(Kml(route, "relativeToGround"), "route.xml");

        Assert.Equal((0, 30), (scene.Origin!.LatitudeDeg, scene.Origin.LongitudeDeg));
        AssertEndsWith(scene, new(0, 0, -1.5), new(0, 0, -5), new(0, East, -5), new(2 * North, East, -8));
    }

    [Fact]
    public void Heights_in_KML_are_never_guessed()
    {
        const string Line = "<LineString>@<coordinates>30,0,205 30.0001,0,207</coordinates></LineString>";
        string Refusal(string text) => Record.Exception(() => Loader.ParseScene(text, "a.kml"))!.Message;

        Assert.Contains("lies on the ground", Refusal(Kml(Line, "clampToGround")));
        Assert.Contains("--home-altitude", Refusal(Kml(Line, "absolute")));
        Assert.Contains("Keep only one route", Refusal(Kml(Line + Line, "absolute")));
        AssertEndsWith(
            (Loader with { Missions = new() { HomeAltitude = 200 } }).ParseScene(Kml(Line, "absolute"), "a.kml"),
            new Vec3(0, East, -7));
    }

    private static string Kml(string route, string mode) => $"""
        <?xml version="1.0" encoding="UTF-8"?>
        <kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2">
        <Placemark>{route.Replace("@", $"<altitudeMode>{mode}</altitudeMode>")}</Placemark></kml>
        """;

    /// <summary>A place that is only repeated counts once.</summary>
    private static void AssertEndsWith(Scene scene, params Vec3[] places)
    {
        Vec3[] all = [.. scene.Waypoints.Select(waypoint => waypoint.Region.Min)];
        Assert.Equal(
            places,
            all.Where((place, i) => i == 0 || place.DistanceTo(all[i - 1]) > 1e-6).TakeLast(places.Length),
            (a, b) => a.DistanceTo(b) < 0.005);
    }

    private Trajectory Plan(string text, PlanLoader? loader = null)
    {
        LoadedPlan loaded = (loader ?? Loader).Parse(text, "m.waypoints", TestContext.Current.CancellationToken);
        loaded.AssertFlyable(8);
        Assert.InRange(loaded.Plan.Dense(8).Max(point => Math.Abs(point.YawRate)), 0, 0.8 + 1e-6);
        return loaded.Plan;
    }
}
