using Rccm.Sim;
using Rccm.Sim.Geometry;
using Rccm.Sim.Winds;

namespace Rccm.Trials.Adversaries;

internal enum Attack
{
    /// <summary>A steady push, which the controller learns, and which then reverses and comes back.</summary>
    Reversal,

    /// <summary>The worst case of the position, as <see cref="Adversary"/> blows it.</summary>
    LevelStrike,

    /// <summary>A square wave that sweeps through the loop's resonance.</summary>
    LevelShake,

    /// <inheritdoc cref="LevelStrike"/>
    VerticalStrike,

    /// <inheritdoc cref="LevelShake"/>
    VerticalShake,
}

/// <summary>
/// Steers the worst wind against the whole vehicle, through every kind of attack in turn. It opens with a reversal, whose push
/// has blown since before take-off. All kinds fit in 30 s. For a shorter plan, the seed decides which of the others comes first.
/// </summary>
internal sealed class AttackSchedule
{
    /// <summary>The longest that a push stays steady on the plan, in seconds, and its largest share of a plan.</summary>
    private const double LongestHold = 10, HoldShare = 0.33;

    /// <summary>In seconds: for how long it is reversed, at least and at most, and how long it then blows as before.</summary>
    private const double ShortestReversal = 0.8, LongestReversal = 1.6, Recovery = 1.2;

    /// <summary>A shake lasts these seconds, and sweeps between these shares of the resonance, which true lags move.</summary>
    private const double ShakeSeconds = 3.5, SlowestShake = 0.8, FastestShake = 1.6;

    private static readonly Attack[] Round =
        [Attack.LevelStrike, Attack.LevelStrike, Attack.LevelShake, Attack.VerticalStrike, Attack.VerticalShake];

    private readonly Adversary level, vertical;
    private readonly Vector3D[] steadyDirections;
    private readonly double resonance;
    private readonly Noise noise;
    private readonly long seed;
    private double age, phase, hold, reversed;
    private int rounds, attacks;

    /// <param name="response">As <see cref="ImpulseResponse"/> gives it.</param>
    /// <param name="seed">Of the directions, the timing and the order.</param>
    /// <param name="planSeconds">The length of the plan.</param>
    public AttackSchedule(double[] response, long seed, double planSeconds)
    {
        this.seed = seed;
        (level, vertical) = (new(response, seed), new(response, seed, Vector3D.Down));
        steadyDirections = [MovingAir.Downwind(seed), -Vector3D.Down, Vector3D.Down];
        resonance = ImpulseResponse.Resonance(response);
        noise = new Noise(seed, "attacks");
        hold = Math.Min(LongestHold, HoldShare * planSeconds) * noise.Uniform(0.3, 1);
        reversed = noise.Uniform(ShortestReversal, LongestReversal);
    }

    public Attack Current { get; private set; } = Attack.Reversal;

    private Vector3D Steady => steadyDirections[(seed + rounds) % steadyDirections.Length];

    /// <summary>What to give <see cref="Wind.Steer"/> for the next tick.</summary>
    /// <param name="secondsTracked">Negative until the plan begins.</param>
    /// <param name="error">The distance from the reference now.</param>
    /// <param name="dt">The length of the tick.</param>
    public (Vector3D Fast, Vector3D Drift) Next(double secondsTracked, double error, double dt)
    {
        if (secondsTracked < 0)
        {
            return (Steady, Steady);
        }

        if (age > 0 && IsOver())
        {
            BeginNext();
        }

        age += dt;
        return Current switch
        {
            Attack.LevelStrike => level.Next(error, dt),
            Attack.VerticalStrike => vertical.Next(error, dt),
            Attack.LevelShake => Shake(steadyDirections[0], dt),
            Attack.VerticalShake => Shake(Vector3D.Down, dt),
            _ => age > hold && age <= hold + reversed ? (-Steady, -Steady) : (Steady, Steady),
        };
    }

    private bool IsOver() => Current switch
    {
        Attack.LevelStrike => level.HasStruck,
        Attack.VerticalStrike => vertical.HasStruck,
        Attack.Reversal => age >= hold + reversed + Recovery,
        _ => age >= ShakeSeconds,
    };

    private void BeginNext()
    {
        (age, phase) = (0, 0);
        if (attacks < Round.Length)
        {
            // A campaign gives the worst wind every fifth seed, so the first of the round goes by a count that is prime to five.
            long first = 1 + (seed / steadyDirections.Length % (Round.Length - 1));
            Current = Round[(first + attacks++) % Round.Length];
        }
        else
        {
            (Current, attacks, rounds) = (Attack.Reversal, 0, rounds + 1);
            (hold, reversed) = (LongestHold, noise.Uniform(ShortestReversal, LongestReversal));
        }
    }

    /// <summary>The slow part's rate leads by a quarter of a cycle, so that the slow part itself adds to the fast one.</summary>
    private (Vector3D Fast, Vector3D Drift) Shake(Vector3D direction, double dt)
    {
        phase += dt * resonance * double.Lerp(SlowestShake, FastestShake, age / ShakeSeconds);
        return (Math.CopySign(1, Math.Sin(phase)) * direction, Math.CopySign(1, Math.Cos(phase)) * direction);
    }
}
