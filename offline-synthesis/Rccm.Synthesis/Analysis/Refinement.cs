using System.Globalization;
using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Synthesis.Proof;
using Rccm.Synthesis.Proof.Claims;

namespace Rccm.Synthesis.Analysis;

/// <summary>
/// Finds λ, μ and all tubes for a given W and Y. The tubes are √(μ·γ/λ), at the λ that makes μ/λ least. Samples suggest the
/// figures, the prover tries them with a little slack, and each point that it objects to joins the samples.
/// </summary>
internal sealed class Refinement
{
    /// <summary>
    /// The share by which λ, μ and γ are first eased from what the samples show. Less takes more cells to prove.
    /// </summary>
    private const double FirstSlack = 5e-4;

    /// <summary>
    /// The slack grows by the first factor after a refutation, and by the second when the prover could not decide.
    /// </summary>
    private const double SlackGrowth = 1.15, UndecidedGrowth = 4, MostSlack = 0.2;

    private const int GridPoints = 7, RateClimbs = 12, GainClimbs = 3;

    /// <summary>What a certificate can state.</summary>
    private const double LeastClaim = 1e-12, MostClaim = 1e15;

    private readonly Subject subject;
    private readonly Prover prover;
    private readonly Survey survey;
    private readonly CancellationToken cancel;
    private readonly RateCurve curve = new();
    private readonly Dictionary<string, Func<Sample, double>> measures;
    private readonly Dictionary<string, double> peaks = [];

    public Refinement(Subject subject, CancellationToken cancel = default)
    {
        (this.subject, this.cancel) = (subject, cancel);
        prover = new Prover(subject, cancel);
        survey = new Survey(subject, _ => GridPoints);
        measures = subject.BoundedOutputs.ToDictionary(
            Inequalities.TubeName, output => (Func<Sample, double>)(at => at.SquaredGain(output)));
        if (subject.IsNominal)
        {
            measures[Inequalities.DisturbanceName] = at => at.DisturbanceGain;
        }
    }

    /// <summary>The best claims on the model for a certificate's W and Y. Its own λ, μ and tubes need not hold.</summary>
    /// <exception cref="InputException">The certificate does not fit its plant.</exception>
    public static ProofResult Run(
        Certificate draft, Action<double, string>? progress = null, CancellationToken cancel = default) =>
        new Refinement(new Subject(draft with { Loop = null }, "certificate"), cancel).Prove(lambda: null, progress);

    /// <summary>No λ above this can be proved. It is known once <see cref="Prove"/> has run.</summary>
    public double FastestRate => curve.FastestRate;

    /// <summary>
    /// Proves the best μ and tubes at the given λ, or at the best one. The law of a plain CCM depends on λ, so there the search
    /// does not go above the certificate's own.
    /// </summary>
    public ProofResult Prove(double? lambda, Action<double, string>? progress = null)
    {
        if (prover.Foundations.Any(finding => finding.Verdict != Verdict.Proved))
        {
            return new ProofResult(prover.Foundations, null);
        }

        progress?.Invoke(0, "sampling");
        Begin();
        double slack = FirstSlack;
        for (int round = 1; ; round++)
        {
            progress?.Invoke(round / (round + 2.0), $"proof, round {round}");
            if (Suggest(lambda, slack) is not var (rate, mu))
            {
                // The samples allow no such λ, and the prover is asked only to confirm it.
                ProofResult denial = prover.Prove(lambda ?? LeastClaim, MostClaim, new Dictionary<string, double>());
                return denial.Sealed is null ? denial : new ProofResult([Hopeless], null);
            }

            ProofResult result = prover.Prove(rate, mu, Tubes(rate, mu, slack));
            slack *= result.Verdict == Verdict.Refuted ? SlackGrowth : UndecidedGrowth;
            if (result.Verdict == Verdict.Proved || result.Points.Count == 0 || slack > MostSlack)
            {
                return result;
            }

            Learn(result.Failures, mu);
        }
    }

    private static Finding Hopeless =>
        new(Inequalities.ContractionName, Verdict.Undecided) { Reason = "no usable mu meets it at this lambda" };

    /// <summary>Five digits, which read well and are far inside the slack.</summary>
    private static double Rounded(double claim) =>
        double.Parse(
            Math.Clamp(claim, LeastClaim, MostClaim).ToString("G5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private void Begin()
    {
        if (peaks.Count == 0)
        {
            curve.Add(Slowest(double.PositiveInfinity));
            foreach (string measure in measures.Keys)
            {
                Raise(measure, survey.Grid, GainClimbs);
            }
        }
    }

    private Sample[] Slowest(double mu)
    {
        cancel.ThrowIfCancellationRequested();
        return survey.Peaks(survey.Grid, sample => -sample.Rate(mu), RateClimbs);
    }

    private void Learn(IEnumerable<Finding> failures, double mu)
    {
        foreach (Finding failure in failures.Where(failure => failure.Points.Count > 0))
        {
            Sample[] samples = [.. failure.Points.Select(survey.At)];
            if (failure.Inequality == Inequalities.ContractionName)
            {
                curve.Add(survey.Peaks(samples, sample => -sample.Rate(mu), samples.Length));
            }
            else
            {
                Raise(failure.Inequality, samples, samples.Length);
            }
        }
    }

    private void Raise(string measure, IEnumerable<Sample> starts, int climbs)
    {
        cancel.ThrowIfCancellationRequested();
        peaks[measure] =
            Math.Max(peaks.GetValueOrDefault(measure), survey.Peaks(starts, measures[measure], climbs).Max(measures[measure]));
    }

    /// <summary>λ and μ that hold on all samples with the slack to spare, or null if there are none.</summary>
    private (double Lambda, double Mu)? Suggest(double? lambda, double slack)
    {
        if (!subject.IsNominal)
        {
            double Choose() => lambda * (1 + slack) ?? curve.Best((each, mu) => mu / each);
            return curve.Fit(Choose, Slowest, FirstSlack / 4) is (var tight, var least and < MostClaim)
                ? (lambda ?? Rounded(tight / (1 + slack)), Rounded(least * (1 + slack)))
                : null;
        }

        double rate = lambda ?? Math.Min(subject.Certificate.Lambda, Rounded(curve.FastestRate / (1 + slack)));
        return rate < curve.FastestRate ? (rate, Rounded(peaks[Inequalities.DisturbanceName] * (1 + slack) / rate)) : null;
    }

    private Dictionary<string, double> Tubes(double lambda, double mu, double slack) => subject.BoundedOutputs.ToDictionary(
        output => output.Name, output => Rounded(Math.Sqrt(mu * peaks[Inequalities.TubeName(output)] * (1 + slack) / lambda)));
}
