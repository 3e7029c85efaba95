#if !NANOFRAMEWORK && !CORTEX_M
using System.Linq;

namespace Rccm.Control;

/// <summary>The linear feedback (kₚ, kᵥ, kₐ) that a law amounts to in level flight, found by differencing it.</summary>
internal static class HoverFeedback
{
    private const double Nudge = 1e-3;

    /// <summary>The mean of the two level axes, at a hover.</summary>
    public static Vec3 Mean(OnboardCertificate certificate)
    {
        QuadrotorLaw law = certificate.CreateLaw();
        return 0.5 * (Along(law, certificate.Gravity, north: true) + Along(law, certificate.Gravity, north: false));
    }

    /// <summary>Of both axes, at the weight and halfway to each end of the envelope's thrust, that with the largest kₐ.</summary>
    public static Vec3 Stiffest(OnboardCertificate certificate)
    {
        (QuadrotorLaw law, double g, Extent thrusts) = (certificate.CreateLaw(), certificate.Gravity, certificate.Envelope.Tau);
        double[] taus = [(g + thrusts.Low) / 2, g, (g + thrusts.High) / 2];
        return taus.SelectMany(tau => new[] { Along(law, tau, north: true), Along(law, tau, north: false) }).MaxBy(k => k.Z);
    }

    /// <summary>Northward, which pitch drives, or eastward, which roll does.</summary>
    private static Vec3 Along(QuadrotorLaw law, double tau, bool north)
    {
        Vec3 level = new(tau, 0, 0), nudge = north ? new Vec3(Nudge, 0, 0) : new Vec3(0, Nudge, 0);
        Vec3 tilted = level + (north ? new Vec3(0, 0, -Nudge / tau) : new Vec3(0, Nudge / tau, 0));
        NominalPoint steady = new() { State = new ModelState(Vec3.Zero, Vec3.Zero, level) };
        law.Control(new ModelState(nudge, Vec3.Zero, level), steady, 0, out Vec3 byPosition);
        law.Control(new ModelState(Vec3.Zero, nudge, level), steady, 0, out Vec3 byVelocity);
        law.Control(new ModelState(Vec3.Zero, Vec3.Zero, tilted), steady, 0, out Vec3 byTilt);

        // The jerk is −τ·θ̇ northward and τ·φ̇ eastward.
        return north
            ? tau / Nudge * new Vec3(byPosition.Z, byVelocity.Z, byTilt.Z)
            : -tau / Nudge * new Vec3(byPosition.Y, byVelocity.Y, byTilt.Y);
    }
}
#endif
