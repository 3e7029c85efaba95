using static System.FormattableString;

namespace Rccm.Planning.Checking;

/// <summary>
/// Whether the tubes leave a plan any room. If a hover closes with some to spare, so does any path flown slowly enough.
/// </summary>
internal static class HoverRoom
{
    /// <summary>The least room to move in: this many m/s, m/s² and m/s³ about a hover.</summary>
    private const double Spare = 0.02;

    /// <summary>Null if there is room.</summary>
    public static Obstruction? Lack(PlanningProblem problem)
    {
        if (HasRoom(problem))
        {
            return null;
        }

        Breach breach = problem.Closure.Judge(new TrajectoryPiece(1, [0], [0], [0], []), problem.Vehicle.SpeedLimit);
        string cause = breach.Closes ? "the tubes leave no room to move" : breach.Words;
        return new Obstruction(
            Invariant($"No plan closes at a disturbance bound of {problem.DisturbanceBound} m/s²: even in a hover, {cause}."),
            Obstruction.BoundBelow(problem.DisturbanceBound, bound => HasRoom(problem.At(bound))));
    }

    private static bool HasRoom(PlanningProblem problem)
    {
        OperatingBox demand = problem.Closure.Demand.Near(default, Spare, Spare, Spare);
        return problem.Closure.Envelope.Contains(demand) && demand.Tau.High < problem.Closure.FullThrust;
    }
}
