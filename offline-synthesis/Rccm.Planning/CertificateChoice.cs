using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using Rccm.Planning.Checking;
using Rccm.Planning.Imports;

namespace Rccm.Planning;

/// <summary>
/// For a user who names no certificate: the plan's own, or else the default where it closes, or else the fallback.
/// </summary>
internal static class CertificateChoice
{
    /// <param name="load">Reads or makes the plan with a certificate.</param>
    public static LoadedPlan Load(Func<OnboardCertificate, LoadedPlan> load)
    {
        OnboardCertificate fallback = OnboardCertificates.Load(CertificateFile.FallbackName);
        LoadedPlan loaded;
        try
        {
            loaded = load(OnboardCertificates.Load(CertificateFile.DefaultName));
        }
        catch (RefusalException)
        {
            return load(fallback);
        }

        (Trajectory plan, PlanningProblem problem) = (loaded.Plan, loaded.Problem);
        if (plan.Terms.Certificate is { Length: > 0 } own && own != CertificateFile.DefaultName)
        {
            return loaded with { Problem = problem.With(OnboardCertificates.Load(own)) };
        }

        // Where neither closes, the default stays unless only the fallback could close a slower plan.
        PlanningProblem other = problem.With(fallback);
        bool better = !loaded.WasPlanned && PlanCheck.Judge(plan, problem) is not null
            && (PlanCheck.Judge(plan, other) is null
                || (!HoverRoom.HasRoom(problem.Hovering()) && HoverRoom.HasRoom(other.Hovering())));
        return better ? loaded with { Problem = other } : loaded;
    }
}
