using System.Numerics;
using CsCheck;
using Rccm.Synthesis.Proof.Arithmetic;

namespace Rccm.Synthesis.Tests.Proof;

public class ArithmeticTests
{
    private static readonly Gen<double> Numbers =
        Gen.Select(Gen.Double[-1, 1], Gen.OneOf(Gen.Int[-3, 3], Gen.Int[-600, 400]), Math.ScaleB);

    private static readonly Gen<(double, double, double)> Places =
        Gen.Select(Gen.Double[-2, 2], Gen.Double[0, 2], Gen.Double[-1, 1]);

    [Fact]
    public void Intervals_hold_the_exact_sum_product_and_quotient() => Gen.Select(Numbers, Numbers).ForAll(3000, pair =>
    {
        (Interval a, Interval b) = (pair.Item1, pair.Item2);
        (BigInteger x, BigInteger y) = (Exact.Of(pair.Item1), Exact.Of(pair.Item2));
        static void Holds(Interval result, BigInteger scale, BigInteger exact) =>
            Assert.InRange(exact, Exact.Of(result.Low) * scale, Exact.Of(result.High) * scale);

        Holds(a + b, 1, x + y);
        Holds(a - b, 1, x - y);
        Holds(a * b, Exact.One, x * y);
        if (double.IsFinite((a / b).Magnitude))
        {
            Holds(a / b, BigInteger.Abs(y), x * y.Sign * Exact.One);
        }
    });

    [Fact]
    public void A_quotient_by_a_range_that_holds_zero_is_no_number() =>
        Assert.True(double.IsNaN(((Interval)1 / new Interval(-1, 1)).Low));

    [Fact]
    public void Sine_and_cosine_are_enclosed_and_tightly() => Places.ForAll(200, place =>
    {
        (double centre, double half, double t) = place;
        Polynomial angle = Polynomial.Constant(centre) + half * Polynomial.Coordinate(0);
        Interval value = At(Polynomial.Sin(angle) * Polynomial.Cos(angle).Pow(2), t);

        // The library's own sine is good to about 1e-16.
        double x = centre + half * t, expected = Math.Sin(x) * Math.Cos(x) * Math.Cos(x);
        Assert.InRange(expected, value.Low - 1e-15, value.High + 1e-15);
        Assert.InRange(value.Radius, 0, 1e-6);
    });

    [Fact]
    public void A_degree_that_would_spill_into_another_axis_is_refused() =>
        Assert.Throws<BeyondLimitsException>(() => Polynomial.Coordinate(0).Pow(256));

    private static Interval At(Polynomial polynomial, double t) => Interval.Sum(
        polynomial.Terms.Select(
            term => Enumerable.Repeat(t, term.Key[0]).Aggregate(term.Value, (product, factor) => product * factor)));
}
