using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;

namespace Rccm.Calibration;

/// <summary>What an autopilot's own log loses by keeping only some of its commands.</summary>
internal static class Sampling
{
    /// <summary>In seconds. A smaller error of a lag or a delay changes nothing in flight.</summary>
    public const double NegligibleTime = 0.005;

    /// <summary>In seconds. PX4 keeps one in every 20 ms by default, and ArduPilot one in every 100 ms.</summary>
    private const double SlowGap = 0.03;

    /// <summary>A time is not told more finely than this share of the gap between the samples that show it.</summary>
    private const double Resolution = 0.2;

    public static Estimate? Widened(IEnumerable<LoggedFlight> flights, Estimate? time) => time is { } fit
        ? fit with { Uncertainty = Math.Max(fit.Uncertainty, Resolution * flights.Min(flight => flight.CommandGap)) }
        : null;

    /// <summary>How to log faster, if that would show more.</summary>
    public static string? Advice(LoggedFlight flight) => flight.CommandGap > SlowGap
        ? $"The log has the rate loop at only {1 / flight.CommandGap:F0} Hz, too slow to show a lag well. "
            + $"For one flight, {Cure(flight.Record)}."
        : null;

    public static string Cure(FlightRecord record) => record.Facts.IsArduPilot
        ? "set bit 0 of LOG_BITMASK (fast attitude)"
        : "set bits 0 and 4 of SDLOG_PROFILE (default and high rate)";
}
