using Rccm.Formats;
using Rccm.Formats.Text;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Checking;

/// <summary>Why there is no plan, and a smaller disturbance bound at which that reason would go, if there is one.</summary>
internal sealed record Obstruction(string Words, double? PassingBound)
{
    /// <summary>The largest smaller bound that passes. It has two digits, so that what is tried is what is printed.</summary>
    public static double? BoundBelow(double bound, Func<double, bool> passes) =>
    (
        from power in Enumerable.Range(0, 5)
        from digits in Enumerable.Range(10, 90).Reverse()
        let value = digits / Math.Pow(10, power)
        where value < bound && value >= SceneFile.LeastDisturbance && passes(value)
        select (double?)value
    ).FirstOrDefault();

    public RefusalException Refusal() => new(Words + (PassingBound is { } bound
        ? $" A disturbance bound of {NumberText.Exact(bound)} m/s² would pass."
        : " No smaller disturbance bound would help."));
}
