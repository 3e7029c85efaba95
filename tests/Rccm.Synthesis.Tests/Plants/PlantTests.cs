using System.Numerics;
using Rccm.Synthesis.Plants;
using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Tests.Plants;

/// <summary>The theories run on every plant in the catalog, so a new plant is checked as soon as it is listed.</summary>
public sealed class PlantTests
{
    public static TheoryData<string> Names => [.. PlantCatalog.Names];

    [Fact]
    public void The_quadrotor_accelerates_against_its_body_z_axis_at_any_yaw()
    {
        double[] rates = Rates(new Quadrotor(), [0, 0, 0, 1, 2, 3, 12, 0.3, -0.5, 4, 5, 6, 0.1, 0.2, 0.3]);

        // R = Rx(φ)·Ry(θ)·Rz(ψ)
        Quaternion attitude = Quaternion.CreateFromAxisAngle(Vector3.UnitX, 0.3f)
            * Quaternion.CreateFromAxisAngle(Vector3.UnitY, -0.5f) * Quaternion.CreateFromAxisAngle(Vector3.UnitZ, 2);
        Vector3 a = new Vector3(0.1f, 0.2f, 0.3f + 9.8066f) - 12 * Vector3.Transform(Vector3.UnitZ, attitude);
        Assert.Equal([1, 2, 3, a.X, a.Y, a.Z, 4, 5, 6], rates, (expected, actual) => Math.Abs(expected - actual) < 1e-5);
    }

    [Fact]
    public void The_pvtol_obeys_newton_in_the_inertial_frame()
    {
        const double Roll = 0.4, First = 3, Second = 2, Wind = 0.7;
        var plant = new Pvtol(new Dictionary<string, double> { ["m"] = 0.5 });
        double[] point = [0, 0, Roll, 1.5, -0.5, 0.9, First, Second, Wind];

        double Acceleration(int state) => plant.RateOf(plant.Dynamics[state]).Evaluate(point);

        Assert.Equal(Wind - (First + Second) / 0.5 * Math.Sin(Roll), Acceleration(0), 1e-12);
        Assert.Equal((First + Second) / 0.5 * Math.Cos(Roll) - 9.81, Acceleration(1), 1e-12);
        Assert.Equal((First - Second) * 0.25 / 0.00383, Acceleration(2), 1e-12);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Jacobians_match_finite_differences(string name)
    {
        const double Step = 1e-6;
        Plant plant = PlantCatalog.Find(name)!;
        double[] point = RandomPoint(plant);
        foreach (Variable variable in plant.Variables)
        {
            double[] Moved(double by) => Rates(plant, [.. point.Select((value, i) => i == variable.Index ? value + by : value)]);
            IEnumerable<double> column = plant.A.Select((row, i) =>
                row.Concat(plant.B[i]).Concat(plant.Bw[i]).ElementAt(variable.Index).Evaluate(point));

            Assert.Equal(
                Moved(Step).Zip(Moved(-Step), (up, down) => (up - down) / (2 * Step)), column, (a, b) => Math.Abs(a - b) < 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Inputs_and_disturbances_enter_affinely(string name)
    {
        Plant plant = PlantCatalog.Find(name)!;

        Assert.Equal(plant.States.Count, plant.Dynamics.Count);
        Assert.Empty(plant.B.Concat(plant.Bw).SelectMany(row => row).SelectMany(gain => gain.Variables).Except(plant.States));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_envelope_bounds_every_variable_in_the_inequalities(string name)
    {
        Plant plant = PlantCatalog.Find(name)!;
        IEnumerable<Expression> used = plant.A.Concat(plant.B).Concat(plant.Bw).SelectMany(row => row)
            .Concat(plant.MetricVariables.Select(variable => plant.Dynamics[variable.Index]));

        Assert.Empty(
            used.SelectMany(expression => expression.Variables).Concat(plant.MetricVariables).Except(plant.EnvelopeVariables));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Mirrors_leave_the_dynamics_as_they_are(string name)
    {
        Plant plant = PlantCatalog.Find(name)!;
        double[] point = RandomPoint(plant);
        foreach (Mirror mirror in plant.Mirrors)
        {
            double[] Flipped(double[] values) =>
                [.. values.Select((value, i) => mirror.Flipped.Contains(plant.Variables[i]) ? -value : value)];
            double[] image = Flipped(point);
            if (mirror.Swapped is var (first, second))
            {
                (image[first.Index], image[second.Index]) = (image[second.Index], image[first.Index]);
            }

            Assert.Equal(Flipped(Rates(plant, point)), Rates(plant, image), (a, b) => Math.Abs(a - b) < 1e-12);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Flat_coordinates_form_chains_of_integrators(string name)
    {
        Plant plant = PlantCatalog.Find(name)!;
        IReadOnlyList<Expression> flat = plant.FlatCoordinates;
        foreach ((Expression lower, Expression upper) in flat.Zip(flat.Skip(plant.Inputs.Count)))
        {
            Assert.Empty((plant.RateOf(lower) - upper).Variables.Except(plant.Disturbances));
        }

        Assert.Equal(flat.Count == 0 ? 0 : plant.States.Count / plant.Inputs.Count + 1, plant.FlatTubes.Count);
    }

    private static double[] Rates(Plant plant, double[] point) => [.. plant.Dynamics.Select(rate => rate.Evaluate(point))];

    private static double[] RandomPoint(Plant plant)
    {
        var random = new Random(1);
        return [.. plant.Variables.Select(_ => 0.2 + random.NextDouble())];
    }
}
