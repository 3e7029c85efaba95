using System.Globalization;
using Rccm.Control;

namespace Rccm.Formats.Tuning;

/// <summary>
/// The loops that may be chosen, as the points of a unit cube. Each coordinate is a pole or a gain, on a logarithmic scale. In
/// all of them the observers have a damping ratio of 0.5 or more, and no pole is too quick for a state that comes at 100 Hz.
/// </summary>
internal static class LoopShape
{
    /// <summary>
    /// The coordinates of the observers, the feed-through and the lead, which leave the law's own feedback as it is.
    /// </summary>
    public static readonly int[] Observers = [3, 4, 5, 6, 7, 8, 9];

    public static readonly int[] All = [0, 1, 2, .. Observers];

    /// <summary>In 1/s: kₐ, kᵥ/kₐ and kₚ/kᵥ; β in 1/s²; l₁, l₂/l₁, k₁ and k₂/k₁; ω; and the lead of thrust.</summary>
    private static Extent Range(int coordinate, double[] earlier) => coordinate switch
    {
        0 => new(6, 45),
        1 => new(1.2, 8),
        2 => new(0.7, 3.5),
        3 => new(5, 600),
        4 => new(4, 36),
        5 => new(1, earlier[4]),
        6 => new(3, 36),
        7 => new(0.9, earlier[6]),
        8 => new(2 * Math.Max(earlier[4], earlier[6]), 80),
        _ => new(0.7, 1.8),
    };

    /// <summary>The constants have three digits, so that they can be read. A feedback that is given is kept.</summary>
    public static LoopGains GainsAt(double[] point, Vec3? feedback, double leash)
    {
        var x = new double[point.Length];
        for (int i = 0; i < x.Length; i++)
        {
            Extent range = Range(i, x);
            x[i] = range.Low * Math.Pow(range.High / range.Low, point[i]);
        }

        double[] gains = [x[0] * x[1] * x[2], x[0] * x[1], x[0], x[3], x[4], x[4] * x[5], x[6], x[6] * x[7], x[8]];
        double lead = Rounded(x[9]);
        gains = [.. gains.Select(Rounded)];
        return new(feedback is { } k ? [k.X, k.Y, k.Z, .. gains[3..], leash, lead] : [.. gains, leash, lead]);
    }

    /// <summary>The nearest point to a loop, with all its poles made this many times as quick.</summary>
    public static double[] PointOf(LoopGains gains, double pace = 1)
    {
        Vec3 k = gains.Feedback;
        double[] x =
        [
            k.Z, k.Y / k.Z, k.X / k.Y, pace * gains.FeedThrough, gains.Velocity, gains.Wind / gains.Velocity, gains.Position,
            gains.Offset / gains.Position, gains.Smoothing, gains.ThrustLead / pace,
        ];
        var point = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            Extent range = Range(i, x);
            x[i] = range.Clamp(pace * x[i]);
            point[i] = Math.Log(x[i] / range.Low) / Math.Log(range.High / range.Low);
        }

        return point;
    }

    private static double Rounded(double value) =>
        double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
