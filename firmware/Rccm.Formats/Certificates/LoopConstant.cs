using Rccm.Control;
using Rccm.Formats.Text;

namespace Rccm.Formats.Certificates;

/// <summary>One key of a loop's constants, as designs, certificates and plans hold them.</summary>
/// <param name="Key">Its name in a file.</param>
/// <param name="First">Where its values begin in <see cref="LoopGains.ToArray"/>.</param>
/// <param name="Count">How many it holds.</param>
/// <param name="Least">The least that each may be.</param>
internal sealed record LoopConstant(string Key, int First, int Count, double Least)
{
    /// <summary>A limit far above real use.</summary>
    public const double Largest = 1e6;

    /// <summary>Those of a design and a certificate, in the order in which they are written and digested.</summary>
    public static IReadOnlyList<LoopConstant> All { get; } =
    [
        new("feedback", 0, 3, 1e-6), new("reflex", 3, 1, 0), new("wind_observer", 4, 2, 1e-6), new("offset_observer", 6, 2, 1e-6),
        new("smoothing", 8, 1, 1), new("leash", 9, 1, 0),
    ];

    /// <summary>Those that are fitted to a vehicle, and kept in a plan. The leash is the law's own.</summary>
    public static IReadOnlyList<LoopConstant> Fitted { get; } = [.. All.SkipLast(1), new("thrust_lead", 10, 1, 0)];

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

    public double[] Of(LoopGains gains) => gains.ToArray()[First..(First + Count)];

    private double[] Read(Entry entry) => Count == 1 ? [entry.Number(Least, Largest)] : entry.Numbers(Count, Least, Largest);
}
