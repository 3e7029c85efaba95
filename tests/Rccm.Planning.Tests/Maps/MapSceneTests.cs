using Rccm.Formats;
using Rccm.Fuzz;
using Rccm.Planning.Checking;
using Rccm.Planning.Geometry;
using Rccm.Planning.Imports;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Tests.Maps;

public sealed class MapSceneTests : Site
{
    private const string Flight = "start = [0, 0, 2]\ngoal = [8, 0, 2]\n";
    private const string Straight = "duration,x^0,x^1,y^0,z^0\n8,0,1,0,2\n";

    [Theory]
    [InlineData("", "", 1, -2, -3)]
    [InlineData("frame = 'enu'", "", 2, 1, -3)]
    [InlineData("frame = 'ned'", "frame = 'enu'\nposition = [10, 0, -1]", 12, 1, -4)]
    [InlineData("", "yaw_deg = 90", -2, -1, -3)]
    [InlineData("frame = 'ned'", "yaw_deg = 90", -2, 1, 3)]
    [InlineData("", "roll_deg = 90", 1, 3, -2)]
    [InlineData("", "pitch_deg = 90\nyaw_deg = 90", -2, -3, 1)]
    [InlineData("", "anchor = [1, 0, 1]\nscale = [1, 2, 0.5]\nyaw_deg = -90\nposition = [0, 5, 0]", 4, -5, -1)]
    public void A_map_is_placed_as_its_scene_says(string above, string keys, double north, double east, double down)
    {
        Folder.Write("a.xyz", "1 2 3");

        Scene scene = SceneOf($"{above}\n[[map]]\nfile = 'a.xyz'\nradius = 0.25\n{keys}");

        Assert.Equal(-0.25, Distance(scene, north, east, down), 1e-12);
    }

    [Fact]
    public void A_survey_in_feet_is_read_once_it_is_scaled_and_its_axes_are_named()
    {
        File.WriteAllBytes(Folder.PathOf("a.las"), MapSamples.Las(4, 1024, 1, 3076, 9002));

        Assert.Equal(0, Distance(SceneOf("[[map]]\nfile = 'a.las'\nframe = 'enu'\nscale = 0.3048"), 0, -0.9144, -0.9144), 1e-12);
    }

    [Theory]
    [InlineData("file = 'b.xyz'", "line 2: 'map.file' names no file")]
    [InlineData("file = 'a.xyz'\nraduis = 1", "'radius'")]
    [InlineData("file = 'a.xyz'\nheight = 1", "'map.height' does not apply to a list of points")]
    [InlineData("file = 'scene.toml'", "is not a map")]
    public void A_wrong_table_is_refused_with_its_cause(string keys, string cause)
    {
        Folder.Write("a.xyz", "1 2 3");
        Folder.Write("scene.toml", Flight);

        Assert.Contains(cause, Assert.Throws<InputException>(() => SceneOf($"[[map]]\n{keys}")).Message);
    }

    [Fact]
    public void A_bare_map_is_in_the_frame_that_is_asked_for_and_a_doubt_is_asked_about()
    {
        string map = Folder.Write("a.xyz", "4 0 2");

        Assert.Contains("from map 'a.xyz'", Judge(Load("a.csv", Straight, map, WorldFrame.Enu))!.Words);
        Assert.Contains(
            "--frame enu", Assert.Throws<InputException>(() => Load("a.toml", "frame = 'enu'\n" + Flight, map)).Message);
        Assert.Contains("as --scene", Assert.Throws<InputException>(() => Load("a.obj", "v 1 2 3")).Message);
    }

