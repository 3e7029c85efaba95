using Rccm.Reports.Charts;
using Rccm.Synthesis.Design;

namespace Rccm.Reproduction.Experiments;

/// <summary>The planar VTOL's tubes against λ.</summary>
internal static class PvtolTubes
{
    private const string Tighter =
        "The authors solve a sum-of-squares relaxation, and we impose the inequality itself, so the metrics differ. "
        + "And our tubes are scale-free.";

    private const string Pointwise =
        "The paper uses constant bounds on the metric over the whole envelope. We follow the disturbance's own direction through "
        + "W at each point.";

    /// <summary>The λ that the paper chose for each method, and its tubes there.</summary>
    private static readonly (Method Method, double Lambda, Dictionary<string, double> Tubes)[] Published =
    [
        (Method.RccmP, 1.2, new() { ["position"] = 0.571, ["state"] = 13.82, ["input"] = 0.569 }),
        (Method.Rccm, 1.4, new() { ["position"] = 1.411, ["state"] = 1.705, ["input"] = 1.658 }),
        (Method.Ccm, 0.8, new() { ["position"] = 4.26, ["state"] = 14.07, ["input"] = 4.652 }),
    ];

    public static Chapter Run(Setup setup)
    {
        string[] tubes = ["position", "state", "input"];
        double[] rates = setup.Quick ? [0.4, 0.8, 1.2, 1.4] : TubeSweep.Steps(0.2, 2.0);
        var sweep = new TubeSweep(
            setup, "pvtol", rates, tubes, (design, lambda) => MetricSearch.Proved(design, lambda, cancel: setup.Cancel));

        Comparison Proved(int row, string tube, string why)
        {
            (Method method, double lambda, Dictionary<string, double> published) = Published[row];
            return new(
                $"{method.Name} {tube} at λ = {lambda:0.0}, proved",
                published[tube], sweep.Proved(method, lambda, tube), Expectation.NoLarger, why);
        }

        double[] positions = [.. Published.Select(each => sweep.Proved(each.Method, each.Lambda, "position"))];
        bool ordered = positions[0] < positions[1] && positions[1] < positions[2];
        (Method ccm, double ccmRate, Dictionary<string, double> ccmTubes) = Published[2];
        return new Chapter(
            "The planar VTOL's tubes against λ",
            "Each method is solved at degree 4 and proved at each λ, and its tubes are also computed by the paper's method on "
            + "a grid. The CCM has no input tube here, since no inequality of its certificate bounds the min-norm law's input.")
        {
            Comparisons =
            [
                .. tubes.Select(tube => Proved(0, tube, Tighter)),
                .. tubes.Select(tube => Proved(1, tube, Tighter)),
                Proved(2, "position", Pointwise),
                Proved(2, "state", Pointwise),
                new("CCM state at λ = 0.8, the paper's form", ccmTubes["state"], sweep.Paper(ccm, ccmRate, "state")),
            ],
            Checks = [new("The position tubes are in the order RCCM-P < RCCM < CCM.", ordered)],
            Charts =
            [
                .. tubes.Select(tube => sweep.Chart(tube, Published.Select(each =>
                    new Line("", [each.Lambda], [each.Tubes[tube]], Stroke.Points, each.Method.Colour)))),
            ],
        };
    }
}
