using Rccm.Formats;
using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Planning.Geometry;
using Rccm.Planning.Imports;

namespace Rccm.Planning.Tests;

/// <summary>The spellings, units and frames of paths, and the files that are no path.</summary>
public sealed class PathTableTests : IDisposable
{
    private const string EnuScene = "frame = \"enu\"\nstart = [0, 0, 1]\ngoal = [3, 1, 1]\n";

    private readonly List<string> warnings = [];
    private readonly Scratch scratch = new();

    private PlanLoader Loader => Given.Loader with { Warn = warnings.Add };

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("t,x,y,z", ",", 0, 1, 1, "")]
    [InlineData("Time (s);Pos X;Pos Y;Pos Z", ";", 0, 1, 1, "")]
    [InlineData("time_ms,x_cm,y_cm,z_cm", ",", 500, 1e3, 100, "")]
    [InlineData("TimeUS\tpx [mm]\tpy [mm]\tpz [mm]", "\t", 9e6, 1e6, 1000, "")]
    [InlineData("stamp,north_ft,west_ft,up_ft", ",", 1.6e12, 1e3, 1 / 0.3048, "")]
    [InlineData("%time,field.pose.position.x,field.pose.position.y,field.pose.position.z", ",", 1.6e18, 1e9, 1, "")]
    [InlineData("Time [msec],x [m],y [m],z [m],Red,Green,Blue", ",", 0, 1e3, 1, ",255,0,0")]
    [InlineData("#timestamp, p_RS_R_x [m], p_RS_R_y [m], p_RS_R_z [m], q_RS_w []", ",", 1.4e18, 1e9, 1, ",1")]
    [InlineData("#timestamp, p_RS_R_x [m], p_RS_R_y [m], p_RS_R_z [m]", ",", 0, 1e9, 1, "")]
    [InlineData("# ground truth of x y z\n# timestamp tx ty tz qx qy qz qw", " ", 1.3e9, 1, 1, " 0 0 0 1")]
    [InlineData("# t [s]  x [m]  y [m]  z [m]", ",", 0, 1, 1, "")]
    [InlineData("", " \t", 1.3e9, 1, 1, " 0 0.6 0 0.8")]
    public void A_path_is_the_same_in_each_spelling(
        string header, string between, double start, double perSecond, double perMetre, string rest)
    {
        IEnumerable<string> rows = Enumerable.Range(0, 21).Select(i => i / 4.0).Select(t =>
            string.Join(between, start + (t * perSecond), t * t / 8 * perMetre, -t / 3 * perMetre, 2 * perMetre) + rest);

        Trajectory plan = Read(string.Join('\n', rows.Prepend(header))).Plan;

        Assert.Equal(5, plan.Duration, 1e-5);
        Assert.InRange(plan.Sample(3).PositionNed.DistanceTo(Given.Nwu(9 / 8.0, -1, 2)), 0, 1e-4);
        Assert.Equal(rest.Length > 0, warnings.Any(warning => warning.Contains("not used")));
    }

    [Theory]
    [InlineData("yaw_deg", 10)]
    [InlineData("Yaw (°)", 10)]
    [InlineData("psi", 10 * Math.PI / 180)]
    public void Yaw_is_read_in_the_unit_of_its_header(string heading, double perSecond) =>
        Assert.Equal(-30 * Math.PI / 180, Read(Turning(heading, perSecond)).Plan.Sample(3).Yaw, 1e-4);

    [Fact]
    public void Radians_that_count_their_turns_are_read_with_a_warning()
    {
        Assert.Equal(-7.5, Read(Turning("yaw", 1.5)).Plan.Sample(5).Yaw, 1e-4);
        Assert.Contains("is taken as radians", Assert.Single(warnings));
    }

    [Fact]
    public void Keyframes_more_than_half_a_turn_apart_turn_the_short_way_and_say_so()
    {
        Assert.Equal(Math.PI / 2, Read("t,x,y,z,yaw_deg\n0,0,0,1,0\n9,0,0,1,270").Plan.Sample(9).Yaw, 1e-9);
        Assert.Contains("line 3: the yaw turns the short way", Assert.Single(warnings));
    }

    [Fact]
    public void Degrees_do_not_pass_for_radians() =>
        Assert.Contains("looks like degrees", Assert.Throws<InputException>(() => Read(Turning("yaw", 10))).Message);

    [Theory]
    [InlineData("t,x,y,z\n0,0,0,1\n2000,3,0,1\n5000,3,2,1", "looks like milliseconds")]
    [InlineData("t,x,y,z\n0,0,0,1000\n2,3000,0,1000\n5,3000,2000,1000", "centimetres or millimetres")]
    [InlineData("t [frames],x,y,z\n0,0,0,1\n2,3,0,1", "'t [frames]' is in a unit that is not known")]
    [InlineData("t,x_cm,y_cm,z\n0,0,0,1\n2,3,0,1", "'z' states no unit")]
    [InlineData("x,y,z,yaw\n0,0,1,0\n2,3,1,45", "If it is in degrees")]
    [InlineData("sim_time,x,y,z\n0,0,0,1\n2,3,0,1", "'sim_time' may be the time")]
    [InlineData("lat,lon,alt\n47.1,8.5,10\n47.2,8.5,10", "latitudes and longitudes")]
    [InlineData("47.3977,8.5456,10\n47.3981,8.5461,10", "latitudes and longitudes")]
    [InlineData("t,x,y,z\n0,47.3977,8.5456,10\n20,47.3981,8.5461,10", "latitudes and longitudes")]
    [InlineData("t,x,y,z\n0,0,0,200\n8,600,0,200", "centimetres or millimetres")]
    [InlineData("# frame: enu\nt,north,east,down\n0,0,0,-1\n2,3,0,-1", "more than one frame")]
    [InlineData("52.1 5.1\n52.2 5.1\n52.2 5.2", "If this is a geofence")]
    [InlineData("0,0,0,1\n2,3,0,1", "no header to say what the 4 columns are")]
    [InlineData("0 1 2 3 4 5 6 7\n1 1 2 3 4 5 6 7", "no header to say what the 8 columns are")]
    [InlineData("1 0 0 0 0 1 0 0 0 0 1 0", "KITTI")]
    [InlineData("a,b,c\n0,0,1\n2,3,1", "no header was found")]
    [InlineData("0,0,l\n1,0,1\n2,3,1", "no header was found")]
    [InlineData("t x y z\n0 0 0 1\n2 3 1\n4 3 0 1", "line 3: the row has 3 cells")]
    public void What_is_doubtful_is_refused_by_name(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text)).Message);

    [Theory]
    [InlineData("1,2,1.5\n4,2,2")]
    [InlineData("Gates\n1 2 1,5\n4 2 2")]
    [InlineData("name,z,y,x,hold,speed\na,1.5,2,1,,\nb,2,2,4,1,0.5")]
    public void Positions_without_times_are_planned_as_waypoints(string text)
    {
        LoadedPlan loaded = Read(text, Loader with { Frame = WorldFrame.Enu });

        loaded.AssertFlyable();
        Assert.Equal(0, loaded.Plan.KnotAt(new Vec3(2, 1, -1.5)));
        Assert.InRange(loaded.Plan.Sample(loaded.Plan.Duration).PositionNed.DistanceTo(new Vec3(2, 4, -2)), 0, 1e-6);
        Assert.Equal(text.Contains("speed"), loaded.Plan.Duration > 7);
    }

    [Theory]
    [InlineData("t,x,y,z\n0,0,0,1\n5,3,1,1")]
    [InlineData("0,0,1\n3,1,1")]
    [InlineData("duration,x^0,y^0,z^0\n1,3,1,1")]
    public void A_table_with_no_frame_beside_a_scene_in_another_is_asked_for_it(string text)
    {
        PlanLoader among = Loader with { ScenePath = scratch.Write("site.toml", EnuScene) };

        Assert.Contains("Say --frame enu", Assert.Throws<InputException>(() => Read(text, among)).Message);
        Assert.Equal(3, Read(text, among with { Frame = WorldFrame.Enu }).Plan.Sample(99).PositionNed.Y, 1e-6);
        Assert.Contains("for the plan, and enu", Read(text, among with { Frame = WorldFrame.Nwu }).Axes);
    }

    [Theory]
    [InlineData("# Frame: NED\nt,x,y,z", "")]
    [InlineData("t,x_ned,y_ned,z_ned", "")]
    [InlineData("t,x,y,z,frame", ",ned")]
    [InlineData("t,px,py,pz,px_ref,tube", ",0,0.3")]
    public void A_table_that_states_its_frame_is_not_asked_for_it(string header, string rest)
    {
        LoadedPlan loaded = Read(
            $"{header}\n0,0,0,-1{rest}\n5,3,2,-1{rest}", Loader with { ScenePath = scratch.Write("site.toml", EnuScene) });

        Assert.Equal(WorldFrame.Ned, loaded.Frame);
        Assert.InRange(loaded.Plan.Sample(5).PositionNed.DistanceTo(new Vec3(3, 2, -1)), 0, 1e-9);
    }

    [Fact]
    public void Names_that_say_a_frame_are_not_overruled_or_called_another() => Assert.Contains(
        "its frame is ned, not enu",
        Assert.Throws<InputException>(() =>
            Read("t,north,east,down\n0,0,0,-1\n5,3,2,-1", Loader with { Frame = WorldFrame.Enu })).Message);

    [Fact]
    public void A_recorded_hover_is_not_taken_for_degrees() =>
        Assert.Equal(3.01, Read("t,x,y,z\n0,3,2,1\n5,3.01,2,1").Plan.Sample(5).PositionNed.X, 1e-9);

    [Fact]
    public void A_plan_from_before_frames_were_written_is_known_by_its_scenes_waypoints()
    {
        PlanLoader among = Loader with { ScenePath = scratch.Write("site.toml", EnuScene) };
        string Written(WorldFrame frame) => string.Join('\n', PlanFile.Serialize(Given.Planned(EnuScene).Plan, frame)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line[..line.LastIndexOf(',')]));

        Assert.Equal(3, Read(Written(WorldFrame.Nwu), among).Plan.Sample(99).PositionNed.Y, 1e-6);
        Assert.Throws<InputException>(() => Read(Written(WorldFrame.Enu), among));
    }

    [Theory]
    [InlineData("walk.txt", "<?xml version=\"1.0\"?>\n<gpx version=\"1.1\">", "a GPX track or route", "KML")]
    [InlineData("route.kmz", "PK\u0003\u0004\0", "KMZ", "Unzip")]
    [InlineData("path.csv", "PK\u0003\u0004\0", "an archive", "Unpack")]
    [InlineData("scan", "ASTM-E57\0", "a scanner's point cloud", "LAS or PLY")]
    [InlineData("hall.ifc", "ISO-10303-21;", "a CAD or building model", "OBJ")]
    [InlineData("cloud", "ply\nformat ascii 1.0\nend_header\n0 0 1\n1 0 1", "a point cloud or a mesh", "--scene")]
    public void A_kind_that_is_not_read_is_named_with_what_to_do(string name, string content, string kind, string cure)
    {
        string message = Assert.Throws<InputException>(() =>
            Loader.Load(scratch.Write(name, content), TestContext.Current.CancellationToken)).Message;

        Assert.Contains(kind, message);
        Assert.Contains(cure, message);
    }

    [Fact]
    public void Nesting_that_is_too_deep_is_refused_in_the_users_terms()
    {
        string brackets = new('[', 99);

        Assert.EndsWith("not closed.", Assert.Throws<InputException>(() => TomlDocument.Parse("a = " + brackets, "a")).Message);
        Assert.EndsWith("not closed.", Assert.Throws<InputException>(() => JsonText.Parse(brackets, "a")).Message);
    }

    private static string Turning(string heading, double perSecond) =>
        $"t,x,y,z,{heading}\n" + string.Concat(Enumerable.Range(0, 21).Select(i => $"{i / 4.0},0,0,1,{perSecond * i / 4}\n"));

    private LoadedPlan Read(string text, PlanLoader? loader = null) =>
        (loader ?? Loader).Parse(text, "path.txt", TestContext.Current.CancellationToken);
}
