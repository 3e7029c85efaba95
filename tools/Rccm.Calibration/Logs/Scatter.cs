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
}
