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

    [Fact]
    public void A_jump_is_refused_with_its_line() => Assert.Matches(
        "line 50[23]: the best smooth fit misses",
        Assert.Throws<InputException>(() => Read(Circle(0.01, t => t > 5.005 ? 0.5 : 0))).Message);

    [Fact]
    public void The_plan_is_the_same_however_the_table_was_saved() => Assert.Single(
        SavedAs.Tables(Circle(0.5)).Append(Circle(0.5)).Select(text => PlanFile.Serialize(Read(text).Plan)).Distinct());

    [Theory]
    [InlineData("t,p_x,p_y,p_z\n0,0,0,0\n1,0,0,0", "at least 4 rows")]
    [InlineData("t,p_x,p_y,p_z\n0,0,0,0\n1,0,0,0\n1,0,0,0\n2,0,0,0", "line 4: the time must increase")]
    [InlineData("t,p_x,p_y\n0,0,0\n1,0,0\n2,0,0\n3,0,0", "the column 'p_z' is missing")]
    [InlineData("t,p_x,p_y,p_z\n0,0,0,0\n1e4,0,0,0\n2e4,0,0,0\n3e4,0,0,0", "Times are in seconds")]
    public void What_is_wrong_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void A_damaged_table_is_read_or_refused_and_never_crashes() => SavedAs.Damaged(Circle(1)).ForAll(400, text =>
        Assert.True(Record.Exception(() => Read(text)) is null or InputException));

    private static LoadedPlan Read(string text) => Given.Loader.Parse(text, "samples.csv", TestContext.Current.CancellationToken);

    /// <summary>
    /// Ten seconds at 1 rad/s on a radius of 2 m, with a clock that does not start at zero and columns in no order.
    /// </summary>
    private static string Circle(double step, Func<double, double>? rise = null) => "p_z,note,t,p_x,yaw,p_y\n" + string.Concat(
        Enumerable.Range(0, (int)Math.Round(10 / step) + 1).Select(i => i * step).Select(t =>
            $"{1 + (rise?.Invoke(t) ?? 0):0.000},lap,{t + 1000:0.00},"
            + $"{2 * Math.Cos(t):0.000},{PortableMath.WrapPi(t):0.000},{2 * Math.Sin(t):0.000}\n"));
}
