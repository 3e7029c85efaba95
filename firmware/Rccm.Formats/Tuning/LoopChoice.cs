using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using Rccm.Formats.Text;

namespace Rccm.Formats.Tuning;

/// <summary>
/// The one place that decides which law flies a plan, and in which loop. The two default laws have their loop fitted to the
/// vehicle and the wind. Any other certificate flies in its own.
/// </summary>
/// <param name="Named">The certificate that the user has named, if any.</param>
/// <param name="Vehicle">What is flown.</param>
/// <param name="Conditions">In which it is flown.</param>
/// <param name="Period">The seconds between ticks.</param>
internal sealed record LoopChoice(
    OnboardCertificate? Named, VehicleProfile Vehicle, FlightConditions Conditions,
    double Period = ControllerSettings.UsualPeriod)
{
    /// <summary>
    /// The default law is preferred while the clearance that it needs is at most this many times the fallback's.
    /// </summary>
    private const double Preference = 1.04;

    /// <summary>
    /// The share of each limit that a loop is fitted to leave, at first and if its proof then finds that too little.
    /// </summary>
    private const double Spare = 0.05, MoreSpare = 0.12;

    /// <summary>In m/s²: gravity anywhere that a multirotor flies.</summary>
    private static readonly Extent Earthly = new(9.7, 9.9);

    /// <summary>The plan's own loop if it has one, and otherwise the narrowest in which it closes.</summary>
    /// <exception cref="RefusalException">The certificate is for another gravity.</exception>
    public OnboardCertificate For(Trajectory plan)
    {
        OnboardCertificate law = Named ?? LawOf(plan) ?? OnboardCertificates.Default;
        RequireEarth(law);
        OnboardCertificate kept = Kept(law, plan);

        // A plan's loop was fitted for the usual ticks. At any other rate it is kept only if it still serves.
        return kept != law && (Period == ControllerSettings.UsualPeriod || Serves(kept, plan))
            ? kept
            : (this with { Named = Named ?? (law.BuiltInName == CertificateFile.DefaultName ? null : law) }).Afresh(plan, Serves);
    }

    /// <summary>The narrowest loop in which the plan closes, whatever it was made for.</summary>
    public OnboardCertificate Afresh(Trajectory plan) => Afresh(plan, Closes);

    /// <summary>The best first. Each is made only when the one before has been turned down.</summary>
    /// <exception cref="RefusalException">The certificate is for another gravity.</exception>
    public IEnumerable<OnboardCertificate> Candidates(Func<double, Manoeuvre> manoeuvreUnder)
    {
        OnboardCertificate[] laws = Named is null ? [OnboardCertificates.Default, OnboardCertificates.Fallback] : [Named];
        RequireEarth(laws[0]);
        if (!IsFitted(laws[0]))
        {
            yield return laws[0];
            yield break;
        }

        Manoeuvre manoeuvre = manoeuvreUnder(laws[0].Gravity);
        var fits = new (OnboardCertificate Certificate, double Merit)[laws.Length];
        Parallel.For(0, laws.Length, i => fits[i] = new LoopFit(laws[i], this, manoeuvre, Spare).Run());
        fits[0].Merit -= Math.Log(Preference);
        foreach ((OnboardCertificate certificate, _) in fits.OrderBy(fit => fit.Merit))
        {
            yield return certificate;
        }

        yield return new LoopFit(laws[^1], this, manoeuvre, MoreSpare).Run().Certificate;
    }

    /// <summary>Whether this is one of the laws whose loop a plan chooses and keeps.</summary>
    public static bool IsFitted(OnboardCertificate law) =>
        law.BuiltInName is CertificateFile.DefaultName or CertificateFile.FallbackName;

    /// <summary>The law in the plan's own loop, or as it is if the plan has none for it.</summary>
    public static OnboardCertificate Kept(OnboardCertificate law, Trajectory plan) =>
        plan.Terms.Loop is { } loop && IsFitted(law)
            && (law.Flat is not null || plan.Terms.Certificate != CertificateFile.FallbackName)
            ? law.With(loop.WithLeash(law.Gains.Leash))
            : law;

    /// <summary>The plan with a law and its loop in its terms, if that loop was fitted.</summary>
    public static Trajectory Keeping(Trajectory plan, OnboardCertificate chosen)
    {
        PlanTerms old = plan.Terms;
        var terms = new PlanTerms(old.Conditions, chosen.BuiltInName, old.Tube, old.TakesOff, old.Lands)
        {
            Cap = old.Cap,
            Loop = chosen.Loop,
        };
        return IsFitted(chosen) ? new([.. Enumerable.Range(0, plan.PieceCount).Select(plan.Piece)], plan.Origin, terms) : plan;
    }

    /// <summary>An older plan may name "soft", which is the fallback law in a loop that suits some vehicles.</summary>
    private static OnboardCertificate? LawOf(Trajectory plan) => plan.Terms.Certificate switch
    {
        "" or CertificateFile.DefaultName => null,
        CertificateFile.FallbackName or "soft" => OnboardCertificates.Fallback,
        var name => OnboardCertificates.Load(name),
    };

    private static void RequireEarth(OnboardCertificate law)
    {
        if (!Earthly.Contains(law.Gravity))
        {
            throw new RefusalException(
                $"The certificate is proved for a gravity of {NumberText.Brief(law.Gravity)} m/s², so it cannot fly on Earth. "
                + "A design is in SI units: set its g to 9.81, and make it again with 'rccm synth'.");
        }
    }

    /// <summary>Where none will do, the best of them stands, so that the verdict can say what is in the way.</summary>
    private OnboardCertificate Afresh(Trajectory plan, Func<OnboardCertificate, Trajectory, bool> will)
    {
        OnboardCertificate? best = null;
        foreach (OnboardCertificate candidate in Candidates(gravity => Manoeuvre.Of(plan, Vehicle, Conditions, gravity)))
        {
            best ??= candidate;
            if (will(candidate, plan))
            {
                return candidate;
            }
        }

        return best!;
    }

    private bool Closes(OnboardCertificate certificate, Trajectory plan) =>
        new FileChecks(certificate, plan, Vehicle, Conditions, Period).Findings == Findings.None;

    /// <summary>Whether it closes, in no wider a tube than the plan says that it has room for.</summary>
    private bool Serves(OnboardCertificate certificate, Trajectory plan) =>
        new FileChecks(certificate, plan, Vehicle, Conditions, Period) is { Findings: Findings.None } checks
        && (plan.Terms.Tube == 0 || checks.WhyTooWide.Length == 0);
}
