using Rccm.Formats;
using Rccm.Formats.Plans;
using Rccm.Planning.Checking;
using Rccm.Planning.Geometry;
using Rccm.Planning.Imports;
using Rccm.Planning.Missions;
using Rccm.Planning.Scenes;
using static Rccm.Planning.Tests.Written;

namespace Rccm.Planning.Tests;

public class MissionTests
{
    private readonly List<string> warnings = [];

    private PlanLoader Loader => Given.Loader with { Warn = warnings.Add };

    [Theory]
    [InlineData(45, 7, 45.01, 7, 1111.32, 0)]
    [InlineData(60, 7, 60, 7.01, 0.042, 558.00)]
    [InlineData(0, 179.999, 0, -179.999, 0, 222.64)]
    public void Degrees_become_the_metres_of_the_WGS_84_tables(
        double lat0, double lon0, double lat, double lon, double north, double east) =>
        Assert.InRange(
            new TangentPlane(new EarthOrigin(lat0, lon0)).Locate(lat, lon)!.Value.DistanceTo(new Vec3(north, east, 0)), 0, 0.01);

    [Fact]
    public void Take_off_waypoints_and_return_are_flown_near_their_straight_legs()
    {
        LoadedPlan loaded =
            Plan(Qgc([Item(22, 0, 0, 20), Item(16, 10, 0, 20), Item(16, 10, 8, 30, first: 3), Item(20, 0, 0, 0)]));
        Vec3[] route = [new(0, 0, -0.5), new(0, 0, -20), new(10 * North, 0, -20), new(10 * North, 8 * East, -30),
            new(0, 0, -30), new(0, 0, -0.5)];

        loaded.AssertFlyable();
        Assert.Equal(loaded.Plan.PieceCount, route.Aggregate(0, (knot, place) => loaded.Plan.KnotAt(place, knot, 0.002)));
        Assert.Equal(3, loaded.Plan.Piece(loaded.Plan.KnotAt(route[3], 0, 0.002)).Duration);
        Assert.All(loaded.Plan.Dense(), point =>
        {
            Assert.InRange(
                route.Zip(route[1..], (a, b) => point.PositionNed.DistanceTo(point.PositionNed.NearestOn(a, b))).Min(), 0, 1.5);
            Assert.InRange(point.VelocityNed.Z, -3, 1.5);
            Assert.InRange(point.VelocityNed.Length, 0, 5);
        });
        Assert.Empty(warnings);
    }

    [Fact]
    public void The_origin_is_kept_in_the_plans_file_however_that_is_saved()
    {
        string text = PlanFile.Serialize(Plan(Qgc([Item(22, 0, 0, 3)])).Plan);

        Assert.StartsWith("duration,x^0,", text);
        Assert.All(SavedAs.Tables(text), saved => Assert.Equal(30, PlanFile.Parse(saved, "plan.csv").Origin!.LongitudeDeg));
    }

    [Fact]
    public void The_plan_goes_round_the_bay_of_a_geofence_and_round_a_zone_to_keep_out_of()
    {
        // An L, with a circle across its first arm.
        string fence = $$"""
            "polygons": [{ "inclusion": true, "polygon": [
                {{Place(-1, -1)}}, {{Place(11, -1)}}, {{Place(11, 11)}}, {{Place(9, 11)}}, {{Place(9, 1)}}, {{Place(-1, 1)}}] }],
            "circles": [{ "inclusion": false, "circle": { "center": {{Place(5, 0.5)}}, "radius": 12 } }]
            """;

        LoadedPlan loaded = Plan(Qgc([Item(22, 0, 0, 10), Item(16, 10, 10, 10)], fence));

        loaded.AssertFlyable();
        Assert.All(loaded.Plan.Dense().Select(point => point.PositionNed), p =>
        {
            Assert.True(p.X > 9 * North || Math.Abs(p.Y) < East);
            Assert.True(double.Hypot(p.X - (5 * North), p.Y - (0.5 * East)) > 12 + loaded.Problem.Tube);
            Assert.InRange(-p.Z, 0.49, 12);
        });
        Assert.Contains("geofence polygon 1", PlanCheck.Judge(Plan(Qgc([Item(16, 10, 10, 10)])).Plan, loaded.Problem)!.Words);
        Assert.Contains("wrong side of geofence polygon 1",
            Assert.Throws<RefusalException>(() => Plan(Qgc([Item(16, 5, 5, 10)], fence))).Message);
    }

    [Fact]
    public void A_scene_that_is_planned_inside_a_geofence_is_tied_to_its_place_and_a_local_plan_is_warned_of()
    {
        using var scratch = new Scratch();
        string fence = $$""" "circles": [{ "inclusion": true, "circle": { "center": {{Place(1, 1)}}, "radius": 50 } }]""";
        PlanLoader fenced = Loader with { ScenePath = scratch.Write("m.plan", Qgc([Item(22, 0, 0, 10)], fence)) };

        LoadedPlan loaded = Given.Planned("start = [0, 0, 2]\ngoal = [1, 0, 2]", fenced);

        Assert.Equal(30, loaded.Plan.Origin?.LongitudeDeg);
        Assert.Empty(PlanCheck.Warnings(loaded.Plan, loaded.Problem));
        Assert.Contains("no latitude and longitude", Assert.Single(PlanCheck.Warnings(Given.Northward(1, 0), loaded.Problem)));
    }

