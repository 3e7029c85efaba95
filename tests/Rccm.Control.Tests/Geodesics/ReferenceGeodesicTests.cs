using Rccm.Formats.Text;

namespace Rccm.Control.Tests;

public class ReferenceGeodesicTests
{
    private static readonly string[] States = ["px", "py", "pz", "vx", "vy", "vz", "tau", "phi", "theta"];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_law_matches_the_reference_geodesics(bool warm)
    {
        CsvTable table = CsvTable.Load(Needs.Shared("reference/quadrotor-geodesics.csv"), "energy");
        var law = new IntegralLaw(Fixtures.Gridded.Metric!);
        double worstEnergy = 0, worstInput = 0;
        int mostEvaluations = 0;
        foreach (CsvRow row in table.Rows)
        {
            double Cell(string name) => row.Number(table.Column(name));

            // A warm start from an unrelated pair is worse than none, and must do no harm.
            if (!warm)
            {
                law.Geodesic.Reset();
            }

            var u = new double[3];
            LawResult result = law.Control(
                [.. States.Select(Cell)], [.. States.Select(name => Cell($"{name}_ref"))], new double[3], new double[3], u);

            var expected = new Vec3(Cell("d_tau_dot"), Cell("d_phi_dot"), Cell("d_theta_dot"));
            Assert.False(result.Faults.HasFlag(GuaranteeFaults.NotConverged), $"Line {row.Line} did not converge.");
            worstEnergy = Math.Max(worstEnergy, Math.Abs((result.Energy / Cell("energy")) - 1));
            worstInput = Math.Max(worstInput, (Arrays.Read(u, 0) - expected).Length / expected.Length);
            mostEvaluations = Math.Max(mostEvaluations, result.Evaluations);
        }

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"energy {worstEnergy:E2}, input {worstInput:E2}, evaluations {mostEvaluations}");
        Assert.Equal(60, table.Rows.Count);
        Assert.InRange(worstEnergy, 0, 1e-5);
        Assert.InRange(worstInput, 0, 1e-3);
    }
}
