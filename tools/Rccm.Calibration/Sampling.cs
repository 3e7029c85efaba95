using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;

namespace Rccm.Calibration;

/// <summary>What an autopilot's own log loses by keeping only some of its commands.</summary>
internal static class Sampling
{
    /// <summary>In seconds. PX4 keeps one in every 20 ms by default, and ArduPilot one in every 100 ms.</summary>
    private const double SlowGap = 0.03;

    /// <summary>A time is not told more finely than this share of the gap between the samples that show it.</summary>
    private const double Resolution = 0.2;

    public static Estimate? Widened(FlightRecord record, Estimate? time) =>
        time is { } fit ? fit with { Uncertainty = Math.Max(fit.Uncertainty, Resolution * Gap(record)) } : null;

    /// <summary>How to log faster, if that would show more.</summary>
    public static string? Advice(FlightRecord record) => Gap(record) is > SlowGap and < double.PositiveInfinity and var gap
        ? $"The log has the rate loop at only {1 / gap:F0} Hz, too slow to show a lag well. For one flight, {Cure(record)}."
        : null;

    public static string Cure(FlightRecord record) => record.Facts.IsArduPilot
        ? "set bit 0 of LOG_BITMASK (fast attitude)"
        : "set bits 0 and 4 of SDLOG_PROFILE (default and high rate)";

    private static double Gap(FlightRecord record) => record.IsOnboard ? record.Commands.TypicalGap() : 0;
}
