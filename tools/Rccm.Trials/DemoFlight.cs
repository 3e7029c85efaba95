using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Formats.Vehicles;
using Rccm.Sim.Winds;

namespace Rccm.Trials;

/// <summary>What <c>rccm demo</c> flies: the default certificate and vehicle on the PX4 model, in the paper's wind.</summary>
internal static class DemoFlight
{
    private const double Seconds = 10;

    public static Scenario Scenario()
    {
        var plan = new Trajectory([new(Seconds, Bezier(0, 11, 15, -6, -15, -10, 8, 0), Bezier(0, 18, -8, -28, 28, 8, -18, 0),
            Bezier(-1.5, -2, -5, -7, -3, -6, -2, -1.5), [])]);
        var scenario = new Scenario(plan, CertificateFile.Load(CertificateFile.DefaultName), BuiltInVehicles.Default);
        return scenario with
        {
            World = scenario.World with { Wind = WindKind.Paper },
            PlanName = "demo",
            CertificateName = CertificateFile.DefaultName,
        };
    }

    /// <summary>The coefficients in time of a Bézier curve whose ends are repeated, so that it starts and stops at rest.</summary>
    private static double[] Bezier(params double[] points)
    {
        double[] differences = [.. Enumerable.Repeat(points[0], 3), .. points, .. Enumerable.Repeat(points[^1], 3)];
        double[] coefficients = new double[differences.Length];
        double scale = 1;
        for (int k = 0; k < coefficients.Length; k++)
        {
            coefficients[k] = scale * differences[0];
            differences = [.. differences.Zip(differences.Skip(1), (a, b) => b - a)];
            scale *= differences.Length / ((k + 1) * Seconds);
        }

        return coefficients;
    }
}
