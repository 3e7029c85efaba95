using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text.Json.Nodes;
using Rccm.Companion.Timing;

namespace Rccm.Companion.Bench;

/// <summary>What <see cref="BoardBench"/> measured, and whether that is enough for 250 Hz.</summary>
/// <param name="Law">The geodesic and the law, warm, over the flight.</param>
/// <param name="MeanEvaluations">Of the metric along a path, for each of those calls.</param>
/// <param name="ColdLaw">The same from a cold start, far outside the envelope.</param>
/// <param name="ColdEvaluations">For each of those calls.</param>
/// <param name="Tick">From bytes in to bytes out, back to back.</param>
/// <param name="AllocatedBytesPerTick">By those ticks.</param>
/// <param name="Paced">The same ticks at 250 Hz.</param>
internal sealed record BenchReport(
    DurationSummary Law,
    double MeanEvaluations,
    DurationSummary ColdLaw,
    int ColdEvaluations,
    DurationSummary Tick,
    double AllocatedBytesPerTick,
    LoopTiming Paced)
{
    /// <summary>The hardest tick may use this share of the period. The rest is for the link, the logs and the system.</summary>
    private const double WorkShare = 0.5;

    /// <summary>
    /// The share of ticks that may be left out. The flight code bridges a gap with the time that really passed.
    /// </summary>
    private const double SlipShare = 0.02;

    public bool Holds250Hz => IsFastEnough && IsPunctual;

    private static int VectorBits =>
        Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 0;

    private static string Compiler => RuntimeFeature.IsDynamicCodeCompiled ? "JIT" : "Native AOT";

    private double HardestTickUs => Paced.Work.MedianUs + ColdLaw.MedianUs;

    private bool IsFastEnough => HardestTickUs <= WorkShare * RecordedFlight.PeriodMicros;

    private bool IsPunctual => Paced.Slips <= SlipShare * Paced.Ticks;

    private string Verdict =>
        !IsFastEnough ? $"This computer cannot hold 250 Hz: a hard tick takes {HardestTickUs:F0} µs. Try the certificate 'flat'."
        : !IsPunctual ? "This computer is fast enough, but did not hold 250 Hz: it woke the loop too late. " +
            "Stop other work, or give the loop real-time priority (rccm-flight --bench --priority 50)."
        : $"This computer holds 250 Hz: a hard tick takes {100 * HardestTickUs / RecordedFlight.PeriodMicros:F1}% of the period.";

    public IEnumerable<string> Lines() =>
    [
        Verdict,
        $"  processor      {RuntimeInformation.ProcessArchitecture}, {VectorBits}-bit vectors, {Compiler}",
        $"  law, warm      median {Law.MedianUs:F2} µs, 99% {Law.P99Us:F2} µs, {MeanEvaluations:F2} evaluations on average",
        $"  law, cold      median {ColdLaw.MedianUs:F2} µs, at {ColdEvaluations} evaluations",
        $"  whole tick     median {Tick.MedianUs:F2} µs, 99% {Tick.P99Us:F2} µs, {AllocatedBytesPerTick:G3} bytes allocated",
        $"  at 250 Hz      {Paced.Work}",
        $"  woken late by  {Paced.Lateness}; {Paced.Slips} ticks left out in {Paced.Ticks}",
    ];

    public JsonObject ToJson() => new()
    {
        ["holds_250_hz"] = Holds250Hz,
        ["verdict"] = Verdict,
        ["architecture"] = RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant(),
        ["vector_bits"] = VectorBits,
        ["native_aot"] = !RuntimeFeature.IsDynamicCodeCompiled,
        ["law_median_us"] = Law.MedianUs,
        ["law_p99_us"] = Law.P99Us,
        ["law_mean_evaluations"] = MeanEvaluations,
        ["law_cold_median_us"] = ColdLaw.MedianUs,
        ["law_cold_evaluations"] = ColdEvaluations,
        ["tick_median_us"] = Tick.MedianUs,
        ["tick_p99_us"] = Tick.P99Us,
        ["allocated_bytes_per_tick"] = AllocatedBytesPerTick,
        ["paced_ticks"] = Paced.Ticks,
        ["paced_slips"] = Paced.Slips,
        ["paced_tick_median_us"] = Paced.Work.MedianUs,
        ["paced_lateness_p99_us"] = Paced.Lateness.P99Us,
    };
}
