using System.Text;
using Rccm.Formats;
using Rccm.Fuzz;
using Rccm.Planning.Geometry;
using Rccm.Planning.Maps;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Tests.Maps;

public sealed class MapFormatTests : Site
{
    private const string PlyVertices =
        "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n";
    private const string Square = "end_header\n0 0 0\n4 0 0\n0 4 0\n4 4 0\n";

    private static readonly Vec3[] Corners = [.. MapSamples.Corners.Select(c => new Vec3(c[0], c[1], c[2]))];

    public static TheoryData<string> Clouds => [.. MapSamples.Clouds.Select(each => each.Name)];

    public static TheoryData<string> Meshes => [.. MapSamples.Meshes.Select(each => each.Name)];

    /// <summary>All that state their size, or mark their end.</summary>
    public static TheoryData<string> Counted =>
        [.. MapSamples.All.Select(each => each.Name).Except(["cloud.xyz", "cloud.csv", "mesh.obj", "fence.waypoints"])];

    [Theory]
    [MemberData(nameof(Clouds))]
    public void A_cloud_gives_its_points(string name) => Assert.All(Saved(name), bytes => AssertCorners(Read(name, bytes)));

    [Theory]
    [MemberData(nameof(Meshes))]
    public void A_mesh_gives_its_triangles(string name) => Assert.All(Saved(name), bytes =>
    {
        Assert.Equal(new Triangle(Corners[0], Corners[1], Corners[2]), Assert.Single(Pieces<Triangle>(Read(name, bytes))));
        Assert.Empty(Pieces<Dot>(Read(name, bytes)));
    });

    [Fact]
    public void A_map_is_known_by_its_content_where_its_name_says_nothing() => Assert.All(MapSamples.All, sample =>
        Assert.Equal(Distance(Read(sample.Name, sample.Bytes), 1, 2, 3), Distance(Read("download", sample.Bytes), 1, 2, 3)));

    [Theory]
    [InlineData("start = [0, 0, 1]\nwaypoints = [\n1, 2, 3\n]")]
    [InlineData("# 1 2 3\n[[box]]\nmin = [1, 2, 3]")]
    [InlineData("QGC WPL 110\n0\t1\t0\t16\t0\t0\t0\t0\t52.1\t5.1\t9\t1\n1\t0\t3\t22\t0\t0\t0\t0\t0\t0\t5001\t1\n")]
    [InlineData("{\"fileType\": \"Plan\", \"geoFence\": {\"polygons\": []}}")]
    public void A_scene_or_a_mission_is_not_taken_for_one(string text) =>
        Assert.Null(MapFile.Recognize(Encoding.UTF8.GetBytes(text), "site.txt"));

    [Fact]
    public void A_list_of_points_is_read_as_spreadsheets_and_scanners_save_it() => Assert.All(
        [
            .. SavedAs.Tables("intensity,z,x,y\n7,0.5,2,-1\n8,0.5,2,1.25\n9,3,-3,0\n"),
            .. SavedAs.Tables("2,-1,0.5\n2,1.25,0.5\n-3,0,3\n").Where(text => text[0] != '#'),
            "//X Y Z R\n3\n2 -1 0.5 1\n2 1.25 0.5 1\n1\n-3 0 3 1\n",
            "# x y z\n2 -1 0,5\n2 1,25 0,5\n-3 0 3\n",
            "name,x,y,z\n\"a, b\",2,-1,0.5\n,2,1.25,0.5\nc,-3,0,3\n",
            "X [m],Y [m],Z (m)\n2,-1,0.5\n2,1.25,0.5\n-3,0,3\n",
            "name x y z\na 2 -1 0.5\nb 2 1.25 0.5\nc -3 0 3\n",
        ],
        text => AssertCorners(Read("cloud.txt", text)));