    [Fact]
    public void A_mission_with_no_home_says_which_place_stands_for_it()
    {
        Loader.ParseScene("QGC WPL 110\n" + Row(0, 16, 0, 0, 0) + Row(1, 16, 1, 1, 10) + Row(2, 20, 0, 0, 0), "m.waypoints");

        Assert.Contains("gives no home, so the plan starts above item 1 on line 3", Assert.Single(warnings));
    }

    [Fact]
    public void Jumps_speeds_and_yaw_are_followed_and_all_else_is_named()
    {
        Scene scene = Loader.ParseScene(
            Home + Row(1, 22, 0, 0, 10) + Row(2, 16, 1, 0, 10, fourth: 90) + Row(3, 178, 0, 0, 0, first: 1, second: 2)
                + Row(4, 16, 2, 0, 0)
            + Row(5, 183, 0, 0, 0) + Row(6, 177, 0, 0, 0, first: 2, second: 1) + Row(7, 31010, 0, 0, 0)
            + Row(8, 21, 0, 0, 0) + Row(9, 16, 3, 0, 10),
            "m.waypoints");

        Assert.Equal([0, 0, 0, 1, 2, 1, 2, 2, 2], scene.Waypoints.Select(each => Math.Round(each.Region.Min.X / North)));
        Assert.Equal((Math.PI / 2, null, 2, -10),
            (scene.Waypoints[3].Yaw, scene.Waypoints[4].Yaw, scene.Waypoints[4].Pace.Speed, scene.Waypoints[4].Region.Min.Z));
        Assert.Equal(
            [
                "m.waypoints: item 5 on line 7 (command 183, DO_SET_SERVO) cannot be honoured, and is left out.",
                "m.waypoints: item 7 on line 9 (command 31010) cannot be honoured, and is left out.",
                "m.waypoints: item 9 on line 11 (command 16, NAV_WAYPOINT) is never reached, and is left out.",
            ],
            warnings);
    }

    [Theory]
    [InlineData(false, 100)]
    [InlineData(true, 600.5)]
    public void Absolute_heights_are_measured_from_home_unless_they_are_called_relative(bool relative, double height) =>
        Assert.Equal(
        -height,
        (Loader with { Missions = new() { RelativeHeights = relative } })
            .ParseScene(Home + Row(1, 16, 1, 0, 600.5, frame: 0), "m.waypoints").Waypoints[^1].Region.Min.Z);

    [Theory]
    [InlineData(16, 0, 0, "400.5 m below home")]
    [InlineData(16, 10, 0, "above the terrain")]
    [InlineData(16, 1, 0, "is in frame 1")]
    [InlineData(92, 3, 0, "(command 92, NAV_GUIDED_ENABLE) cannot be honoured, and the path would be wrong")]
    [InlineData(177, 3, -1, "repeats for ever")]
    public void An_item_that_would_change_the_path_is_refused_by_name(int command, int frame, double second, string cause)
    {
        string text = Home + Row(1, command, 1, 0, 100, frame, second: second);

        string message = Assert.Throws<RefusalException>(() => Loader.ParseScene(text, "m.waypoints")).Message;

        Assert.StartsWith("m.waypoints: item 1 on line 3", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void A_survey_is_flown_as_its_items_and_a_pattern_without_them_is_refused()
    {
        string survey = $$"""
            { "type": "ComplexItem", "complexItemType": "survey",
              "TransectStyleComplexItem": { "Items": [{{Item(16, 4, 0, 9)}}] } }
            """;
        const string Scan = """{ "type": "ComplexItem", "complexItemType": "StructureScan" }""";

        Assert.Equal(4 * North, Loader.ParseScene(Qgc([survey]), "m.plan").Waypoints[^1].Region.Min.X, 0.01);
        Assert.Contains(
            "'StructureScan'", Assert.Throws<RefusalException>(() => Loader.ParseScene(Qgc([Scan]), "m.plan")).Message);
    }

    [Fact]
    public void A_list_of_waypoints_is_the_same_however_it_was_saved()
    {
        string text = Home + Row(1, 16, 1.5, 2.5, 10.5);
        string[] saved =
        [
            text, text.Replace('\t', ','), text.Replace('\t', ';').Replace('.', ','), text.Replace('.', ','),
            text.Replace("\t", "  "), text.Replace("\t0\t", " \t\t0 ").Replace(" ", "\u00A0 "),
            text.ToLowerInvariant(), text.Replace('\t', ',').Replace("\n", ",\n,,\n"), "Field, 2nd try\n" + text,
        ];

        Assert.Single(saved.Select(each => Loader.ParseScene(each, "mission.txt").Waypoints[^1].Region.Min).Distinct());
    }

    [Fact]
    public void A_damaged_mission_is_read_or_refused_and_never_crashes()
    {
        string fence = $$""" "circles": [{ "inclusion": false, "circle": { "center": {{Place(5, 5)}}, "radius": 12 } }]""";
        foreach ((string name, string text) in new[]
        {
            ("m.plan", Qgc([Item(22, 0, 0, 10), Item(16, 1, 1, 10), Item(177, 0, 0, 0, first: 1), Item(20, 0, 0, 0)], fence)),
            ("m.waypoints", Home + Row(1, 22, 0, 0, 10) + Row(2, 16, 1, 0, 10)
                + Row(3, 177, 0, 0, 0, first: 2, second: 1) + Row(4, 21, 1, 1, 0)),
        })
        {
            SavedAs.Damaged(text).ForAll(500, damaged =>
                Assert.True(
                    Record.Exception(() => Loader.ParseScene(damaged, name)) is null or InputException or RefusalException));
        }
    }

    private LoadedPlan Plan(string text) => Loader.Parse(text, "m.plan", TestContext.Current.CancellationToken);
}
