using MathNet.Numerics.Statistics;
using Rccm.Control;

namespace Rccm.Calibration.Logs;

internal static class Scatter
{
    /// <summary>The median size of a normal variable, in standard deviations.</summary>
    private const double MedianSize = 0.6745;

    /// <summary>The standard deviation along each axis.</summary>
    public static Vec3 Of(IReadOnlyCollection<Vec3> vectors) => new(
        vectors.Select(vector => vector.X).PopulationStandardDeviation(),
        vectors.Select(vector => vector.Y).PopulationStandardDeviation(),
        vectors.Select(vector => vector.Z).PopulationStandardDeviation());

    /// <summary>The standard deviation about zero, by the median size, which a few outliers do not move.</summary>
    public static double Robust(IEnumerable<double> values) => values.Select(Math.Abs).Median() / MedianSize;

    /// <summary>The standard deviation of several series, each about its own mean.</summary>
    /// <param name="series">None may be empty.</param>
    /// <param name="averaged">So many neighbours are first replaced by their mean.</param>
    public static double Within(IEnumerable<double[]> series, int averaged = 1)
    {
        double[][] all = [.. series.Select(each => each.Chunk(averaged).Select(run => run.Average()).ToArray())];
        return Math.Sqrt(all.Sum(each => each.Length * each.PopulationVariance()) / all.Sum(each => each.Length));
    }
}
