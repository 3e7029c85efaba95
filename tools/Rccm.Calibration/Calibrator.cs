using Rccm.Calibration.Logs;
using Rccm.Calibration.Noise;
using Rccm.Formats;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration;

/// <summary>Fits a vehicle file to the logs of one vehicle, and says which of its values they cannot show.</summary>
internal static class Calibrator
{
    /// <summary>The flight service reports the latency once a second, and a shorter flight has not met its peak.</summary>
    private const int FewestLatencies = 20;

    /// <param name="logPath">A .tlog, a ULog or a DataFlash log.</param>
    /// <param name="start">Supplies all that the log does not show.</param>
    /// <param name="system">Which vehicle, if the log has several.</param>
    /// <param name="share">The part of the flight to use, or null for all of it.</param>
    /// <exception cref="RefusalException">The log shows nothing at all.</exception>
    public static CalibrationResult Run(string logPath, Vehicle start, int? system = null, FlightShare? share = null)
    {
        CalibrationResult result = Fit([FlightRecord.Read(logPath, system)], start, share);
        return result.ShowsAnything ? result : throw result.Refusal(logPath);
    }

    public static CalibrationResult Fit(IReadOnlyList<FlightRecord> records, Vehicle start, FlightShare? share = null)
    {
        if (records.FirstOrDefault(each => each.Facts.IsArduPilot != records[0].Facts.IsArduPilot) is { } other)
        {
            throw new InputException(other.Source, $"this log is of {other.Facts.Software}, and {records[0].Source} is of "
                + $"{records[0].Facts.Software}. Give logs of one vehicle.");
        }

        var findings = new FindingList(start);
        LoggedFlight[] all = [.. records.Select(record => LoggedFlight.Of(record, share))];
        foreach (LoggedFlight flight in all)
        {
            string which = all.Length > 1 ? $"{flight.Record.Source}: " : "";
            LogWarnings.Of(flight).ToList().ForEach(warning => findings.Warn(which + warning));
        }

        // Each fit uses what those before it have found.
        var battery = new BatteryCalibration(all.Where(each => each.Seconds > 0).Select(each => each.Record), start, findings);
        var drag = DragCalibration.Run([.. all.Where(flight => flight.Seconds > 0)], start, findings);
        LoggedFlight[] direct = [.. drag.Flights.Where(flight => flight.ThrustIsDirect)];
        var thrust = ThrustCalibration.Run(direct, start, drag.Body.Value, battery, findings);
        LoggedFlight[] explained = thrust.Explained ? direct : [];
        Vehicle vehicle = start with
        {
            Thrust = start.Thrust with { Expo = findings.Add("thrust.expo", thrust.Expo, FlightAdvice.HardClimbs) },
            Rotors = start.Rotors with { Lag = findings.Add("rotors.lag", thrust.Lag, FlightAdvice.QuickThrust) },
            Drag = drag.AddTo(findings, thrust.Axial),
            Battery = battery.Battery,
        };
        Verdict hover = HoverCalibration.Run([.. explained, .. all.Where(each => each.Seconds == 0)], vehicle, battery, findings);
        ThrustCurve curve = vehicle.Thrust with { Hover = findings.Add("thrust.hover", hover, FlightAdvice.Hover) };
        var rates = RateLoopCalibration.Run(drag.Flights, start, findings);
        vehicle = vehicle with { Thrust = curve, RateLoop = rates.Loop };
        battery.Verdicts.ForEach(each => findings.Add(each.Key, each.Verdict, each.Advice));
        var noise = NoiseCalibration.Run(explained, vehicle);

        var tolerances = new ToleranceCalibration(start, findings);
        tolerances.TakeShare("thrust", hover.Error / hover.Value, (hover, FlightAdvice.Hover));
        tolerances.TakeShare("thrust_slope", thrust.Tolerance, (thrust.Expo, FlightAdvice.HardClimbs));
        tolerances.TakeShare(
            "drag", drag.Tolerance(thrust.Axial), (drag.Rotor, FlightAdvice.ToAndFro), (thrust.Axial, FlightAdvice.UpAndDown));
        tolerances.TakeShare("lag", ToleranceCalibration.ShareOf(rates.Response), (rates.Response, FlightAdvice.RollAndPitch));
        tolerances.TakeShare("rotor_lag", ToleranceCalibration.ShareOf(thrust.Lag), (thrust.Lag, FlightAdvice.QuickThrust));
        tolerances.TakeNoise(noise is not null, FlightAdvice.Longer);
        tolerances.TakePeak("bias", noise?.Bias, FlightAdvice.Longer);
        double[] latencies = [.. records.SelectMany(record => record.Latencies)];
        tolerances.TakePeak(
            "latency", latencies.Length >= FewestLatencies ? latencies.Max() : null, FlightAdvice.UnderRccm);

        vehicle = vehicle with { Tolerances = tolerances.Tolerances, Noise = noise?.Spectra ?? start.Noise };
        return new CalibrationResult(
            vehicle, [.. findings.All.OrderBy(each => each.Key != "thrust.hover")], tolerances.All, all.Sum(each => each.Seconds),
            findings.Warnings)
        {
            Noise = noise,
            Flights = explained,
            Incidents = [.. records.SelectMany(Incident.FindAll)],
        };
    }
}
