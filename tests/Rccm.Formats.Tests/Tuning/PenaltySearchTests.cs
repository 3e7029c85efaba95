using Rccm.Formats.Tuning;

namespace Rccm.Formats.Tests.Tuning;

/// <summary>On the problem of the least −x − 2y within the circle of radius 0.8, whose multiplier is √5/1.6.</summary>
public class PenaltySearchTests
{
    private const double Radius = 0.8;

    [Theory]
    [InlineData(0.1, 0.1)]
    [InlineData(0.8, 0)]
    [InlineData(1, 1)]
    public void It_follows_a_curved_edge_to_the_best_point(double x, double y)
    {
        (double[] point, double merit) = new PenaltySearch(Values, [10]).From([x, y], [0, 1]);

        Assert.Equal(-Radius * Math.Sqrt(5), merit, 0.02);
        Assert.Equal(Radius / Math.Sqrt(5), point[0], 0.1);
    }

    [Fact]
    public void A_constraint_that_costs_less_than_it_gains_is_broken_but_the_cube_is_never_left()
    {
        (double[] point, double merit) = new PenaltySearch(Values, [0.1]).From([0.1, 0.1], [0, 1]);

        Assert.Equal([1, 1], point);
        Assert.Equal(-3 + (0.1 * (2 - (Radius * Radius))), merit, 1e-9);
    }

    [Fact]
    public void A_coordinate_that_is_not_free_stays()
    {
        double[] point = new PenaltySearch(Values, [10]).From([0.48, 0.1], [1]).Point;

        Assert.Equal(0.48, point[0]);
        Assert.Equal(0.64, point[1], 0.01);
    }

    [Fact]
    public void It_stops_short_of_where_there_are_no_values() => Assert.InRange(
        new PenaltySearch(point => point[1] > 0.5 ? null : Values(point), [10]).From([0.1, 0.1], [1]).Point[1], 0.45, 0.5);

    private static double[] Values(double[] p) => [-p[0] - (2 * p[1]), (p[0] * p[0]) + (p[1] * p[1]) - (Radius * Radius)];
}
