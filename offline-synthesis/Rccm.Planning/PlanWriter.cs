using Rccm.Formats;
using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Planning.Checking;

namespace Rccm.Planning;

/// <summary>Writes a plan only if the very text of its file, read back, passes the check.</summary>
internal static class PlanWriter
{
    /// <exception cref="RefusalException">It does not, and nothing is written.</exception>
    public static void Save(Trajectory plan, PlanningProblem problem, string path, WorldFrame frame)
    {
        string text = PlanFile.Serialize(problem.Stamp(plan), frame);
        PlanCheck.Require(PlanFile.Parse(text, path, frame), problem);
        AtomicFile.WriteAllText(path, text);
    }
}
