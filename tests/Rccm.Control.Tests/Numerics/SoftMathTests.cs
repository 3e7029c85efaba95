namespace Rccm.Control.Tests;

public class SoftMathTests
{
    [Fact]
    public void Each_function_agrees_with_the_library_to_rounding()
    {
        var random = new Random(1);
        for (int i = 0; i < 20_000; i++)
        {
            double angle = random.Between(-1, 1) * Math.Pow(10, random.Between(-3, 5));
            double positive = Math.Pow(10, random.Between(-320, 308));
            double y = random.Between(-3, 3), x = random.Between(-3, 3);

            Assert.Equal(Math.Sin(angle), SoftMath.Sin(angle), 2e-15);
            Assert.Equal(Math.Cos(angle), SoftMath.Cos(angle), 2e-15);
            Assert.Equal(Math.Atan2(y, x), SoftMath.Atan2(y, x), 2e-15);
            Assert.Equal(1, SoftMath.Sqrt(positive) / Math.Sqrt(positive), 1e-15);
            Assert.Equal(Math.Floor(angle), SoftMath.Floor(angle));
        }
    }

    [Fact]
    public void Edges_and_numbers_that_are_not_finite_give_what_the_library_gives()
    {
        double[] edges = [0, 1, -1, double.NaN, double.PositiveInfinity, double.NegativeInfinity];
        foreach (double x in edges)
        {
            Assert.Equal(Math.Sqrt(x), SoftMath.Sqrt(x), 15);
            Assert.Equal(Math.Sin(x), SoftMath.Sin(x), 15);
            Assert.Equal(Math.Floor(x), SoftMath.Floor(x));
            Assert.Equal(Math.Atan2(0, x), SoftMath.Atan2(0, x), 15);
            Assert.Equal(Math.Atan2(x, 0), SoftMath.Atan2(x, 0), 15);
        }

        Assert.InRange(SoftMath.Sin(double.MaxValue), -1, 1);
        Assert.InRange(SoftMath.Cos(-1e300), -1, 1);
    }

    [Theory]
    [InlineData(3.5, 3.5 - (2 * Math.PI))]
    [InlineData(-3.5, (2 * Math.PI) - 3.5)]
    [InlineData(0.25 + (200 * Math.PI), 0.25)]
    public void An_angle_is_wrapped_to_the_nearest_turn(double angle, double wrapped) =>
        Assert.Equal(wrapped, PortableMath.WrapPi(angle), 1e-12);
}
