namespace Rccm.Control;

/// <summary>
/// Proves a loop for a vehicle and a wind, once. A microcontroller has no time for that, so it is built without the analysis,
/// and its image carries the proof.
/// </summary>
internal static class ProofCache
{
#if NANOFRAMEWORK || CORTEX_M
#pragma warning disable IDE0060 // The signature is shared with the computers that can prove.
    public static LoopProof Of(OnboardCertificate certificate, ControllerSettings settings, bool marginOnly) => LoopProof.None(0);
#pragma warning restore IDE0060
#else
    /// <summary>A process that has proved more loops than this starts afresh.</summary>
    private const int MostKept = 512;

    /// <summary>
    /// In 1/s. Without a proof of its loop, nothing keeps a law within the limit on rates. One with a larger kₐ reaches that
    /// limit and goes on shaking, although the linear analysis finds it stable, so it is given no delay margin.
    /// </summary>
    private const double StiffestUnproved = 60;

    private static readonly System.Collections.Concurrent.ConcurrentDictionary<(VehicleSet, string), System.Lazy<LoopProof>>
        Kept = new();

    /// <summary>The delay margin alone is all that a flight needs which cannot be certified anyway.</summary>
    public static LoopProof Of(OnboardCertificate certificate, ControllerSettings settings, bool marginOnly = false)
    {
        if (Kept.Count > MostKept)
        {
            Kept.Clear();
        }

        var set = new VehicleSet(settings, certificate.Gravity);
        LoopGains gains = certificate.Loop ?? LoopGains.Usual(HoverFeedback.Stiffest(certificate), 0);
        NoiseSpectra? noise = settings.Noise;

        // The leash is an input, and no part of the loop's response.
        double[] loop = [.. gains.WithLeash(0).ToArray(), certificate.Gravity];
        double[] numbers =
            noise is null ? loop : [.. loop, .. noise.Disturbance, .. noise.Offset, .. noise.Rate, .. noise.Axial ?? []];
        return Kept.GetOrAdd((set, $"{certificate.CoversLoop} {marginOnly} {string.Join(' ', numbers)}"), _ => new(() =>
        {
            var analysis = new RobustAnalysis(set, noise, certificate.Gravity);
            return marginOnly || !certificate.CoversLoop
                ? LoopProof.None(gains.Feedback.Z <= StiffestUnproved ? analysis.LatencyLimit(gains) : 0)
                : analysis.Prove(gains);
        })).Value;
    }
#endif
}
