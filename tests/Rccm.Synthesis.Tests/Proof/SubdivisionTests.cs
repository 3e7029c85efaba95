using CsCheck;
using Rccm.Synthesis.Proof;
using Rccm.Synthesis.Proof.Arithmetic;
using Rccm.Synthesis.Proof.Bernstein;
using static Rccm.Synthesis.Proof.Arithmetic.Polynomial;

namespace Rccm.Synthesis.Tests.Proof;

public class SubdivisionTests
{
    private static readonly Polynomial X = Coordinate(0), Y = Coordinate(1), Z = Coordinate(2);

    [Theory]
    [InlineData(1e-7, Verdict.Proved)]
    [InlineData(0, Verdict.Undecided)]
    [InlineData(-1e-7, Verdict.Refuted)]
    public void A_dip_far_narrower_than_any_grid_decides_the_verdict(double floor, Verdict expected)
    {
        FaceResult result = Search((X - Constant(0.3137)).Pow(2) + (Y + Constant(0.7071)).Pow(2) + Constant(floor)).Single();

        Assert.Equal(expected, result.Verdict);
        if (expected == Verdict.Refuted)
        {
            Assert.InRange(
                double.Hypot(2 * result.Place![0] - 1 - 0.3137, 2 * result.Place[1] - 1 + 0.7071), 0, Math.Sqrt(-floor));
        }
    }

    [Fact]
    public void Vertices_are_not_enough_where_the_dependence_is_not_affine() =>
        Assert.Equal(Verdict.Refuted, Search(X * X - Constant(0.01)).Single().Verdict);

    [Fact]
    public void Every_vertex_of_the_affine_variables_is_tried()
    {
        FaceResult[] faces = Search(Constant(2.9) + X - Y + X * Y * Z);

        Assert.Equal(8, faces.Length);
        Assert.Equal([0, 1, 1], Assert.Single(faces, face => face.Verdict != Verdict.Proved).Place![..3]);
    }

    [Theory]
    [InlineData(1 - 1e-6, Verdict.Proved)]
    [InlineData(1 + 1e-6, Verdict.Refuted)]
    public void A_matrix_whose_weak_direction_turns_is_decided_at_any_scale(double coupling, Verdict expected)
    {
        // The determinant is 1 − coupling²·(1 − (x − 0.2)²/4).
        Polynomial shape = Constant(1) - 0.25 * (X - Constant(0.2)).Pow(2);

        Assert.Equal(expected, Search(1e12 * shape, coupling * shape, Constant(1e-12)).Single().Verdict);
    }

    [Fact]
    public void A_verdict_at_the_level_of_rounding_agrees_with_exact_arithmetic()
    {
        int fooled = 0, decided = 0;
        Gen.Select(Gen.Double[0.1, 10], Gen.Double[0.1, 10], Gen.OneOf(Gen.Int[-3, 3], Gen.Int[-2000, 2000])).ForAll(1500, draw =>
        {
            (double a, double b, int ulps) = draw;
            double c = b * b / a * (1 + ulps * Math.ScaleB(1, -52));
            bool definite = Exact.Of(a) * Exact.Of(c) > Exact.Of(b) * Exact.Of(b);
            Verdict verdict = Search(Constant(a), Constant(b), Constant(c)).Single().Verdict;

            Assert.NotEqual(definite ? Verdict.Refuted : Verdict.Proved, verdict);
            fooled += !definite && c - Math.Pow(b / Math.Sqrt(a), 2) > 0 ? 1 : 0;
            decided += verdict == Verdict.Undecided ? 0 : 1;
        });

        Assert.True(fooled > 5, $"Only {fooled} cases would have fooled a plain Cholesky factorisation.");
        Assert.True(decided > 300, $"Only {decided} cases were decided.");
    }

    [Fact]
    public void The_width_of_a_coefficient_counts_against_both_verdicts()
    {
        Assert.Equal(Verdict.Undecided, Search(Constant(new Interval(-0.001, 1))).Single().Verdict);
        Assert.Equal(Verdict.Undecided, Search(Constant(new Interval(-1, 0.001))).Single().Verdict);
        Assert.Equal(Verdict.Undecided, Search(Constant(1), Constant(Interval.Within(1.001)), Constant(1)).Single().Verdict);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(1e200)]
    public void Nothing_is_decided_from_numbers_that_overflow(double value) =>
        Assert.Throws<BeyondLimitsException>(() => Search(Constant(value)));

    /// <summary>A 1×1 or a 2×2 matrix, from its lower triangle.</summary>
    private static FaceResult[] Search(params Polynomial[] triangle) => Subdivision.Search(
        new BernsteinForm(triangle.Length == 1 ? 1 : 2, (row, column) => triangle[Triangle.Index(row, column)]),
        CancellationToken.None);
}
