using Rccm.Reports.Charts;
using Rccm.Synthesis.Design;
using static Rccm.Formats.Text.NumberText;
using static Rccm.Reproduction.Experiments.QuadrotorDesign;

namespace Rccm.Reproduction.Experiments;

/// <summary>The quadrotor's tubes against λ.</summary>
internal static class QuadrotorTubes
{
    private const string CcmPosition =
        "Many metrics share the least condition number, and we take one with a small position block. We also bound the "
        + "disturbance's effect at each point, where the paper uses constant bounds on the metric.";

    /// <summary>At λ = 3.4.</summary>
    private static readonly Dictionary<(Method Method, string Tube), double> Published = new()
    {
        [(Method.RccmP, "position")] = PublishedPosition,
        [(Method.RccmP, "state")] = PublishedState,
        [(Method.Rccm, "position")] = 1.165,
        [(Method.Rccm, "state")] = 1.867,
        [(Method.Ccm, "position")] = 0.58,
        [(Method.Ccm, "state")] = 14.905,
    };

    public static Chapter Run(Setup setup)
    {
        double[] rates = setup.Quick ? [0.6, 1.4, 2.4, Lambda] : TubeSweep.Steps(0.4, 3.6);
        var sweep = new TubeSweep(
            setup,
            "quadrotor",
            rates,
            ["position", "state"],
            (design, lambda) => MetricSearch.OnGrid(design, lambda, cancel: setup.Cancel));

        Comparison OnGrid(Method method, string tube) =>
            new($"{method.Name} {tube}, the paper's form", Published[(method, tube)], sweep.Paper(method, Lambda, tube));
        Chart Chart(string tube) => sweep.Chart(tube, Method.All.Select(method =>
            setup.Published?.Line(method, tube)
            ?? new Line("", [Lambda], [Published[(method, tube)]], Stroke.Points, method.Colour)));

        return new Chapter(
            "The quadrotor's tubes against λ",
            "Each method is solved on the authors' grid at each λ. Every controller gets its tubes twice: by the paper's "
            + "method on that grid, and scale-free with a proof. The figures are for λ = 3.4.")
        {
            Comparisons =
            [
                OnGrid(Method.RccmP, "position"),
                OnGrid(Method.RccmP, "state"),
                OnGrid(Method.Rccm, "position"),
                OnGrid(Method.Rccm, "state"),
                OnGrid(Method.Ccm, "state"),
                new(
                    "CCM position, proved",
                    Published[(Method.Ccm, "position")],
                    sweep.Proved(Method.Ccm, Lambda, "position"),
                    Expectation.NoLarger,
                    CcmPosition),
            ],
            Checks =
            [
                new("At every λ, RCCM has a smaller state tube than CCM, in the paper's form and in the proved one.",
                    rates.All(lambda =>
                    sweep.Paper(Method.Rccm, lambda, "state") < sweep.Paper(Method.Ccm, lambda, "state")
                    && sweep.Proved(Method.Rccm, lambda, "state") < sweep.Proved(Method.Ccm, lambda, "state"))),
                new("At every λ, RCCM-P has a smaller position tube than RCCM in the paper's form.", rates.All(lambda =>
                    sweep.Paper(Method.RccmP, lambda, "position") < sweep.Paper(Method.Rccm, lambda, "position"))),
            ],
            Table = [["", "proved at λ = 3.4", "the paper's form over the published curve"], .. Rows(sweep, rates, setup)],
            Charts = [Chart("position"), Chart("state")],
        };
    }

    private static IEnumerable<string[]> Rows(TubeSweep sweep, double[] rates, Setup setup)
    {
        foreach ((Method method, string tube) in Published.Keys)
        {
            double Ratio(double lambda) =>
                sweep.Paper(method, lambda, tube) / (setup.Published?.Gain(method, lambda, tube) ?? double.NaN);
            double[] known = [.. rates.Where(lambda => double.IsFinite(Ratio(lambda))).OrderBy(Ratio)];
            string At(double lambda) => $"{Ratio(lambda):0.000} at λ = {lambda:0.0}";
            string range = known.Length == 0 ? "-" : $"from {At(known[0])} to {At(known[^1])}";
            yield return [$"{method.Name} {tube}", Brief(sweep.Proved(method, Lambda, tube)), range];
        }
    }
}
