using Rccm.Control;

namespace Rccm.Trials.Judging;

/// <summary>Keeps, for each tube of a certificate, the largest share of it that a flight has used.</summary>
internal sealed class TubeMeter(IReadOnlyDictionary<string, double> gains, double disturbanceBound)
{
    private static readonly string[] TubeNames =
        ["position", "velocity", "state", "tau", "phi", "theta", "tau_dot", "phi_dot", "theta_dot", "acceleration", "jerk"];

    private readonly double[] largest = new double[TubeNames.Length];
    private double energy;

    public IReadOnlyDictionary<string, double> Use => TubeNames.Index()
        .Where(tube => gains.ContainsKey(tube.Item))
        .Select(tube => (tube.Item, largest[tube.Index] / (gains[tube.Item] * disturbanceBound)))
        .Append(("energy", energy))
        .ToDictionary();

    public void Measure(in ModelState state, Vec3 input, in NominalPoint nominal, double energyOverBound)
    {
        ModelState wanted = nominal.State;
        Vec3 p = state.PositionNed - wanted.PositionNed, v = state.VelocityNed - wanted.VelocityNed;
        Vec3 q = state.Attitude - wanted.Attitude, u = input - nominal.Input;
        Vec3 jerk = state.Axis.ThrustRateFor(state.Attitude.X, input) - wanted.Axis.ThrustRateFor(wanted.Attitude.X, nominal.Input);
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
}
