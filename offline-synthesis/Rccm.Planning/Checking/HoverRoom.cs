using Rccm.Formats.Plans;

namespace Rccm.Planning.Checking;

/// <summary>
/// Whether the tubes leave a plan any room. If a hover closes with some to spare, so does any path flown slowly enough.
/// </summary>
internal static class HoverRoom
{
    /// <summary>The least room to move in: this many m/s, m/s², m/s³ and m/s⁴ about a hover.</summary>
    private const double Spare = 0.02;

    private const string WindCure = "A bound may reverse at any instant, which a real wind does not: state that in m/s, with "
        + "--wind-speed and --gust-speed.";

    private const string VehicleCure = "A vehicle with less drag, more thrust or a smaller [tolerance] has more room.";

    /// <summary>Null if there is room.</summary>
    public static Obstruction? Lack(PlanningProblem problem)
    {
        if (HasRoom(problem))
        {
            return null;
        }

        Breach breach = problem.Closure.Judge(new TrajectoryPiece(1, [0], [0], [0], []), problem.Vehicle.SpeedLimit);
        string cause = breach.Closes ? "the tubes leave no room to move" : breach.Words;
        PlanningProblem? passing = Obstruction.Weaker(problem, HasRoom);
        return new($"No plan closes for {StatedConditions.Describe(problem.Conditions)}: even in a hover, {cause}.", passing)
        {
            Cure = problem.Closure.Budget.Unfit != PlanLimit.None && passing is null ? breach.Cure
                : !problem.Certificate.CoversLoop ? ""
                : passing is null || problem.Conditions.HasWind ? VehicleCure
                : WindCure,
        };
    }

    public static bool HasRoom(PlanningProblem problem) => problem.Closure.Budget.Unfit == PlanLimit.None
        && problem.Closure.Passed(default, new MotionRadii(Spare, Spare, Spare, Spare)) == PlanLimit.None;
}
