using Rccm.Planning.Geometry;

namespace Rccm.Planning.Checking;

/// <summary>
/// The room that an autopilot's own stop needs if the companion dies. It brakes in a straight line, and knows nothing of the
/// obstacles. This is an estimate for stock settings, from samples, and no verdict rests on it.
/// </summary>
/// <param name="Room">The farthest that the vehicle goes from where the plan was at that instant, in metres.</param>
/// <param name="Time">That instant, in seconds since the plan began.</param>
/// <param name="Obstacle">The first that such a stop would meet in calm air, if any.</param>
/// <param name="ObstacleTime">When the companion would have to die for that.</param>
internal sealed record StopRoom(double Room, double Time, string? Obstacle, double? ObstacleTime)
{
    /// <summary>In seconds: the last command is flown for 0.3, and then the mode changes and the vehicle comes level.</summary>
    private const double Delay = 0.8;

    /// <summary>PX4's MPC_ACC_HOR in m/s², and the seconds lost in reaching it. Both SITL builds stop within that.</summary>
    private const double Braking = 3, Ramp = 0.6;

    /// <summary>
    /// Metres for each m/s² of wind, which blows the vehicle off until the autopilot has learnt to lean into it.
    /// </summary>
    private const double Drift = 1;

    private const int SamplesPerPiece = 12;

    public static StopRoom Of(Trajectory plan, PlanningProblem problem)
    {
        (plan, problem) = (PlanCheck.AsFlown(plan), problem.For(plan));
        double margin = problem.Tube + (Drift * problem.Closure.Budget.Allowed.WholeWind);
        var room = new StopRoom(margin, 0, null, null);
        foreach ((int index, TrajectoryPiece piece) in plan.Pieces().Index())
        {
            foreach ((int k, ReferencePoint point) in piece.Samples(SamplesPerPiece).Index())
            {
                (Vec3 rest, double time) = (RestAfter(point), plan.StartOf(index) + (piece.Duration * k / SamplesPerPiece));
                double needed = rest.DistanceTo(point.PositionNed) + margin;
                room = needed > room.Room ? room with { Room = needed, Time = time } : room;
                if (room.Obstacle is null
                    && problem.Solids.InTheWay(new Segment(point.PositionNed, rest, problem.VehicleRadius)) is { } met)
                {
                    room = room with { Obstacle = met.Name, ObstacleTime = time };
                }
            }
        }

        return room;
    }

    /// <summary>The lean is kept at first, but is not trusted to slow the vehicle.</summary>
    private static Vec3 RestAfter(in ReferencePoint point)
    {
        Vec3 along = point.VelocityNed.UnitOr(Vec3.Zero);
        Vec3 push = point.AccelerationNed.Plus(-Math.Min(point.AccelerationNed.Dot(along), 0), along);
        Vec3 velocity = point.VelocityNed.Plus(Delay, push);
        return point.PositionNed.Plus(Delay / 2, point.VelocityNed + velocity)
            .Plus(Ramp + (velocity.Length / (2 * Braking)), velocity);
    }
}
