using Rccm.Planning.Geometry;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Checking;

/// <summary>
/// The way straight up from a place where the vehicle stands, as far as the height at which its tube clears that place. No tube
/// can keep clear of what is stood on, so here the floor of the bounds, and whatever is lower than the sill, do not count.
/// </summary>
/// <param name="Pad">The place.</param>
/// <param name="Inflation">What a plan keeps from every obstacle.</param>
/// <param name="Scene">Gives the floor, which may be above the pad.</param>
internal sealed record Shaft(Vec3 Pad, double Inflation, Scene Scene)
{
    /// <summary>In metres above the pad. All that is higher counts, and some of what is lower.</summary>
    public const double Sill = 0.15;

    /// <summary>In metres: how far from its axis and its ends a path may be.</summary>
    private const double Play = 0.002;

    /// <summary>The most between the lines that fill it, in metres. With this, nothing lower than 0.1 m counts.</summary>
    private const double Spacing = 0.07;

    /// <summary>Where a plan begins or ends.</summary>
    public Vec3 Foot => Pad.Plus(PlanTerms.PadHeight, Space.UpNed);

    /// <summary>A tube that is centred here, or higher, is wholly above the sill and the floor.</summary>
    public Vec3 Top => new(Pad.X, Pad.Y, Math.Min(Math.Min(Pad.Z, Scene.Bounds.Max.Z) - Sill - Inflation - Play, Foot.Z));

    /// <summary>Those that the plan says that it has, or that the scene has and the plan uses.</summary>
    public static (Shaft? TakeOff, Shaft? Landing) Of(Trajectory plan, PlanningProblem problem)
    {
        Shaft? At(Vec3 pad, bool stated, Vec3? inScene) =>
            stated || inScene?.DistanceTo(pad) < Play ? new Shaft(pad, problem.Inflation, problem.Scene) : null;
        return (
            At(plan.PadUnder(0), plan.Terms.TakesOff, problem.Scene.TakeOff),
            At(plan.PadUnder(plan.Duration), plan.Terms.Lands, problem.Scene.Landing));
    }

    /// <summary>Whether a box about a stretch of path lies in one of them.</summary>
    public static bool AnyHolds(Aabb box, Shaft? up, Shaft? down) => up?.Holds(box) == true || down?.Holds(box) == true;

    /// <summary>What a vehicle in it could touch above the sill, or null.</summary>
    public Obstacle? Blocked(ObstacleField obstacles)
    {
        double radius = Inflation + (2 * Play), thickness = Spacing / Math.Sqrt(2);
        Vec3 sill = Pad.Plus(Sill, Space.UpNed), top = Top;
        var near = new ObstacleField(obstacles.Within(sill, top, radius + thickness).Where(each => !IsFloor(each)));
        if (near.All.Count == 0)
        {
            return null;
        }

        // The ball at the top, and under it upright lines on a square grid, so thick that they fill the cylinder.
        int count = (int)Math.Ceiling(radius / Spacing);
        IEnumerable<Vec3> grid =
            from i in Enumerable.Range(0, (2 * count) + 1)
            from k in Enumerable.Range(0, (2 * count) + 1)
            let shift = Spacing * new Vec3(i - count, k - count, 0)
            where shift.Length <= radius + thickness
            select shift.Limited(radius);
        return near.InTheWay(new Segment(top, top, radius))
            ?? grid.Select(shift => near.InTheWay(new Segment(sill + shift, top + shift, thickness)))
                .FirstOrDefault(hit => hit is not null);
    }

    private static bool IsFloor(Obstacle obstacle)
    {
        _ = obstacle.Distance(default, 0, out Vec3 away);
        return obstacle is HalfSpace && away.Z == -1;
    }

    private bool Holds(Aabb box) =>
        double.Hypot(Math.Max(Pad.X - box.Min.X, box.Max.X - Pad.X), Math.Max(Pad.Y - box.Min.Y, box.Max.Y - Pad.Y)) <= Play
        && box.Max.Z <= Foot.Z + Play && box.Min.Z >= Top.Z - Play;
}
