using Rccm.Calibration.Conditions;
using Rccm.Calibration.Logs;
using Rccm.Formats;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration;

/// <summary>Fits a vehicle's thrust curve, drag and lags to a log, and says which of them the log cannot show.</summary>
internal static class Calibrator
{
    /// <param name="logPath">A .tlog, a ULog or a DataFlash log.</param>
    /// <param name="start">Supplies all that the log does not show.</param>
    /// <param name="system">Which vehicle, if the log has several.</param>
    /// <param name="share">The part of the flight to use, or null for all of it.</param>
    /// <exception cref="RefusalException">The log shows nothing at all.</exception>
    public static CalibrationResult Run(string logPath, Vehicle start, int? system = null, FlightShare? share = null)
    {
        CalibrationResult result = Fit(FlightRecord.Read(logPath, system), start, share);
        return result.ShowsAnything ? result : throw result.Refusal(logPath);
    }

    public static CalibrationResult Fit(FlightRecord record, Vehicle start, FlightShare? share = null)
    {
        List<Stretch> stretches = Stretch.Cut(record, share);
        var findings = new FindingList();
        foreach (string warning in WarningsOf(record, hasFlight: stretches.Count > 0))
        {
            findings.Warn(warning);
        }

        Vehicle vehicle = new ForceCalibration(record, stretches, start, findings).Run() with
        {
            RateLoop = new RateLoopCalibration(record, stretches, findings).Run(start.RateLoop),
        };
        if (findings.All.Any(each => each.Shown) && findings.All.Any(each => each is { Key: "drag.rotor", Fitted: false }))
        {
            findings.Warn($"drag.rotor stays at {vehicle.Drag.Rotor}, which was not measured. Unless an earlier flight measured "
                + "it, tolerance.drag is raised to allow for any drag, and tubes are wider until it is shown.");
        }

        (VehicleTolerances tolerances, IReadOnlyList<ToleranceFinding> conditions) =
            new ToleranceCalibration(record, stretches, vehicle, findings).Run();
        double seconds = stretches.Sum(each => each.Length) * Stretch.Step;
        return new CalibrationResult(
            vehicle with { Tolerances = tolerances }, findings.All, conditions, seconds, findings.Warnings);
    }

    private static IEnumerable<string> WarningsOf(FlightRecord record, bool hasFlight)
    {
        if (record.Facts.DamagedBytes > 0)
        {
            yield return $"{record.Facts.DamagedBytes} bytes of the log are damaged, and were passed over.";
        }

        foreach (string warning in record.Warnings)
        {
            yield return warning;
        }

        if ((hasFlight ? Sampling.Advice(record) : WhyNoFlight(record)) is { } advice)
        {
            yield return advice;
        }
    }

    private static string WhyNoFlight(FlightRecord record)
    {
        if (!record.IsOnboard)
        {
            return "The log has no flight under rate and thrust commands with the state at 20 Hz or more, as rccm-flight "
                + "records. A pilot's hover shows only thrust.hover, from ATTITUDE_TARGET and LOCAL_POSITION_NED. "
                + "The autopilot's own log (.ulg or .bin) shows more.";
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