    [Theory]
    [MemberData(nameof(Counted))]
    public void A_file_that_is_cut_short_is_refused(string name)
    {
        MapSample sample = MapSamples.All.Single(each => each.Name == name);

        // The last word of a text may lose its end unseen.
        int longest =
            sample.IsText ? sample.Bytes.AsSpan().LastIndexOfAny(" \t"u8) - 1 : sample.Bytes.Length;
        Assert.All(Enumerable.Range(0, longest), length => Assert.Throws<InputException>(() =>
            MapFile.Recognize(sample.Bytes, name)!.Kind is var kind
                ? new MapFile(name, sample.Bytes[..length], kind).ToScene(null, default, Home)
                : null));
    }

    [Theory]
    [InlineData("a.obj", "", "the map is empty")]
    [InlineData("a.obj", "v 0 0 0\nf 1 2 3", "face 1 names a vertex that is not among the file's 1")]
    [InlineData("a.obj", "v 0 0 0\nv 1 0 0\nv 0 nan 0\nf 1 2 3", "not a finite number")]
    [InlineData("a.obj", "v 0 0 0\nsurf 0 1 0 1 1", "line 2: rccm reads neither free-form")]
    [InlineData("a.xyz", "1 2 3\n1 2.O 3", "line 2: '2.O' is not a number")]
    [InlineData("a.xyz", "1.O 2 3\n1 2 3", "line 1: '1.O' is not a number")]
    [InlineData("a.xyz", "1,2,3\n1,5,2,3", "line 2: the line has 4 numbers")]
    [InlineData("a.csv", "x,y,z\n1,5,2,3", "line 2: the line has 4 numbers")]
    [InlineData("a.xyz", "665187.5 5648349.9 241.8", "as 'anchor'")]
    [InlineData("a.csv", "lat,lon,alt\n52.1,5.1,9", "not latitude and longitude")]
    [InlineData("a.csv", "1,5,5,2\n2,6,5,2\n3,7,5,2", "counts the lines")]
    [InlineData("a.csv", "x,y,z\n#DIV/0!,0,1\n1,2,3", "line 2: '#DIV/0!' is not a number")]
    [InlineData("a.xyz", "1 2 3\n#N/A 2 3", "line 2: '#N/A' is not a number")]
    [InlineData("a.csv", "x_cm,y_cm,z_cm\n0,0,100", "'x_cm' is not in metres")]
    [InlineData("a.csv", "t,x,y,z\n0,0,0,1", "this is a path")]
    [InlineData("a.ply", PlyVertices + Square + "1 1 1\n", "more than its header states")]
    [InlineData("a.ply", "ply\nformat ascii 1.0\nelement vertex 20000001\nend_header\n", "over the limit of 20,000,000 points")]
    [InlineData("a.ply", PlyVertices + "element face 5000001\nend_header\n", "5,000,000 triangles")]
    [InlineData("a.pcd", "FIELDS x y z\nPOINTS 99999999999\nDATA binary\n", "over the limit")]
    [InlineData("a.pcd", "FIELDS x y z\nPOINTS 1\nDATA ascii\n1 2 3\n4 5 6", "states 1 points, but the file holds 2")]
    [InlineData("a.bt", "# Octomap OcTree file\nid OcTree", "with convert_octree")]
    [InlineData("a.ply", "version https://git-lfs.github.com/spec/v1\n", "`git lfs pull`")]
    [InlineData("a.kml", "<kml>\n5.1,52.1,9 5.2,52.1,9", "read only as a route")]
    [InlineData("scan", "ASTM-E57", "a scanner's point cloud, which is not read here. Convert it to LAS")]
    public void What_could_be_misread_is_refused_with_its_cause(string name, string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(name, text)).Message);

    [Theory]
    [InlineData("scan.LAZ", "Convert it to LAS")]
    [InlineData("hall.glb", "a glTF model")]
    [InlineData("site.shp", "Convert it to GeoJSON")]
    public void A_kind_that_is_not_read_is_named_with_what_to_convert_it_to(string name, string words) => Assert.Contains(
        words, Assert.Throws<InputException>(() => Load("a.toml", "", Folder.Write(name, "?"))).Message);

    [Fact]
    public void A_file_over_the_limit_is_refused_unread()
    {
        using (FileStream sparse = File.Create(Folder.PathOf("huge.las")))
        {
            sparse.SetLength(MapFile.SizeLimit + 1);
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("1024 MB", Assert.Throws<InputException>(() => MapFile.ReadBytes(Folder.PathOf("huge.las"))).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Theory]
    [InlineData(1024, 2, "in degrees")]
    [InlineData(1024, 1, "x is east")]
    [InlineData(3076, 9003, "in feet")]
    public void A_survey_is_not_read_in_other_units_or_axes_than_it_states(ushort key, ushort value, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read("a.las", MapSamples.Las(2, key, value))).Message);

    [Fact]
    public void An_octree_gives_its_occupied_cells() => Assert.Equal(
        new Aabb(new(0.5, -0.5, 0), new(1, 0, 0.5)), Assert.Single(Pieces<Cell>(Read("a.bt", MapSamples.OctoMap.Bytes))).Hull);

    [Fact]
    public void A_face_that_is_not_convex_keeps_its_doorway()
    {
        const string Corners = "v 0 0 0\nv 0 2 0\nv 0 2 2\nv 0 4 2\nv 0 4 0\nv 0 6 0\nv 0 6 3\nv 0 0 3\n";
        Scene scene = Read("a.obj", Corners + "f 1 2 3 4 5 6 7 8");

        Assert.Equal(1, Distance(scene, 0, 3, 0.7), 1e-12);
        Assert.Equal(14, Pieces<Triangle>(scene).Sum(each => each.Normal.Length / 2), 1e-12);
    }

    [Fact]
    public void A_face_that_reaches_its_window_by_a_slit_keeps_the_window()
    {
        const string Corners = "v 0 0 0\nv 0 6 0\nv 0 6 4\nv 0 0 4\nv 0 2 1\nv 0 2 3\nv 0 4 3\nv 0 4 1\n";
        Scene scene = Read("a.obj", Corners + "f 2 3 4 1 5 6 7 8 5 1");

        Assert.Equal(1, Distance(scene, 0, 3, 2), 1e-12);
        Assert.Equal(20, Pieces<Triangle>(scene).Sum(each => each.Normal.Length / 2), 1e-12);
    }

    [Theory]
    [InlineData("a.obj", "v 0 0 0\nv 4 0 0\nv 4 4 0\nv 0 9 0\nl 1 2 3", 1.5)]
    [InlineData("a.obj", "v 0 0 0\nv 4 0 0\nv 0 1 0\nv 2.5 3 1\nf 1 2 3", 1)]
    [InlineData("a.ply", PlyVertices + "element edge 1\nproperty int vertex1\nproperty int vertex2\n" + Square + "2 3", 1)]
    [InlineData(
        "a.ply", PlyVertices + "element tristrips 1\nproperty list int int vertex_indices\n" + Square + "5 0 1 2 3 -1", 0)]
    public void Wires_strips_and_loose_vertices_are_obstacles_too(string name, string text, double distance) =>
        Assert.Equal(distance, Distance(Read(name, text), 2.5, 3, 0), 1e-12);

    private static IEnumerable<byte[]> Saved(string name) => MapSamples.All.Single(each => each.Name == name) switch
    {
        { IsText: true } text => SavedAs.Encodings(Encoding.UTF8.GetString(text.Bytes)),
        var binary => [binary.Bytes],
    };

    private static void AssertCorners(Scene scene) => Assert.Equal(
        Corners.OrderBy(corner => corner.Y), Pieces<Dot>(scene).Select(dot => dot.At).OrderBy(point => point.Y),
        (a, b) => a.DistanceTo(b) < 1e-12);
}
