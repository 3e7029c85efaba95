using Rccm.Control;
using Rccm.Synthesis.Plants;

namespace Rccm.Reproduction.Flights;

/// <summary>A plant's own expressions, as the onboard laws and the integrator call them.</summary>
internal sealed class PlantModel(Plant plant) : IPlantDynamics
{
    private readonly double[] point = new double[plant.Variables.Count];

    public int DisturbanceCount => plant.Disturbances.Count;

    public void Evaluate(double[] state, double[] input, double[] disturbance, double[] derivative)
    {
        state.CopyTo(point, 0);
        input.CopyTo(point, state.Length);
        disturbance.CopyTo(point, state.Length + input.Length);
        for (int i = 0; i < derivative.Length; i++)
        {
            derivative[i] = plant.Dynamics[i].Evaluate(point);
        }
    }

    /// <summary>One classical Runge–Kutta step, with the input and the disturbance as functions of time.</summary>
    public double[] Step(
        double[] state, double seconds, double dt, Func<double, double[]> input, Func<double, double[]> disturbance)
    {
        double[] Slope(double ahead, double[] along)
        {
            double[] slope = new double[state.Length];
            double[] there = [.. state.Zip(along, (x, rate) => x + ahead * rate)];
            Evaluate(there, input(seconds + ahead), disturbance(seconds + ahead), slope);
            return slope;
        }

        double[] k1 = Slope(0, state), k2 = Slope(dt / 2, k1), k3 = Slope(dt / 2, k2), k4 = Slope(dt, k3);
        return [.. state.Select((x, i) => x + dt * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]) / 6)];
    }
}
