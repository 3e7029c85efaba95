using Rccm.Control;
using Rccm.Trials.Baselines;

namespace Rccm.Trials.Judging;

/// <summary>Keeps, for each tube of a certificate, the largest share of it that a flight has used.</summary>
internal sealed class TubeMeter(Scenario scenario)
{
    private static readonly string[] TubeNames =
        ["position", "velocity", "state", "tau", "phi", "theta", "tau_dot", "phi_dot", "theta_dot", "acceleration", "jerk"];

    private readonly double[] largest = new double[TubeNames.Length];
    private readonly double bound = scenario.Allowances.WholeWind;
    private double energy;

    public IReadOnlyDictionary<string, double> Use => TubeNames.Index()
        .Where(tube => scenario.Certificate.Tubes.ContainsKey(tube.Item))
        .Select(tube =>
            (Name: tube.Item, largest[tube.Index] / (scenario.Certificate.Tubes[tube.Item] * bound)))
        .Append((Name: "energy", energy))
        .Where(tube => Applies(tube.Name))
        .ToDictionary();

    public void Measure(in ModelState state, Vec3 input, in NominalPoint nominal, double energyOverBound)
    {
        ModelState wanted = nominal.State;
        Vec3 p = state.PositionNed - wanted.PositionNed, v = state.VelocityNed - wanted.VelocityNed;
        Vec3 q = state.Attitude - wanted.Attitude, u = input - nominal.Input;
        Vec3 jerk =
            state.Axis.ThrustRateFor(state.Attitude.X, input) - wanted.Axis.ThrustRateFor(wanted.Attitude.X, nominal.Input);
        ReadOnlySpan<double> errors =
        [
            p.Length, v.Length, Math.Sqrt(p.LengthSquared + v.LengthSquared + q.LengthSquared), q.X, q.Y, q.Z, u.X, u.Y, u.Z,
            (state.ThrustNed - wanted.ThrustNed).Length, jerk.Length,
        ];
        for (int i = 0; i < largest.Length; i++)
        {
            largest[i] = Math.Max(largest[i], Math.Abs(errors[i]));
        }

        energy = Math.Max(energy, energyOverBound);
    }

    /// <summary>The min-norm law has no input tubes, and a baseline is compared in position alone.</summary>
    private bool Applies(string tube) => scenario.Controller switch
    {
        ControllerKind.Rccm => true,
        ControllerKind.MinNorm => !tube.EndsWith("_dot", StringComparison.Ordinal),
        _ => tube == "position",
    };
}
