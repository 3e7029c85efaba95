using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using Rccm.Synthesis.Plants;
using Rccm.Synthesis.Proof;
using Rccm.Synthesis.Proof.Loop;

namespace Rccm.Synthesis.Analysis;

/// <summary>Extends the proof of a quadrotor's law on its model to the loop that flies.</summary>
internal static class LoopRefinement
{
    /// <summary>In m/s³: about a tenth of the jerk that the worst wind calls for. It costs a few centimetres of tube.</summary>
    public const double UsualLeash = 1.5;

    /// <summary>Whether there is a loop to prove: the plant is the quadrotor, and the law has a gain.</summary>
    public static bool Applies(Plant plant, bool hasGain) => plant is Quadrotor && hasGain;

    /// <summary>
    /// Proves the certificate anew with a loop. Given no gains, that has the usual observers, and the law's own feedback at a
    /// hover.
    /// </summary>
    public static ProofResult Run(Certificate proved, LoopGains? gains, CancellationToken cancel)
    {
        gains ??= LoopGains.Usual(HoverFeedback(proved), proved.Method == CertificateMethod.Flat ? 0 : UsualLeash);
        return Prover.Verify(proved with { Loop = LoopProver.Claim(gains) }, cancel: cancel);
    }

    /// <summary>The mean of the two level axes, which have the lag.</summary>
    private static Vec3 HoverFeedback(Certificate proved)
    {
        OnboardCertificate onboard = OnboardCertificates.From(proved);
        QuadrotorLaw law = onboard.CreateLaw();
        Vec3 mean =
            0.5 * (DelayMargin.Gains(law, onboard.Gravity, north: true) + DelayMargin.Gains(law, onboard.Gravity, north: false));
        return new Vec3(Math.Round(mean.X, 3), Math.Round(mean.Y, 3), Math.Round(mean.Z, 3));
    }
}
