using Rccm.Calibration.Logs;
using Rccm.Records.Autopilots;

namespace Rccm.Calibration;

/// <summary>What the reader should know of one log: its damage, its gaps, and why it cannot be used if it cannot.</summary>
internal static class LogWarnings
{
    /// <summary>The first releases that log what the fits need.</summary>
    private static readonly Version OldestPx4 = new(1, 10), OldestArduCopter = new(3, 4);

    private static readonly Dictionary<double, int> RotorsByFrameClass =
        new() { [1] = 4, [2] = 6, [3] = 8, [4] = 8, [5] = 6, [7] = 3, [12] = 12, [14] = 10 };

    private static readonly Dictionary<double, int> RotorsByMavType =
        new() { [2] = 4, [13] = 6, [14] = 8, [15] = 3, [29] = 12, [35] = 10 };

    public static IEnumerable<string> Of(LoggedFlight flight)
    {
        FlightRecord record = flight.Record;
        bool hasFlight = flight.Stretches.Count > 0;
        string?[] all =
        [
            record.Facts.DamagedBytes > 0
                ? $"{record.Facts.DamagedBytes} bytes of the log are damaged, and were passed over."
                : null,
            .. record.Warnings,
            hasFlight ? Sampling.Advice(flight) : WhyNoFlight(record),
            hasFlight && flight.HasAttitudeTarget ? OfArduPilotsThrust(flight) : null,
            hasFlight && Rotors(record.Facts) is > 0 and not 4 and var count
                ? $"The vehicle has {count} rotors. The fit and the guarantee hold for any number, and the simulator flies four "
                    + "in their place. Set radius to hold them all."
                : null,
        ];
        return all.OfType<string>();
    }

    /// <summary>It is 0 if the log does not say.</summary>
    private static int Rotors(LogFacts facts) => facts.IsArduPilot
        ? RotorsByFrameClass.GetValueOrDefault(facts.Parameters.GetValueOrDefault("FRAME_CLASS"))
        : RotorsByMavType.GetValueOrDefault(facts.Parameters.GetValueOrDefault("MAV_TYPE"));

    private static string? OfArduPilotsThrust(LoggedFlight flight)
    {
        IReadOnlyDictionary<string, double> parameters = flight.Record.Facts.Parameters;
        return flight.ThrustIsDirect && parameters.ContainsKey("GUID_OPTIONS") && parameters.ContainsKey("ATC_ANGLE_BOOST")
            ? null
            : "ArduPilot takes a thrust command as it is only if GUID_OPTIONS has 8 and ATC_ANGLE_BOOST is 0. "
                + (flight.ThrustIsDirect ? "The log does not show both, so they are assumed." : "This flight had other values.");
    }

    private static string WhyNoFlight(FlightRecord record)
    {
        if (!record.IsOnboard)
        {
            return "The log has no flight under rate and thrust commands with the state at 20 Hz or more, as rccm-flight "
                + "records. A pilot's hover shows only thrust.hover, from ATTITUDE_TARGET and LOCAL_POSITION_NED. "
                + "The autopilot's own log (.ulg or .bin) shows more.";
        }

        Version oldest = record.Facts.IsArduPilot ? OldestArduCopter : OldestPx4;
        if (record.Facts.Release is { } release && release < oldest)
        {
            return $"The firmware is too old: this is {record.Facts.Software}, and logs are read from {oldest} on. "
                + "Update the autopilot and fly again.";
        }

        (int Count, string Px4, string ArduPilot)[] needs =
        [
            (record.Commands.Count, "vehicle_rates_setpoint", "RATE"),
            (record.RatesFrd.Count, "vehicle_angular_velocity", "RATE"),
            (record.Attitude.Count, "vehicle_attitude", "ATT"), (record.VelocityNed.Count, "vehicle_local_position", "XKF1"),
        ];
        string[] missing =
        [
            .. needs.Where(need => need.Count == 0).Select(need => record.Facts.IsArduPilot ? need.ArduPilot : need.Px4)
                .Distinct(),
        ];
        return missing.Length > 0
            ? $"The log has no {string.Join(" or ", missing)}. To log what is needed, {Sampling.Cure(record)}."
            : !record.Flying.Values.Contains(true) ? "The log has no flight: the vehicle was never 0.5 m from the ground."
            : $"The log has no 1.5 s of flight without a gap. To log faster, {Sampling.Cure(record)}.";
    }
}
