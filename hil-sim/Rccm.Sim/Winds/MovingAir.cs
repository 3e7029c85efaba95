using Rccm.Sim.Geometry;

namespace Rccm.Sim.Winds;

/// <summary>
/// Each kind of wind as the air's velocity, which pushes the vehicle through its drag. Gusts, jumps and the worst wind go to the
/// limits and no further. Dryden turbulence is only cut off at the peaks, so that it can show the other limits to be too tight.
/// </summary>
internal sealed class MovingAir : Wind
{
    private readonly WindKind kind;
    private readonly AirLimits limits;
    private readonly Vector3D downwind;
    private readonly Wind shape;
    private Vector3D slow, steeredFast, steeredSlow;

    public MovingAir(WindKind kind, AirLimits limits, long seed)
    {
        (this.kind, this.limits) = (kind, limits);
        downwind = Downwind(seed);
        slow = limits.Mean * downwind;

        // Dryden's gusts peak at about 1.5 times the mean. For a steadier wind than that, they are scaled down.
        double swing = limits.Peak - limits.Mean;
        shape = kind == WindKind.Dryden
            ? new DrydenAir(limits.Mean, Math.Min(limits.Mean, 2 * swing), downwind, new Noise(seed, "dryden"))
            : Create(kind, 1, seed);
    }

    /// <summary>The way that the mean wind of a seed blows.</summary>
    public static Vector3D Downwind(long seed) => new Noise(seed, "downwind").LevelDirection();

    public override void Steer(Vector3D fast, Vector3D drift) => (steeredFast, steeredSlow) = (fast, drift);

    public override Vector3D Blow(double seconds, double dt, Vector3D positionNed, Vector3D velocityNed)
    {
        Vector3D unit = shape.Blow(seconds, dt, positionNed, velocityNed);
        double swing = limits.Peak - limits.Mean;
        return kind switch
        {
            WindKind.None => default,
            WindKind.Paper => (limits.Mean + (swing * (unit.Length - PaperLull) / (1 - PaperLull))) * unit / unit.Length,
            WindKind.Dryden => limits.Clip(unit),
            WindKind.Gusts => Chase(limits.Clip((limits.Mean * downwind) + (swing * unit)), dt),
            WindKind.Random => Chase(limits.Clip(limits.Peak * unit), dt),
            _ => Move(limits.Rate * dt * steeredSlow) + (limits.Sudden * steeredFast),
        };
    }

    private Vector3D Chase(Vector3D wanted, double dt) =>
        Move((wanted - slow).LimitedTo(limits.Rate * dt)) + (wanted - slow).LimitedTo(limits.Sudden);

    private Vector3D Move(Vector3D step) => slow = limits.Clip(slow + step, limits.Sudden);
}