    [Fact]
    public void A_plan_goes_round_several_maps_and_no_gap_is_warned_of()
    {
        Folder.Write("wall.xyz", Wall(0.1, (y, _) => Math.Abs(y) < 2));
        Folder.Write("sail.obj", "v 6 -4 0\nv 6 4 0\nv 6 0 9\nf 1 2 3");

        LoadedPlan loaded = Load("a.toml", Flight + "[[map]]\nfile = 'wall.xyz'\n[[map]]\nfile = 'sail.obj'");

        loaded.AssertFlyable();
        Assert.InRange(loaded.Plan.Dense().Max(point => Math.Abs(point.PositionNed.Y)), 2.2, 5);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_plan_finds_the_only_window_and_names_it_as_a_gap()
    {
        string wall = Folder.Write("wall.xyz", Wall(0.1, (y, z) => Math.Abs(y - 3) > 0.55 || Math.Abs(z - 4) > 0.55));

        Load("a.toml", Flight + "bounds = { min = [-1, -5, 0], max = [9, 5, 6] }", wall).AssertFlyable();

        Assert.Matches(@"flies through a gap in map 'wall.xyz' at \[4, (2\.[6-9]|3)", Assert.Single(Warnings));
    }

    [Fact]
    public void A_wide_gate_does_not_hide_a_narrow_window_behind_it()
    {
        string Holed(double x, double half) => Wall(0.1, (y, z) => Math.Abs(y) > half || Math.Abs(z - 2) > half, x);

        Load("a.csv", "duration,x^0,x^1,y^0,z^0\n8,0,4,0,2\n", Folder.Write("walls.xyz", Holed(4, 1.5) + Holed(28, 0.6)));

        Assert.Contains("at [28, ", Assert.Single(Warnings));
    }

    [Fact]
    public void A_fence_is_no_mission() => Assert.Contains("give it as --scene", Assert.Throws<InputException>(() =>
        Load("a.waypoints", "QGC WPL 110\n0 0 0 5003 50 0 0 0 52.1 5.1 0 1\n")).Message);

    [Theory]
    [InlineData(1, 0, 0.5, "flies through a gap")]
    [InlineData(1, 0, 7, "are 1.00 m or more apart")]
    [InlineData(0.3, 0, 7, null)]
    [InlineData(1, 0.5, 7, null)]
    public void Gaps_that_a_plan_fits_are_warned_of_until_a_radius_closes_them(
        double spacing, double radius, double y, string? words)
    {
        Folder.Write("wall.xyz", Wall(spacing, (_, _) => true));
        string scene = Folder.Write("a.toml", $"[[map]]\nfile = 'wall.xyz'\nradius = {radius}");

        Assert.Null(Judge(Load("a.csv", $"duration,x^0,x^1,y^0,z^0\n8,0,1,{y},2.5\n", scene)));
        Assert.Equal(words is null ? [] : [true], Warnings.Select(each => each.Contains(words ?? "?")));
    }

    [Fact]
    public void The_rows_of_a_scanner_are_gaps_and_a_corridor_is_none()
    {
        IEnumerable<string> tunnel =
            from i in Enumerable.Range(-20, 120)
            from point in Space.Ring(new Vec3(i / 10.0, 0, 2), Space.Axes[0], 1.2, 60)
            select $"{point.X} {point.Y} {point.Z}";

        Load("a.csv", Straight, Folder.Write("tunnel.xyz", string.Join('\n', tunnel)));
        Assert.Empty(Warnings);
        Load("a.csv", Straight, Folder.Write("rows.xyz", Wall(0.125, (_, z) => z % 1 == 0.5)));
        Assert.Contains("flies through a gap", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("v 2000 0 0\nv 2000 1000 0\nv 2000 0 3000\nf 1 2 3", "is at [2000, 0, 2]. Check its units")]
    [InlineData("v -30 -30 -9\nv 60 -30 -9\nv -30 60 -9\nv 0 0 40\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4", "starts inside")]
    [InlineData("v -30 -30 -9\nv 60 -30 -9\nv -30 60 -9\nv 0 0 40\nf 1 2 3\nf 1 4 2\nf 2 4 3\nf 3 4 1", null)]
    [InlineData("v 1 2 3\nv 1 nan 3\nv nan nan nan", "are left out, 1 in all")]
    [InlineData("v 0 4 0\nv 4 4 0\nv 4 5 4\nv 0 4 4\nf 1 2 3 4", "bent, by up to 0.49 m")]
    [InlineData("v 0 4 0\nv 4 4 0\nv 4 5 4\nv 0 5 4\nf 1 2 3 4", null)]
    [InlineData("# Blender 4.2\nv 1 2 3", "with y up")]
    public void A_mesh_that_may_not_be_what_was_meant_is_warned_of(string mesh, string? words)
    {
        Load("a.csv", Straight, Folder.Write("a.obj", mesh));

        Assert.Equal(words is null ? [] : [true], Warnings.Select(each => each.Contains(words ?? "?")));
    }

    [Fact]
    public void A_maps_ground_is_kept_clear_of_but_may_be_stood_on()
    {
        string ground = Folder.Write("ground.obj", "v -9 -9 0.1\nv 30 -9 0.1\nv -9 30 0.1\nf 1 2 3");

        LoadedPlan loaded = Load("a.toml", Flight, ground);

        Assert.Empty(PlanCheck.Warnings(loaded.Plan, loaded.Problem));
        Assert.Empty(loaded.Problem.Scene.Solids);
        Assert.NotNull(Judge(Load("a.csv", "duration,x^0,y^0,z^0\n1,0,0,0.2\n", ground)));
    }

    [Fact]
    public void A_large_map_is_drawn_in_few_points_that_cover_what_is_near_the_flight()
    {
        List<Dot> dots =
            [.. Enumerable.Range(0, 100_000).Select(i => new Dot(new Aabb(new(-9, -9, -5), new(27, 9, 0)).At(Space.Halton(i))))];
        var scene = new Scene("") { Solids = [new Cluster<Dot>("", dots, 0)] };

        double[][] drawn = Assert.Single(scene.Meshes(Given.Northward(1, 0))).VerticesNed;

        Assert.InRange(drawn.Length, 5000, 15_000);
        Assert.InRange(drawn.Max(point => point[0]), 9.9, 10);
        Assert.InRange(drawn.Count(point => point[1] > 0) / (double)drawn.Length, 0.45, 0.55);
    }

    private static PlanFailure? Judge(LoadedPlan loaded) => PlanCheck.JudgeClearance(loaded.Plan, loaded.Problem);

    /// <summary>At x = 4, 10 m wide and 6 m high.</summary>
    private static string Wall(double spacing, Func<double, double, bool> hasPoint, double x = 4) => string.Concat(
        from y in Enumerable.Range(0, (int)(10 / spacing) + 1).Select(i => (i * spacing) - 5)
        from z in Enumerable.Range(0, (int)(6 / spacing) + 1).Select(i => i * spacing)
        where hasPoint(y, z)
        select $"{x} {y} {z}\n");
}
