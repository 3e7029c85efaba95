using Rccm.Control;
using Rccm.Formats.Text;

namespace Rccm.Formats.Certificates;

/// <summary>One key of a loop's constants, as designs, certificates and plans hold them.</summary>
/// <param name="Key">Its name in a file.</param>
/// <param name="Count">How many of the values of <see cref="LoopGains.ToArray"/> it holds.</param>
/// <param name="Least">The least that each may be.</param>
internal sealed record LoopConstant(string Key, int Count, double Least)
{
    /// <summary>A limit far above real use.</summary>
    public const double Largest = 1e6;

    /// <summary>In the order of <see cref="LoopGains.ToArray"/>, in which they are also written and digested.</summary>
    public static IReadOnlyList<LoopConstant> All { get; } =
    [
        new("feedback", 3, 1e-6), new("reflex", 1, 0), new("wind_observer", 2, 1e-6), new("offset_observer", 2, 1e-6),
        new("smoothing", 1, 1), new("leash", 1, 0),
    ];

    /// <summary>
    /// From a certificate, which must have every key, or from a design, which has the usual ones to fall back on for all but
    /// the feedback.
    /// </summary>
    public static LoopGains Read(Section loop, LoopGains? usual) => new(
    [
        .. All.SelectMany(constant => usual is not null && constant != All[0] && loop.Find(constant.Key) is null
            ? constant.Of(usual)
            : constant.Read(loop[constant.Key])),
    ]);

    public double[] Of(LoopGains gains) =>
        [.. gains.ToArray().Skip(All.TakeWhile(other => other != this).Sum(other => other.Count)).Take(Count)];

    private double[] Read(Entry entry) => Count == 1 ? [entry.Number(Least, Largest)] : entry.Numbers(Count, Least, Largest);
}
