using CsCheck;
using Rccm.Formats;
using Rccm.Formats.Plans;
using Rccm.Planning.Geometry;
using Rccm.Planning.Imports;

namespace Rccm.Planning.Tests;

public class SampledFileTests
{
    [Theory]
    [InlineData(0.01)]
    [InlineData(0.5)]
    public void A_circle_in_millimetres_is_fitted_with_its_true_acceleration_and_yaw(double step)
    {
        LoadedPlan loaded = Read(Circle(step));

        Assert.InRange(loaded.Fit!.Value.Error, 0, 0.003);
        Assert.Equal(10, loaded.Plan.Duration, 1e-6);
        for (double t = 1.5; t < 8.5; t += 0.37)
        {
            ReferencePoint point = loaded.Plan.Sample(t);
            Assert.InRange(point.PositionNed.DistanceTo(Given.Nwu(2 * Math.Cos(t), 2 * Math.Sin(t), 1)), 0, 0.004);
            Assert.InRange(point.AccelerationNed.DistanceTo(Given.Nwu(-2 * Math.Cos(t), -2 * Math.Sin(t), 0)), 0, 0.05);
            Assert.Equal(-t, point.Yaw, 0.01);
        }
    }

    [Fact]
    public void The_error_that_is_reported_is_the_largest_at_any_sample()
    {
        static double Noise(double t) => 0.02 * Math.Sin(1e4 * t * t);

        LoadedPlan loaded = Read(Circle(0.01, Noise));

        double largest = Enumerable.Range(0, 1001).Select(i => i * 0.01).Max(t =>
            loaded.Plan.Sample(t).PositionNed.DistanceTo(Given.Nwu(2 * Math.Cos(t), 2 * Math.Sin(t), 1 + Noise(t))));
        Assert.Equal(largest, loaded.Fit!.Value.Error, 1e-3);
        Assert.InRange(loaded.Plan.Dense().Max(point => point.JerkNed.Length), 0, 10);
    }

    [Theory]
    [InlineData(0.04, "0.00", "0.00")]
    [InlineData(0.1, "0.0", "0.0")]
    [InlineData(1 / 30.0, "0.00", "0.00000")]
    [InlineData(0.04, "0.00", "G3")]
    public void Rounding_is_not_taken_for_motion(double step, string timeFormat, string format)
    {
        // A swing of 3 m at 0.8 rad/s, which needs 1.92 m/s².
        string rows = string.Concat(Enumerable.Range(0, (int)(12 / step)).Select(i => i * step).Select(t =>
            $"{t.ToString(timeFormat)},{(3 * Math.Sin(0.8 * t)).ToString(format)},{(0.31 * t).ToString(format)},2\n"));

        Assert.InRange(Read("t,x,y,z\n" + rows).Plan.Dense().Max(point => point.AccelerationNed.Length), 1.8, 2.4);
    }

    [Fact]
    public void Keyframes_are_joined_by_straight_lines_and_a_pause_is_a_hover()
    {
        LoadedPlan loaded = Read("t,x,y,z,yaw_deg\n0,0,0,1,0\n4,0,6,1,0\n30,0,6,1,90\n35,4,6,3,90\n60,54,6,3,90");
        Vec3[] corners = [Given.Nwu(0, 0, 1), Given.Nwu(0, 6, 1), Given.Nwu(4, 6, 3), Given.Nwu(54, 6, 3)];

        loaded.AssertFlyable();
        Assert.All(loaded.Plan.Dense().Select(point => point.PositionNed), point =>
            Assert.InRange(corners.Zip(corners[1..], (a, b) => point.DistanceTo(point.NearestOn(a, b))).Min(), 0, 1e-9));
        Assert.All([4, 11, 29.9], t => Assert.InRange(loaded.Plan.Sample(t).PositionNed.DistanceTo(corners[1]), 0, 1e-9));
        Assert.All(loaded.Plan.Dense(), point => Assert.InRange(point.Yaw, (-Math.PI / 2) - 1e-9, 1e-9));
        Assert.InRange(loaded.Plan.Sample(47).VelocityNed.Length, 2, 2.2);
        Assert.InRange(Vigour.Of(loaded.Plan).JerkStep, 0, 1e-9);
    }

    [Fact]
    public void Keyframes_on_a_gentle_arc_are_flown_through_and_the_bulge_between_them_is_reported()
    {
        // Every 0.2 rad on a radius of 20 m, where the arc is 0.1 m from its chord.
        LoadedPlan loaded = Read("t,x,y,z\n" + string.Concat(
            Enumerable.Range(0, 20).Select(i => $"{i},{20 * Math.Cos(0.2 * i):0.0000},{20 * Math.Sin(0.2 * i):0.0000},5\n")));

        Assert.All(loaded.Plan.Dense(), point => Assert.Equal(4, point.VelocityNed.Length, 0.05));
        Assert.Equal(0.1, loaded.Fit!.Value.Stray, 0.005);
    }

