using Rccm.Planning.Geometry;

namespace Rccm.Planning.Checking;

/// <summary>
/// Shows that a path keeps a distance from every obstacle at every instant, however fast it is and however thin they are.
/// What lies in one of the shafts is left to that shaft's own check.
/// </summary>
internal sealed class Clearance(ObstacleField obstacles, double distance, Shaft? up = null, Shaft? down = null) : PieceWalk
{
    private Obstacle? inTheWay;

    /// <summary>The first obstacle that the plan comes too near, and when, or null if it is clear.</summary>
    public (Obstacle Obstacle, double Time)? Judge(Trajectory plan)
    {
        for (int i = 0; i < plan.PieceCount; i++)
        {
            if (Judge(plan.Piece(i)) is var (obstacle, time))
            {
                return (obstacle, plan.StartOf(i) + time);
            }
        }

        return null;
    }

    public (Obstacle Obstacle, double Time)? Judge(TrajectoryPiece piece) =>
        obstacles.All.Count == 0 || Walk(piece, out double until) ? null : (inTheWay ?? obstacles.All[0], until);

    protected override bool Holds(PieceEnclosure stretch)
    {
        Vec3 middle = stretch.Middle.PositionNed;
        Vec3 reach = new(stretch.ReachAlong(Space.Axes[0]), stretch.ReachAlong(Space.Axes[1]), stretch.ReachAlong(Space.Axes[2]));
        if (!reach.IsFinite || !middle.IsFinite)
        {
            return false;
        }

        var box = new Aabb(middle - reach, middle + reach);
        Obstacle? found = Shaft.AnyHolds(box, up, down) ? null : obstacles.InTheWay(new Arc(stretch, box, distance));
        inTheWay = found ?? inTheWay;
        return found is null;
    }
}
