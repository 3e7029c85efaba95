using Rccm.Sim;
using Rccm.Sim.Geometry;
using Rccm.Sim.Winds;

namespace Rccm.Trials.Adversaries;

/// <summary>
/// Steers the worst wind. On a linear loop that is the sign of the impulse response, played backwards, and for the rate of the
/// slow part the sign of the step response. It blows that in attacks of a few seconds, from alternate sides. The true loop is not
/// quite linear, so each attack varies the direction and the pace of the best so far, and is judged by the true error.
/// </summary>
internal sealed class Adversary
{
    /// <summary>The standard deviations of each change: of the direction, in radians, and of the logarithm of the pace.</summary>
    private const double Swerve = 0.4, Stretch = 0.1;

    private readonly int[] fast, slow;
    private readonly double swerve;
    private readonly Noise noise;
    private (Vector3D Direction, double Pace, double Error) best, attack;
    private double age;
    private int side = 1;

    /// <param name="response">As <see cref="ImpulseResponse"/> gives it.</param>
    /// <param name="seed">Of the first direction and of the search.</param>
    /// <param name="axis">The line along which it must attack. By default it starts level, and searches.</param>
    public Adversary(double[] response, long seed, Vector3D? axis = null)
    {
        swerve = axis is null ? Swerve : 0;
        double step = 0;
        fast = [.. response.Select(value => value < 0 ? -1 : 1).Reverse()];
        slow = [.. response.Select(value => (step += value) < 0 ? -1 : 1).ToArray().Reverse()];
        noise = new Noise(seed, "worst");
        best = attack = (axis ?? MovingAir.Downwind(seed), 1, 0);
    }

    /// <summary>Whether an attack has just ended, so that the next tick begins another.</summary>
    public bool HasStruck => age >= fast.Length;

    /// <summary>What to give <see cref="Wind.Steer"/> for the next tick, given the distance from the reference now.</summary>
    public (Vector3D Fast, Vector3D Drift) Next(double error, double dt)
    {
        attack.Error = Math.Max(attack.Error, age > fast.Length / 2 ? error : 0);
        if (HasStruck)
        {
            best = attack.Error > best.Error ? attack : best;
            Vector3D direction = (best.Direction + (swerve * noise.Normal3())).UnitOr(best.Direction);
            (attack, age, side) = ((direction, best.Pace * Math.Exp(Stretch * noise.Normal()), 0), 0, -side);
        }

        int tick = (int)age;
        age += attack.Pace * dt / ImpulseResponse.Period;
        return (side * fast[tick] * attack.Direction, side * slow[tick] * attack.Direction);
    }
}
