using Rccm.Calibration.Logs;
using Rccm.Control;

namespace Rccm.Calibration.Conditions;

/// <summary>
/// What a model leaves of a measured vector, as the theorem takes it: noise, and an excess of rate that has a fast part and a
/// slow one. Of velocity the excess is the push, and of position the offset. The last member is the largest level excess.
/// </summary>
internal readonly record struct Residue(double Noise, double Fast, double Drift, double Level)
{
    /// <summary>In seconds. None is longer than the monitor's own, so a push that passes here passes there.</summary>
    private static readonly double[] Smoothings = [0.02, 0.05, PushWatch.Smoothing];

    /// <summary>From 0.015 to 15.</summary>
    private static readonly double[] Drifts = [.. Enumerable.Range(0, 16).Select(i => 0.015 * Math.Pow(10, i / 5.0))];

    /// <summary>Any division is true, so this takes the one that costs least.</summary>
    /// <param name="misses">For each stretch, the measurement less the integral of the model.</param>
    /// <param name="noiseLag">The lag through which the observers see noise.</param>
    /// <param name="cost">Of a division.</param>
    /// <returns>It, and the noise of each stretch.</returns>
    public static (Residue Parts, Vec3[][] Noises) Divide(Vec3[][] misses, double noiseLag, Func<Residue, double> cost)
    {
        IEnumerable<(Residue Parts, Vec3[][] Noises)> Divisions(double smoothing)
        {
            Vec3[][] smooth = [.. misses.Select(miss => miss.Smoothed(smoothing))];
            Vec3[][] noises =
                [.. misses.Zip(smooth, Signals.Minus)], excesses = [.. smooth.Select(each => Settled(each.Slope()))];
            double noise = noises.SelectMany(each => Settled(each.Lagged(noiseLag))).Max(each => each.Length);
            double level = excesses.SelectMany(each => each).Max(each => each.LevelLength);
            return Drifts.Select(drift => (new Residue(noise, excesses.Max(each => each.FastPart(drift)), drift, level), noises));
        }

        return Smoothings.SelectMany(Divisions).MinBy(division => cost(division.Parts));
    }

    /// <summary>Without the ends, at which the filters have yet to forget how they began.</summary>
    private static Vec3[] Settled(Vec3[] signal) => signal[Stretch.RunIn..^Stretch.RunIn];
}
