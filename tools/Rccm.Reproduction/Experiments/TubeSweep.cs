using Rccm.Formats.Certificates;
using Rccm.Reports.Charts;
using Rccm.Synthesis.Analysis;
using Rccm.Synthesis.Design;
using Rccm.Synthesis.Proof.Claims;

namespace Rccm.Reproduction.Experiments;

/// <summary>
/// The tubes of the three methods on one plant, with a new metric for each λ. A gain is NaN where there is none.
/// </summary>
internal sealed class TubeSweep
{
    private readonly double[] rates;
    private readonly Dictionary<(Method Method, double Lambda, string Tube), (double Paper, double Proved)> gains = [];

    /// <param name="setup">For progress and cancellation.</param>
    /// <param name="plant">The plant's name.</param>
    /// <param name="rates">The values of λ.</param>
    /// <param name="tubes">The tubes to compute.</param>
    /// <param name="solve">Finds the metric of a design at one λ.</param>
    public TubeSweep(Setup setup, string plant, double[] rates, string[] tubes, Func<MetricDesign, double, Attempt> solve)
    {
        this.rates = rates;
        (Method, double)[] cases = [.. Method.All.SelectMany(_ => rates, (method, lambda) => (method, lambda))];
        foreach ((int done, (Method method, double lambda)) in cases.Index())
        {
            setup.Progress((double)done / cases.Length, $"{method.Name} at lambda {lambda:0.0}");
            if (solve(method.Design(plant), lambda).Certificate is not { } metric)
            {
                continue;
            }

            // The paper's form needs W > 0, which a proof shows.
            Certificate? proved = metric.IsProved ? metric : Refinement.Run(metric, cancel: setup.Cancel).Sealed;
            PaperRefinement? paper = proved is null ? null : new PaperRefinement(new Subject(metric, plant));
            foreach (string tube in tubes)
            {
                gains[(method, lambda, tube)] =
                    (paper?.Gain(tube) ?? double.NaN, proved?.Tubes.GetValueOrDefault(tube, double.NaN) ?? double.NaN);
            }
        }
    }

    /// <summary>Even steps of 0.2, as in the paper's figures.</summary>
    public static double[] Steps(double from, double to) =>
        [.. Enumerable.Range(0, (int)Math.Round(5 * (to - from)) + 1).Select(step => (Math.Round(5 * from) + step) / 5)];

    /// <summary>By the paper's method, on a grid.</summary>
    public double Paper(Method method, double lambda, string tube) => Gains(method, lambda, tube).Paper;

    /// <summary>Scale-free, and proved.</summary>
    public double Proved(Method method, double lambda, string tube) => Gains(method, lambda, tube).Proved;

    public Chart Chart(string tube, IEnumerable<Line> published) => new(
        $"The {tube} tube: proved (solid), the paper's form (dashed), published (dots)", "λ (1/s)", "gain per m/s²")
    {
        LogY = true,
        Lines = [.. Method.All.SelectMany(method => Lines(method, tube)).Concat(published)
            .Where(line => line.Y.Any(double.IsFinite))],
    };

    private IEnumerable<Line> Lines(Method method, string tube) =>
    [
        new(method.Name, rates, [.. rates.Select(lambda => Proved(method, lambda, tube))], Stroke.Solid, method.Colour),
        new("", rates, [.. rates.Select(lambda => Paper(method, lambda, tube))], Stroke.Dashed, method.Colour),
    ];

    private (double Paper, double Proved) Gains(Method method, double lambda, string tube) =>
        gains.GetValueOrDefault((method, lambda, tube), (double.NaN, double.NaN));
}
