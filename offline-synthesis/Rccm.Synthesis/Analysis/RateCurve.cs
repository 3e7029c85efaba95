namespace Rccm.Synthesis.Analysis;

/// <summary>The least μ that the contraction inequality of an RCCM allows at each λ, as far as some samples show it.</summary>
internal sealed class RateCurve
{
    /// <summary>The share of <see cref="FastestRate"/> to which λ is found, and by which it stays below that.</summary>
    private const double Precision = 1e-5;

    private const int MostExchanges = 20;

    private readonly List<Sample> witnesses = [];

    /// <summary>No μ is enough at this λ or above.</summary>
    public double FastestRate { get; private set; } = double.PositiveInfinity;

    public void Add(IEnumerable<Sample> samples)
    {
        foreach (Sample sample in samples)
        {
            witnesses.Add(sample);
            FastestRate = Math.Min(FastestRate, sample.Rate(double.PositiveInfinity));
        }
    }

    /// <summary>
    /// Alternates between a choice of λ on the samples so far, and a search for samples that its μ does not cover.
    /// </summary>
    /// <param name="choose">Chooses λ.</param>
    /// <param name="slowest">The samples that contract most slowly with a given μ.</param>
    /// <param name="tolerance">The share of λ by which they may fall short.</param>
    /// <returns>Null if no μ is enough.</returns>
    public (double Lambda, double Mu)? Fit(Func<double> choose, Func<double, Sample[]> slowest, double tolerance)
    {
        for (int exchange = 1; FastestRate > 0; exchange++)
        {
            double lambda = choose(), mu = Mu(lambda);
            if (!double.IsFinite(mu))
            {
                break;
            }

            Sample[] worst = slowest(mu);
            if (exchange == MostExchanges || worst.All(sample => sample.Rate(mu) > lambda * (1 - tolerance)))
            {
                return (lambda, mu);
            }

            Add(worst);
        }

        return null;
    }

    /// <summary>The λ of least cost(λ, μ), by golden section. μ is convex in λ, so the costs in use have one minimum.</summary>
    public double Best(Func<double, double, double> cost)
    {
        double golden = (Math.Sqrt(5) - 1) / 2, outer = 0, far = FastestRate * (1 - Precision);
        double best = golden * far, least = cost(best, Mu(best));
        while (Math.Abs(far - outer) > Precision * FastestRate)
        {
            // `best` is nearer to `far`, and the trial is its mirror image.
            double trial = far + golden * (outer - far), value = cost(trial, Mu(trial));
            (outer, far, best, least) = value < least ? (best, outer, trial, value) : (trial, far, best, least);
            (outer, far) = Math.Abs(best - far) < Math.Abs(best - outer) ? (outer, far) : (far, outer);
        }

        return best;
    }

    private double Mu(double lambda) =>
        lambda < FastestRate * (1 - Precision / 2) ? witnesses.Max(sample => sample.LeastMu(lambda)) : double.PositiveInfinity;
}