    [Fact]
    public void A_recording_flies_on_through_a_repeated_row_and_a_drop_out()
    {
        string[] lines = Circle(0.01).Split('\n');
        List<string> warnings = [];

        LoadedPlan loaded = (Given.Loader with { Warn = warnings.Add }).Parse(
            string.Join('\n', [.. lines[..400], lines[399], .. lines[570..]]), "a.csv", TestContext.Current.CancellationToken);

        Assert.Equal(2, loaded.Plan.Sample(4.7).VelocityNed.Length, 0.1);
        Assert.Contains(warnings, warning => warning.Contains("line 401: the time is repeated"));
        Assert.Contains(warnings, warning => warning.Contains("line 400: no sample follows for 1.71 s"));
    }

    [Fact]
    public void Any_keyframes_are_met_on_time_and_never_left_by_half_a_metre() => Gen.Select(
        Gen.Double[0.7, 20], Gen.Int[-2, 2], Gen.Int[-2, 2], Gen.Int[1, 2]).Array[2, 12].ForAll(60, keys =>
        {
            double clock = 0;
            (double Time, Vec3 Place)[] frames =
                [.. keys.Select(key => (clock += key.Item1, new Vec3(3 * key.Item2, 3 * key.Item3, key.Item4)))];

            Trajectory plan = Read("t,north,east,down\n" + string.Concat(
                frames.Select(key => $"{key.Time},{key.Place.X},{key.Place.Y},{key.Place.Z}\n"))).Plan;

            Assert.True(PlanGaps.Largest(plan).AreNegligible);
            foreach (((double from, Vec3 a), (double to, Vec3 b)) in frames.Zip(frames[1..]))
            {
                Vec3[] way = [.. Enumerable.Range(0, 51).Select(i => double.Lerp(from, to, i / 50.0) - frames[0].Time)
                    .Select(t => plan.Sample(t).PositionNed)];
                Assert.InRange(way[0].DistanceTo(a) + way[^1].DistanceTo(b), 0, 0.04);
                Assert.InRange(way.Max(point => point.DistanceTo(point.NearestOn(a, b))), 0, 0.501);
            }
        });

    [Fact]
    public void A_jump_is_refused_with_its_line() => Assert.Matches(
        "line 50[23]: the best smooth fit misses",
        Assert.Throws<InputException>(() => Read(Circle(0.01, t => t > 5.005 ? 0.5 : 0))).Message);

    [Fact]
    public void The_plan_is_the_same_however_the_table_was_saved() => Assert.Single(
        SavedAs.Tables(Circle(0.5)).Append(Circle(0.5)).Select(text => PlanFile.Serialize(Read(text).Plan)).Distinct());

    [Theory]
    [InlineData("t,p_x,p_y,p_z\n0,0,0,0", "at least 2 rows")]
    [InlineData("t,p_x,p_y,p_z\n0,0,0,0\n1,0,0,0\n1,1,0,0\n2,0,0,0", "line 4: the time must increase")]
    [InlineData("t,p_x,p_y\n0,0,0\n1,0,0\n2,0,0\n3,0,0", "the column 'p_z' is missing")]
    [InlineData("t,p_x,p_y,p_z\n0,0,0,0\n1e4,0,0,0\n2e4,0,0,0\n3e4,0,0,0", "Times are in seconds")]
    public void What_is_wrong_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void A_damaged_table_is_read_or_refused_and_never_crashes() => SavedAs.Damaged(Circle(1)).ForAll(400, text =>
        Assert.True(Record.Exception(() => Read(text)) is null or InputException));

    private static LoadedPlan Read(string text) =>
        Given.Unfitted.Parse(text, "samples.csv", TestContext.Current.CancellationToken);

    /// <summary>
    /// Ten seconds at 1 rad/s on a radius of 2 m, with a clock that does not start at zero and columns in no order.
    /// </summary>
    private static string Circle(double step, Func<double, double>? rise = null) => "p_z,note,t,p_x,yaw,p_y\n" + string.Concat(
        Enumerable.Range(0, (int)Math.Round(10 / step) + 1).Select(i => i * step).Select(t =>
            $"{1 + (rise?.Invoke(t) ?? 0):0.000},lap,{t + 1000:0.00},"
            + $"{2 * Math.Cos(t):0.000},{PortableMath.WrapPi(t):0.000},{2 * Math.Sin(t):0.000}\n"));
}
