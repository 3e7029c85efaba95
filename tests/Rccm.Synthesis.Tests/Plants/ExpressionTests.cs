using Rccm.Synthesis.Plants.Symbolic;
using static Rccm.Synthesis.Plants.Symbolic.Expression;

namespace Rccm.Synthesis.Tests.Plants;

public sealed class ExpressionTests
{
    private static readonly Variable X = new("x", 0), Y = new("y", 1);
    private static readonly Parameter K = new("k", 3);

    [Fact]
    public void Like_terms_cancel_exactly()
    {
        Assert.True(((X + Y) * (X - Y) - X * X + Y * Y).IsZero);
        Assert.True((X / K * K - X).IsZero);
    }

    [Fact]
    public void Derivatives_follow_the_product_and_chain_rules()
    {
        Expression derivative = (X * X * Sin(X) * Cos(X) * Y / K).Derivative(X);

        Expression expected = (2 * X * Sin(X) * Cos(X) + X * X * (Cos(X) * Cos(X) - Sin(X) * Sin(X))) * Y / K;
        Assert.True((derivative - expected).IsZero, derivative.ToString());
    }

    [Fact]
    public void Evaluation_uses_the_point_and_the_parameters() =>
        Assert.Equal(0.25 * Math.Sin(2) / 3 - 4, (X * X * Sin(Y) / K - 4).Evaluate([0.5, 2]), 1e-15);

    [Fact]
    public void A_product_is_affine_in_each_factor_but_a_sine_is_not()
    {
        Assert.True((X * Y + Sin(Y)).IsAffineIn(X));
        Assert.False((X * Y + Sin(Y)).IsAffineIn(Y));
    }

    [Fact]
    public void A_coefficient_never_wraps_around() => Assert.Throws<OverflowException>(() => long.MaxValue * X * 2);
}
