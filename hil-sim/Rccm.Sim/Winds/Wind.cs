using Rccm.Sim.Geometry;

namespace Rccm.Sim.Winds;

internal enum WindKind
{
    None,

    /// <summary>
    /// The paper's: level, towards the north-west, swelling between 0.6 and 1 times the bound every ten seconds.
    /// </summary>
    Paper,

    /// <summary>One-minus-cosine gusts of random length and direction, each of which peaks at the bound.</summary>
    Gusts,

    /// <summary>A steady wind with Dryden turbulence.</summary>
    Dryden,

    /// <summary>Always at the bound, jumping to a new direction at random times.</summary>
    Random,

    /// <summary>Always at the bound, and steered by an adversary who knows the controller.</summary>
    Worst,
}

/// <summary>Each kind of wind as a push: an acceleration whose norm never exceeds a bound.</summary>
internal abstract class Wind
{
    /// <summary>The share of its peak to which the paper's wind falls.</summary>
    protected const double PaperLull = 0.6;

    public static Wind Create(WindKind kind, double bound, long seed) => kind switch
    {
        WindKind.None => new PaperWind(0),
        WindKind.Paper => new PaperWind(bound),
        WindKind.Gusts => new GustyWind(bound, new Noise(seed, "gusts")),
        WindKind.Dryden => new DrydenWind(bound, new Noise(seed, "dryden")),
        WindKind.Random => new JumpingWind(bound, new Noise(seed, "jumps")),
        WindKind.Worst => new SteeredWind(bound, MovingAir.Downwind(seed)),
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    /// <summary>The wind for the next step. Calls come in order of time.</summary>
    /// <param name="seconds">Since tracking began, or since the simulation did if nothing marks that.</param>
    /// <param name="dt">The length of the step.</param>
    /// <param name="positionNed">Of the vehicle.</param>
    /// <param name="velocityNed">Of the vehicle.</param>
    public abstract Vector3D Blow(double seconds, double dt, Vector3D positionNed, Vector3D velocityNed);

    /// <summary>Gives the directions of the fast part and of the slow part's rate. Only the worst wind listens.</summary>
    public virtual void Steer(Vector3D fast, Vector3D drift)
    {
    }

    private sealed class PaperWind(double bound) : Wind
    {
        private static readonly Vector3D NorthWest = new Vector3D(1, -1, 0) / Math.Sqrt(2);

        public override Vector3D Blow(double seconds, double dt, Vector3D positionNed, Vector3D velocityNed) =>
            bound * (0.8 + (0.2 * Math.Sin(0.2 * Math.PI * seconds))) * NorthWest;
    }

    /// <summary>The air's velocity becomes a push by one factor, which makes the steady part two thirds of the bound.</summary>
    private sealed class DrydenWind(double bound, Noise noise) : Wind
    {
        private const double Speed = 7.7;

        private readonly DrydenAir air = new(Speed, Speed, noise.LevelDirection(), noise);

        public override Vector3D Blow(double seconds, double dt, Vector3D positionNed, Vector3D velocityNed) =>
            (bound / (1.5 * Speed) * air.Blow(seconds, dt, positionNed, velocityNed)).LimitedTo(bound);
    }

    private sealed class SteeredWind(double bound, Vector3D direction) : Wind
    {
        public override void Steer(Vector3D fast, Vector3D drift) => direction = fast.UnitOr(direction);

        public override Vector3D Blow(double seconds, double dt, Vector3D positionNed, Vector3D velocityNed) => bound * direction;
    }

    private sealed class JumpingWind(double bound, Noise noise) : Wind
    {
        private Vector3D direction;
        private double secondsLeft;

        public override Vector3D Blow(double seconds, double dt, Vector3D positionNed, Vector3D velocityNed)
        {
            if ((secondsLeft -= dt) <= 0)
            {
                // Even in the logarithm from 0.1 to 3 s, which spans the closed loop's time constants.
                secondsLeft = Math.Exp(noise.Uniform(Math.Log(0.1), Math.Log(3)));
                direction = noise.Direction();
            }

            return bound * direction;
        }
    }

    private sealed class GustyWind(double bound, Noise noise) : Wind
    {
        private Vector3D peak;
        private double length, calm, age;

        public override Vector3D Blow(double seconds, double dt, Vector3D positionNed, Vector3D velocityNed)
        {
            if ((age += dt) >= length + calm)
            {
                (age, length, calm) = (0, noise.Uniform(0.5, 4), noise.Uniform(0, 1.5));
                peak = bound * (noise.LevelDirection() + (0.3 * noise.Normal() * Vector3D.Down)).UnitOr(Vector3D.Down);
            }

            return GustShape(age, length) * peak;
        }
    }

    /// <summary>Rises from 0 to 1 and falls back within <paramref name="length"/>.</summary>
    public static double GustShape(double age, double length) =>
        age > 0 && age < length ? (1 - Math.Cos(2 * Math.PI * age / length)) / 2 : 0;
}
