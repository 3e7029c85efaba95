using System.Text;
using Rccm.Formats;
using Rccm.Fuzz;
using Rccm.Planning.Checking;
using Rccm.Planning.Imports;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Tests.Maps;

/// <summary>Footprints and fences. At their latitude, 0.001° is 111.27 m north or 68.52 m east.</summary>
public sealed class EarthMapTests : Site
{
    private const string Origin = "origin = { latitude_deg = 52.1, longitude_deg = 5.1 }\n";
    private const string Ring = "[[[5.0999, 52.1002], [5.1001, 52.1002], [5.1001, 52.1003], [5.0999, 52.1003]]]";

    [Theory]
    [InlineData(125, 120, -20, 8)]
    [InlineData(125, 120, -1, 2)]
    [InlineData(100, 100, -5, 11.27)]
    [InlineData(135.52, 86, -5, 2)]
    [InlineData(0, -70.52, -9000, 2)]
    [InlineData(-108.27, -30, 50, 3)]
    public void A_footprint_is_solid_between_its_heights_and_open_in_its_courtyard(
        double north, double east, double down, double distance) =>
        Assert.Equal(distance, Distance(Read("site.geojson", Sample("site.geojson")), north, east, down), 0.02);

    [Theory]
    [InlineData("\"HEIGHT\": 7.5, \"name\": 1, \"Name\": 2", 7.5)]
    [InlineData("\"height\": \"50 ft\"", 15.24)]
    [InlineData("\"height\": \"7,5\", \"render_height\": 9", 9)]
    [InlineData("\"height\": -1", 30)]
    [InlineData("\"height\": \"12;15\"", 30)]
    [InlineData("\"building:levels\": 3", 30)]
    public void A_height_is_read_as_data_sets_write_it_and_is_never_guessed(string properties, double height)
    {
        Folder.Write("a.geojson", Building(properties));

        Assert.Equal(50 - height, Distance(SceneOf(Origin + "[[map]]\nfile = 'a.geojson'\nheight = 30"), 27, 0, -50), 1e-9);
    }

    [Fact]
    public void A_mission_goes_round_a_footprint_that_has_no_height()
    {
        LoadedPlan loaded = Load("a.waypoints", Mission(52.1005), Folder.Write("a.geojson", Building("")));

        loaded.AssertFlyable();
        Assert.InRange(loaded.Plan.Dense().Max(point => Math.Abs(point.PositionNed.Y)), 6.85, 10);
        Assert.Contains(Warnings, each => each.Contains("feature 1 has no 'height'"));
    }

    [Fact]
    public void A_plan_that_never_leaves_a_building_does_not_close()
    {
        Folder.Write("a.geojson", Building("\"height\": 20"));
        string scene = Folder.Write("a.toml", Origin + "[[map]]\nfile = 'a.geojson'\nname = 'town'");

        LoadedPlan loaded = Load("a.csv", "duration,x^0,y^0,z^0\n1,26,2,9\n", scene);

        Assert.Contains("from map 'town'", PlanCheck.JudgeClearance(loaded.Plan, loaded.Problem)!.Words);
    }

    [Theory]
    [InlineData("fence.txt")]
    [InlineData("fence.waypoints")]
    public void A_fence_file_is_a_geofence_for_a_mission(string name)
    {
        string fence = Folder.Write(name, Sample(name));

        LoadedPlan inside = Load("a.waypoints", Mission(52.1005), fence);

        inside.AssertFlyable();
        Assert.Equal(name == "fence.waypoints", inside.Plan.Dense().Max(point => Math.Abs(point.PositionNed.Y)) > 5);
        Assert.Contains(
            "wrong side of the geofence",
            Assert.Throws<RefusalException>(() => Load("a.waypoints", Mission(52.1021), fence)).Message);
    }

    [Fact]
    public void A_fence_has_no_top_and_its_home_places_a_plan_that_has_none()
    {
        string fence = Folder.Write("fence.waypoints", Sample("fence.waypoints"));

        LoadedPlan loaded = Load("a.csv", "duration,x^0,x^1,y^0,z^0\n200,0,-1,0,5000\n", fence);

        Assert.Equal(111.27 - loaded.Problem.Inflation, PlanCheck.JudgeClearance(loaded.Plan, loaded.Problem)!.Time, 0.01);
    }

    [Fact]
    public void The_return_point_is_no_corner() => Assert.All<Scene>(
        [Read("a.txt", Sample("fence.txt")), Read("a.poly", "#saved by Mission Planner\n52.099 5.099\n52.102 5.1\n52.099 5.101")],
        scene => Assert.Equal(3, Assert.Single(scene.Fences).Corners.Count));

    [Theory]
    [InlineData("a.geojson", "{\"type\": \"Point\", \"coordinates\": [52.1, 5.1]}", "seem to be swapped")]
    [InlineData("a.geojson", "{\"type\": \"Point\", \"coordinates\": [643000, 5774000]}", "degrees of WGS 84")]
    [InlineData("a.geojson", "{\"type\": \"Point\", \"crs\": \"EPSG:28992\", \"coordinates\": [5.1, 52.1]}", "'crs' is not")]
    [InlineData("a.geojson", "{\"type\": \"Polygon\", \"coordinates\": [5.1, 52.1]}", "feature 1 is not as GeoJSON has it")]
    [InlineData("a.geojson", "{\"type\": \"FeatureCollection\", \"features\": []}", "the map is empty")]
    [InlineData("a.txt", "52.1 5.1\n52.099 5.099\n52.102 5.1\n52.099 5.101", "the first corner again")]
    [InlineData("a.txt", "QGC WPL 110\n0 0 0 5002 4 0 0 0 52.1 5.1 0 1", "a polygon of 4 corners, but has 1")]
    public void What_cannot_be_placed_is_refused_with_its_cause(string name, string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(name, text)).Message);

    [Fact]
    public void A_plan_with_no_place_on_the_Earth_is_asked_for_one() => Assert.Contains(
        "'origin = {",
        Assert.Throws<InputException>(() =>
            Load("a.toml", "start = [0, 0, 1]\ngoal = [1, 0, 1]", Folder.Write("a.json", Building("")))).Message);

    private static string Sample(string name) =>
        Encoding.UTF8.GetString(MapSamples.OnEarth.Single(each => each.Name == name).Bytes);

    private static string Building(string properties) =>
        $$"""{"type": "Feature", "properties": { {{properties}} }, "geometry": {"type": "Polygon", "coordinates": {{Ring}} } }""";

    private static string Mission(double latitude) =>
        $"QGC WPL 110\n0 1 0 16 0 0 0 0 52.1 5.1 9 1\n1 0 3 22 0 0 0 0 0 0 10 1\n2 0 3 16 0 0 0 0 {latitude} 5.1 10 1\n";
}
