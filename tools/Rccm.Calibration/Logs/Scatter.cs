using MathNet.Numerics.Statistics;
using Rccm.Control;

namespace Rccm.Calibration.Logs;

internal static class Scatter
{
    /// <summary>The standard deviation along each axis.</summary>
    public static Vec3 Of(IReadOnlyCollection<Vec3> vectors) => new(
        vectors.Select(vector => vector.X).PopulationStandardDeviation(),
        vectors.Select(vector => vector.Y).PopulationStandardDeviation(),
        vectors.Select(vector => vector.Z).PopulationStandardDeviation());

    /// <summary>The standard deviation of several series, each about its own mean.</summary>
    public static double Within(IEnumerable<double[]> series)
    {
        double[][] all = [.. series];
        return Math.Sqrt(all.Sum(each => each.Length * each.PopulationVariance()) / all.Sum(each => each.Length));
    }
}
