using Rccm.Flight;
using Rccm.Formats;
using Rccm.Planning.Scenes;

namespace Rccm.Guiding.Plans;

/// <summary>What a guide needs of the plan that the flight was started with.</summary>
internal static class FirstPlan
{
    /// <summary>In metres: a waypoint that the plan comes no nearer to is not one of its own.</summary>
    private const double Near = 0.01;

    /// <exception cref="InputException">No plan can follow it.</exception>
    public static void Require(Trajectory plan)
    {
        if (plan.Terms.Cap is null || new PlacedPlan(plan, new FlightSettings()).IsRaised)
        {
            throw new InputException(plan.Terms.Cap is null ? Course.NeedsCap : "A guided plan cannot lie wholly at height 0.");
        }
    }

    /// <summary>
    /// The scene's waypoints that it passes, and its end. They are flown to once the plan itself has been left.
    /// </summary>
    public static List<Goal> Waypoints(Trajectory plan, Airspace space)
    {
        Goal GoalAt(Vec3 place, double seconds, Waypoint? waypoint) => new(place)
        {
            PassedAt = seconds,
            State = GoalState.Flying,
            Speed = waypoint?.Pace.Speed,
            Yaw = plan.HasYaw ? plan.Sample(seconds).Yaw : null,
        };

        // The planner puts a knot at every waypoint.
        List<Goal> goals = [];
        int next = 1;
        foreach (Waypoint waypoint in space.Scene.Waypoints.Skip(1).SkipLast(1))
        {
            Vec3 KnotAt(int index) => plan.Piece(index).Sample(0).PositionNed;
            int found = Enumerable.Range(next, plan.PieceCount - next)
                .FirstOrDefault(index => waypoint.Region.SquaredGap(KnotAt(index)) < Near * Near);
            if (found > 0)
            {
                goals.Add(GoalAt(KnotAt(next = found), plan.StartOf(found), waypoint));
            }
        }

        Vec3 end = space.Above(plan.Sample(plan.Duration).PositionNed);
        return [.. goals, GoalAt(end, plan.Duration, space.Scene.Waypoints is [.., var last] ? last : null)];
    }
}
