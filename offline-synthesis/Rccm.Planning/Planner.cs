using Rccm.Formats;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Checking;
using Rccm.Planning.Imports;

namespace Rccm.Planning;

/// <summary>Makes and checks plans whose guarantee closes, as <c>rccm plan</c> and <c>rccm check</c> do.</summary>
public static class Planner
{
    /// <summary>Plans a scene file, a QGroundControl .plan or a Mission Planner .waypoints file.</summary>
    /// <param name="path">The file. A scene's wind or bound is used, and otherwise a bound of 1 m/s².</param>
    /// <param name="certificate">Gives the tubes and the envelope.</param>
    /// <param name="vehicle">A vehicle file, or a built-in name such as "quad500".</param>
    /// <param name="warn">Is told of each mission item that is left out, and of what else the guarantee does not cover.</param>
    /// <exception cref="InputException">A file cannot be used.</exception>
    /// <exception cref="RefusalException">There is no such plan. The message says where, and what would pass.</exception>
    public static Trajectory Plan(string path, OnboardCertificate certificate, string vehicle, Action<string> warn)
    {
        LoadedPlan loaded = new PlanLoader(certificate, VehicleFile.Load(vehicle)) { Warn = warn }.Load(path);
        PlanCheck.Warnings(loaded.Plan, loaded.Problem).ToList().ForEach(warn);
        return PlanCheck.Require(loaded.Plan, loaded.Problem);
    }

    /// <summary>Returns only if the plan keeps every limit, and its distance from every obstacle, at every instant.</summary>
    /// <remarks>
    /// A plan wholly at height 0 must be clear there, where a controller tracks it, and 1 m up, where rccm-flight does.
    /// </remarks>
    /// <param name="plan">Any plan.</param>
    /// <param name="certificate">Gives the tubes and the envelope.</param>
    /// <param name="vehicle">A vehicle file, or a built-in name such as "quad500".</param>
    /// <param name="disturbanceBound">w̄, in m/s². Give the controller the same.</param>
    /// <param name="scenePath">A scene or a mission with the obstacles, or null for none.</param>
    /// <exception cref="InputException">A file cannot be used.</exception>
    /// <exception cref="RefusalException">The guarantee does not close. The message names the first time and the
    /// limit.</exception>
    public static void Check(
        Trajectory plan, OnboardCertificate certificate, string vehicle, double disturbanceBound, string? scenePath)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(
            double.IsFinite(disturbanceBound) ? disturbanceBound : 0, nameof(disturbanceBound));
        var loader =
            new PlanLoader(certificate, VehicleFile.Load(vehicle)) { ScenePath = scenePath, Conditions = new(disturbanceBound) };
        PlanningProblem problem = loader.ProblemFor(plan);
        if ((PlanCheck.Judge(plan, problem) ?? PlanCheck.JudgeClearanceAsWritten(plan, problem)) is { } failure)
        {
            throw new RefusalException(failure.Message);
        }
    }
}
