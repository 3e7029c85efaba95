using Rccm.Formats.Certificates;
using Rccm.Synthesis.Design;

namespace Rccm.Synthesis.Tests.Design;

/// <summary>Designs that solve in a fraction of a second.</summary>
internal static class SmallDesigns
{
    /// <summary>
    /// Rolling right pushes the vehicle one way when upright and the other way when inverted. No constant metric fits both.
    /// </summary>
    public const string Impossible = """
        plant = "pvtol"
        lambda = 1
        degree = 0

        [envelope]
        tilt_deg = 170
        vx_m_per_s = 2
        vz_m_per_s = 1
        tilt_rate_deg_per_s = 60
        disturbance_m_per_s2 = 1

        [weights]
        position = 1
        input = 1
        """;

    /// <summary>A built-in at degree 1 and λ = 1, on the middle third of its envelope and the smallest grid.</summary>
    public static MetricDesign From(string builtIn)
    {
        MetricDesign design = DesignFile.Load(builtIn);
        return design with
        {
            Degree = 1,
            Lambdas = [1],
            GridPoints = design.GridPoints.ToDictionary(pair => pair.Key, _ => 3),
            Envelope = design.Envelope.ToDictionary(pair => pair.Key, pair => MiddleThird(pair.Value)),
        };
    }

    private static Bounds MiddleThird(Bounds range) => new((2 * range.Low + range.High) / 3, (range.Low + 2 * range.High) / 3);
}
