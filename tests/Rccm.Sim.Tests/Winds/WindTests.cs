using Rccm.Sim.Geometry;
using Rccm.Sim.Winds;

namespace Rccm.Sim.Tests.Winds;

public class WindTests
{
    [Fact]
    public void Every_wind_reaches_its_bound_and_never_passes_it()
    {
        foreach (WindKind kind in Enum.GetValues<WindKind>())
        {
            double strongest = Sample(Wind.Create(kind, bound: 1.5, seed: 3), seconds: 2000).Max(push => push.Length);
            Assert.Equal(kind == WindKind.None ? 0 : 1.5, strongest, 1e-3);
            Assert.True(strongest <= 1.5 + 1e-12);
        }
    }

    [Fact]
    public void The_papers_wind_is_the_published_formula()
    {
        Vector3D push = Wind.Create(WindKind.Paper, 1, 0).Blow(seconds: 7.5, 0.004, default, default);

        Assert.Equal(0, (push - new Vector3D(0.6 * Math.Sin(Math.PI / 4), -0.6 * Math.Cos(Math.PI / 4), 0)).Length, 1e-12);
    }

    [Fact]
    public void The_worst_wind_goes_where_it_is_steered_and_keeps_going_when_there_is_no_direction()
    {
        Wind wind = Wind.Create(WindKind.Worst, 2, 0);
        wind.Steer(new(0, 0.003, 0.004), default);
        wind.Steer(Vector3D.Zero, default);
        wind.Steer(new(double.NaN, 0, 0), default);

        Assert.Equal(0, (wind.Blow(0, 0.004, default, default) - new Vector3D(0, 1.2, 1.6)).Length, 1e-12);
    }

    [Fact]
    public void Dryden_turbulence_has_the_models_strength_and_correlation()
    {
        // At 10 m and 7.7 m/s the vertical part has σ = 0.77 m/s, and the correlation (1 − x/2L)·exp(−x/L) with L = 10 m.
        double[] down = [.. Sample(Wind.Create(WindKind.Dryden, 1, 5), seconds: 6000).Select(push => push.Z * 1.5 * 7.7)];
        double Covariance(int lag) => down.Zip(down.Skip(lag), (a, b) => a * b).Average();

        Assert.Equal(0.77, Math.Sqrt(Covariance(0)), 0.04);
        Assert.Equal(0.5 / Math.E, Covariance((int)(10 / 7.7 / 0.02)) / Covariance(0), 0.04);
    }

    [Fact]
    public void A_seed_gives_one_wind_and_another_seed_another()
    {
        static List<Vector3D> Of(long seed) => [.. Sample(Wind.Create(WindKind.Dryden, 1, seed), seconds: 1)];

        Assert.Equal(Of(7), Of(7));
        Assert.NotEqual(Of(7), Of(8));
    }

    private static IEnumerable<Vector3D> Sample(Wind wind, int seconds) =>
        Enumerable.Range(0, seconds * 50).Select(i => wind.Blow(i * 0.02, 0.02, new(0, 0, -10), Vector3D.Zero));
}
