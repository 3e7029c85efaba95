namespace Rccm.Control.Tests;

public class LanesTests
{
    [Fact]
    public void The_scalar_twin_gives_what_the_vector_form_gives()
    {
        var random = new Random(2);
        double[] Eight() => [.. Enumerable.Range(0, 8).Select(_ => random.Between(-2, 2))];
        for (int round = 0; round < 500; round++)
        {
            double[] a = Eight(), b = Eight(), c = Eight();
            double k = random.Between(0.5, 2.1);
            (Lanes va, Lanes vb, Lanes vc) = (new(a), new(b), new(c));
            (ScalarLanes sa, ScalarLanes sb, ScalarLanes sc) = (new(a), new(b), new(c));

            AssertSame(new Lanes(k), new ScalarLanes(k));
            AssertSame(va + vb, sa + sb);
            AssertSame(va - vb, sa - sb);
            AssertSame(-va, -sa);
            AssertSame(va * vb, sa * sb);
            AssertSame(k * va, k * sa);
            AssertSame(va.Plus(vb, vc), sa.Plus(sb, sc));
            AssertSame(va.Plus(k, vc), sa.Plus(k, sc));
            AssertSame(va.Reciprocal(), sa.Reciprocal());
            AssertSame(va.Clamp(-k, 1), sa.Clamp(-k, 1));
            AssertSame(va.Clamp(-k, 1).Matches(va), sa.Clamp(-k, 1).Matches(sa));
            Assert.Equal(va.IsWithin(-k, k), sa.IsWithin(-k, k));
            Assert.Equal(va.Sum(), sa.Sum());

            SparseEntry[] row = SparseEntry.Of([k, 0, -0.5]);
            var product = new Lanes[1];
            new SparseMatrix([row]).Multiply([va, vb, vc], product);
            AssertSame((k * va) - (0.5 * vc), ScalarLanes.Combine(row, [sa, sb, sc]));
            AssertSame(product[0], ScalarLanes.Combine(row, [sa, sb, sc]));
        }
    }

    [Fact]
    public void A_NaN_in_any_lane_is_within_no_limits()
    {
        for (int lane = 0; lane < 8; lane++)
        {
            var values = new double[8];
            values[lane] = double.NaN;

            Assert.False(new Lanes(values).IsWithin(-1, 1));
            Assert.False(new ScalarLanes(values).IsWithin(-1, 1));
        }
    }

    /// <summary>A fused multiply-add rounds once where the twin rounds twice.</summary>
    private static void AssertSame(Lanes vector, ScalarLanes scalar)
    {
        for (int lane = 0; lane < 8; lane++)
        {
            Assert.Equal(vector[lane], scalar[lane], 1e-15);
        }
    }
}
