using Rccm.Flight;
using Rccm.Formats.Logs;

namespace Rccm.Reports.Pages;

/// <summary>Why a guarantee was lost, in the user's words, and what to do about it.</summary>
internal static class Remedy
{
    private const string Calibrate = "Fly the calibration plan, and run rccm calibrate on its log.";

    /// <summary>Nothing, if nothing went wrong or the cause is the pilot's own.</summary>
    public static IEnumerable<string> For(Doubts doubts, Faults faults, WindGauge wind, IReadOnlyDictionary<string, double> terms)
    {
        bool Has(Doubts some) => (doubts & some) != 0;
        bool Met(Faults some) => (faults & some) != 0;
        string? remedy =
            Has(Doubts.ModelOnly) ? "Bring the certificate up to date with rccm verify --refine."
            : Has(Doubts.Unproved) ? "Fly a certificate that rccm verify proves, with its own law."
            : Has(Doubts.OutsideEnvelope) ? "rccm check says where the plan fails, and with --retime slows it until it closes."
            : Has(Doubts.StateStale | Doubts.StateInvalid) || Met(Faults.LinkLost | Faults.StateLost | Faults.StateSlow)
                ? "The autopilot's state did not arrive in time. Check the wire, and anything else that shares the link."
            : Has(Doubts.LinkSlow) ? "Use a faster link, or raise tolerance.latency in the vehicle's file and plan again."
            : Has(Doubts.EstimatorReset | Doubts.EstimatorUnhealthy) || Met(Faults.EstimateJumped | Faults.EstimatorFailed)
                ? "The autopilot's position could not be trusted. Fly with a clearer sky or better motion capture."
            : Met(Faults.TooHeavy) ? "The vehicle weighs more than its file. Lighten it, or calibrate it and plan again."
            : Has(Doubts.Rough) ? "The vehicle was rougher than its file. Run rccm calibrate on this log too, and plan again."
            : Has(Doubts.WindHigh) || Met(Faults.BlownAway) ? OfWind(wind, terms)
            : Has(Doubts.RateLoopStrays) || Met(Faults.Oscillating)
                ? $"The vehicle did not turn as its file says. {Calibrate}"
            : Has(Doubts.EstimateWanders) ? $"The estimate was rougher than the vehicle's file allows. {Calibrate}"
            : Has(Doubts.Saturated) || Met(Faults.NoLiftOff)
                ? "The vehicle ran short of thrust. Check its payload, its battery and thrust.hover in its file."
            : Has(Doubts.Settling) || Met(Faults.LoopStalled)
                ? "A tick came late, or the plan began before the loop had settled. Start from rest, and use --priority."
            : null;
        return remedy is null ? [] : [remedy];
    }

    private static string OfWind(WindGauge wind, IReadOnlyDictionary<string, double> terms)
    {
        const string Otherwise = "If the air was calm, the vehicle has changed: calibrate it again.";
        string again = $"Wait for less wind, or plan again with --gust-speed {Math.Ceiling(wind.Peak)}.";
        if (terms.TryGetValue(FlightTerms.GustSpeed, out double gust))
        {
            return wind.Peak > gust
                ? $"The wind reached {wind.Peak:0.#} m/s; the plan allowed {gust:0.#}. {again}"
                : "The push changed more sharply than the plan allowed, in a brief or upright gust. Plan again with a higher "
                    + $"--gust-speed than {gust:0.#}. {Otherwise}";
        }

        return terms.TryGetValue(FlightTerms.Bound, out double bound) && wind.HardestPush > bound && wind.Peak > 0
            ? $"The push reached {wind.HardestPush:0.#} m/s², as in a wind of {wind.Peak:0.#} m/s; the plan allowed "
                + $"{bound:0.##} m/s². {again}"
            : $"The push was stronger than the plan allowed. Plan again with --wind-speed and --gust-speed. {Otherwise}";
    }
}
