namespace Rccm.Planning.Collocation;

/// <summary>
/// A plant's states and inputs at evenly spaced times. Between those the states are cubics and the inputs are straight.
/// </summary>
internal sealed class CollocatedPlan
{
    private readonly double[][] points, rates;

    public CollocatedPlan(ControlProblem problem, double[][] points, double duration)
    {
        (this.points, Duration) = (points, duration);
        rates = [.. points.Select(_ => new double[problem.States])];
        foreach ((double[] point, double[] rate) in points.Zip(rates))
        {
            problem.Dynamics(point, rate);
        }
    }

    public double Duration { get; }

    private int Segments => points.Length - 1;

    private double Step => Duration / Segments;

    /// <summary>
    /// The point (x, u) at a share s of a segment of length h, from the points and the rates ẋ at its two ends.
    /// </summary>
    public static void Interpolate(
        ReadOnlySpan<double> from, ReadOnlySpan<double> to, ReadOnlySpan<double> fromRate,
        ReadOnlySpan<double> toRate, double h, double s, Span<double> point)
    {
        for (int i = 0; i < point.Length; i++)
        {
            double chord = to[i] - from[i];
            double bulge = i < fromRate.Length ? ((1 - s) * ((h * fromRate[i]) - chord)) - (s * ((h * toRate[i]) - chord)) : 0;
            point[i] = from[i] + (s * chord) + (s * (1 - s) * bulge);
        }
    }

    /// <summary>The states and then the inputs, at a time from 0 to the duration.</summary>
    public double[] At(double seconds)
    {
        int k = Math.Clamp((int)(seconds / Step), 0, Segments - 1);
        double[] point = new double[points[0].Length];
        Interpolate(points[k], points[k + 1], rates[k], rates[k + 1], Step, (seconds / Step) - k, point);
        return point;
    }

    /// <summary>
    /// The same cubics for the first two states, as north and east, so that their clearance is checked as any plan's is.
    /// </summary>
    public Trajectory Path()
    {
        double[] Cubic(int k, int i)
        {
            double slope = (points[k + 1][i] - points[k][i]) / Step, first = rates[k][i], last = rates[k + 1][i];
            return [points[k][i], first, ((3 * slope) - (2 * first) - last) / Step, (first + last - (2 * slope)) / (Step * Step)];
        }

        return new Trajectory(
            [.. Enumerable.Range(0, Segments).Select(k => new TrajectoryPiece(Step, Cubic(k, 0), Cubic(k, 1), [0], []))]);
    }
}
