using Rccm.Calibration.Logs;
using Rccm.Control;

namespace Rccm.Calibration.Conditions;

/// <summary>Operations on a vector that is sampled at <see cref="Stretch.Step"/>.</summary>
internal static class Signals
{
    /// <summary>The axes and the diagonals of a cube's faces and body. Every direction is within 28° of one.</summary>
    private static readonly Vec3[] Directions =
    [
        .. from x in new[] { -1, 0, 1 }
           from y in new[] { -1, 0, 1 }
           from z in new[] { -1, 0, 1 }
           let way = new Vec3(x, y, z)
           where (9 * x) + (3 * y) + z > 0
           select way / way.Length,
    ];

    public static Vec3[] Minus(this Vec3[] signal, Vec3[] other) => [.. signal.Zip(other, (a, b) => a - b)];

    /// <summary>From zero, of rates that are the means over each step.</summary>
    public static Vec3[] Integral(this IEnumerable<Vec3> rates)
    {
        Vec3 sum = default;
        return [default, .. rates.Select(rate => sum = sum.Plus(Stretch.Step, rate))];
    }

    /// <summary>The mean rate over each step.</summary>
    public static Vec3[] Slope(this Vec3[] signal) => [.. signal.Zip(signal.Skip(1), (a, b) => (b - a) / Stretch.Step)];

    public static Vec3[] Lagged(this Vec3[] signal, double lag)
    {
        Vec3 value = signal[0];
        return [.. signal.Select(each => value = value.Plus(Stretch.Step / (Stretch.Step + lag), each - value))];
    }

    /// <summary>Through a lag forward and backward, so that a ramp is left as it is.</summary>
    public static Vec3[] Smoothed(this Vec3[] signal, double lag) =>
        [.. Enumerable.Reverse(Enumerable.Reverse(signal.Lagged(lag)).ToArray().Lagged(lag))];

    /// <summary>The least size of a fast part that leaves the rest of the signal changing no faster than a rate.</summary>
    public static double FastPart(this Vec3[] signal, double rate)
    {
        // The slow part cannot follow a change by more than the rate allows, and the fast part must take half of what is left.
        double widest = 0;
        foreach (Vec3 direction in Directions)
        {
            (double lowest, double highest) = (double.MaxValue, double.MinValue);
            foreach (Vec3 sample in signal)
            {
                double value = sample.Dot(direction);
                lowest = Math.Min(lowest + (rate * Stretch.Step), value);
                highest = Math.Max(highest - (rate * Stretch.Step), value);
                widest = Math.Max(widest, Math.Max(value - lowest, highest - value));
            }
        }

        return widest / 2;
    }
}
