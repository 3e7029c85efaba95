using Rccm.Formats.Certificates;
using Rccm.Sdp;
using Rccm.Synthesis.Design;
using Rccm.Synthesis.Design.Grids;
using Rccm.Synthesis.Plants;
using Rccm.Synthesis.Plants.Symbolic;

namespace Rccm.Synthesis.Tests.Design;

/// <summary>Synthesis needs nothing of a plant but its class.</summary>
public sealed class NewPlantTests
{
    [Fact]
    public void An_integrator_gets_its_closed_form_gain()
    {
        var plant = new Integrator();
        Variable x = plant.States[0];
        var design = new MetricDesign
        {
            Source = "test",
            Plant = plant,
            Method = CertificateMethod.Rccm,
            Envelope = plant.Variables.ToDictionary(variable => variable, _ => new Bounds(-1, 1)),
            GridPoints = new Dictionary<Variable, int> { [x] = 3 },
            Weights = new Dictionary<Variable, double> { [x] = 1, [plant.Inputs[0]] = 1 },
            WLowerBound = 0.01,
        };
        var program = new GriddedProgram(design, lambda: 1, margin: 0);

        SdpSolution solution = SdpSolver.Solve(program.Problem(), new(), null, TestContext.Current.CancellationToken);

        // With u = −k·x and λ = 1, α² = (1 + k²)/(2k − 1). That is least at the golden ratio, where α² = k.
        double golden = (1 + Math.Sqrt(5)) / 2;
        Certificate draft = program.Draft(solution.Unknowns);
        Assert.Equal(Math.Sqrt(golden), solution.Progress.Objective, 1e-6);
        Assert.Equal(-golden, draft.Y![0][0][0] / draft.W[0][0][0], 1e-3);
    }

    private sealed class Integrator : Plant
    {
        public Integrator()
            : base("integrator", null)
        {
            Variable x = State("x"), u = Input("u"), w = Disturbance("w");
            Dynamics = [u + w];
            MetricVariables = [x];
            EnvelopeKeys = [new("x", 1, x), new("u", 1, u), new("w", 1, w)];
            Outputs = [new(x)];
        }
    }
}
