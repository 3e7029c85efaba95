using Rccm.Control;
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
        gains ??= LoopGains.Usual(RoundedFeedback(proved), proved.Method == CertificateMethod.Flat ? 0 : UsualLeash);
        return Prover.Verify(proved with { Loop = LoopProver.Claim(gains) }, cancel: cancel);
    }

    private static Vec3 RoundedFeedback(Certificate proved)
    {
        Vec3 mean = HoverFeedback.Mean(OnboardCertificates.From(proved));
        return new Vec3(Math.Round(mean.X, 3), Math.Round(mean.Y, 3), Math.Round(mean.Z, 3));
    }
}
