using Rccm.Calibration.Fitting;
using Rccm.Calibration.Logs;
using Rccm.Calibration.Models;
using Rccm.Control;
using Rccm.Formats;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration;

/// <summary>
/// Fits a vehicle's thrust curve, drag and lags to a telemetry log, and says which of them the log cannot show.
/// </summary>
internal sealed class Calibrator
{
    // Errors smaller than these change nothing in flight.
    private const double NegligibleTime = 0.005, NegligibleExpo = 0.1, NegligibleDrag = 0.03, NegligibleBodyDrag = 0.003;

    /// <summary>Beyond this unexplained acceleration, in m/s², the commands were not what flew the vehicle.</summary>
    private const double WorstMisfit = 2;

    private const double LeastExplainedShare = 0.6;

    private readonly FlightRecord record;
    private readonly Vehicle start;
    private readonly List<Stretch> stretches;
    private readonly FindingList findings = new();
    private readonly List<string> warnings = [];

    private Calibrator(FlightRecord record, Vehicle start) =>
        (this.record, this.start, stretches) = (record, start, Stretch.Cut(record));

    /// <param name="logPath">A .tlog.</param>
    /// <param name="start">Supplies all that the log does not show.</param>
    /// <param name="system">Which vehicle, if the log has several.</param>
    /// <exception cref="RefusalException">The log shows nothing at all.</exception>
    public static CalibrationResult Run(string logPath, Vehicle start, int? system = null)
    {
        CalibrationResult result = new Calibrator(FlightRecordReader.Read(logPath, system), start).Fit();
        return result.Findings.Any(finding => finding.Shown)
            ? result
            : throw new RefusalException(
                string.Join(' ', [$"{logPath}: this log cannot show any of the vehicle's values.", .. result.Warnings]));
    }

    private CalibrationResult Fit()
    {
        WarnOfTheLog();
        ForceFit? forces = stretches.Count > 0 && ThrustIsDirect() ? FitForces() : null;
        Estimate? hover = stretches.Count > 0 ? forces?.Hover : PilotedHover.From(record);
        Vehicle vehicle = start with
        {
            Thrust = new ThrustCurve(
                findings.Take(
                    "thrust.hover", hover is { Value: > 0.05 and < 0.95 } ? hover : null, 0, start.Thrust.Hover, "hover"),
                findings.Take("thrust.expo", forces?.Expo, NegligibleExpo, start.Thrust.Expo, "climb and descend hard")),
            Rotors = start.Rotors with
            {
                Lag = findings.Take("rotors.lag", forces?.Lag, NegligibleTime, start.Rotors.Lag, "change the thrust quickly"),
            },
            Drag = new Drag(
                findings.Take("drag.rotor", forces?.RotorDrag, NegligibleDrag, start.Drag.Rotor, "fly to and fro in calm air"),
                findings.Take("drag.axial", forces?.AxialDrag, NegligibleDrag, start.Drag.Axial, "climb and descend at 2 m/s"),
                findings.Take("drag.body", forces?.BodyDrag, NegligibleBodyDrag, start.Drag.Body, "fly both slowly and fast")),
            RateLoop = FitRateLoops(),
        };
        return new CalibrationResult(vehicle, findings.All, stretches.Sum(each => each.Length) * Stretch.Step, warnings);
    }

    private void WarnOfTheLog()
    {
        if (record.DamagedBytes > 0)
        {
            warnings.Add($"{record.DamagedBytes} bytes of the log are damaged, and were passed over.");
        }

        if (stretches.Count == 0)
        {
            warnings.Add("The log has no flight under rate and thrust commands with the state at 20 Hz or more, as rccm-flight "
                + "records. A pilot's hover shows only thrust.hover, from ATTITUDE_TARGET and LOCAL_POSITION_NED.");
        }
        else if (!record.ExcludesLatency)
        {
            warnings.Add("The log has too few TIMESYNC exchanges to measure the link, so the lags include its round trip.");
        }
    }

    private bool ThrustIsDirect()
    {
        const int ThrustIsThrust = 8;
        if (!record.IsArduPilot)
        {
            return true;
        }

        bool known = record.Parameters.TryGetValue("GUID_OPTIONS", out float options)
            & record.Parameters.TryGetValue("ATC_ANGLE_BOOST", out float boost);
        bool direct = boost == 0 && (!record.Parameters.ContainsKey("GUID_OPTIONS") || ((int)options & ThrustIsThrust) != 0);
        if (!direct || !known)
        {
            warnings.Add("ArduPilot takes a thrust command as it is only if GUID_OPTIONS has 8 and ATC_ANGLE_BOOST is 0. "
                + (direct ? "The log does not show both, so they are assumed." : "This flight had other values."));
        }

        return direct;
    }

    /// <summary>
    /// Thrust goes with the square of the voltage unless the autopilot corrects for that. Only if the log clearly shows that it
    /// does is the hover command carried over to a full pack.
    /// </summary>
    private ForceFit? FitForces()
    {
        double volts = stretches[0].Voltage?.Average() ?? 1;
        Estimate power = record.Voltage.Count > 0
            ? new ForceFit(stretches, start, volts, voltagePower: null).VoltagePower
            : default;
        bool sags = power.Value - power.Uncertainty > 1;
        Battery? pack = sags && volts <= start.Battery?.FullVoltage && volts >= 0.95 * start.Battery.EmptyVoltage
            ? start.Battery
            : null;
        var fit = new ForceFit(stretches, start, pack?.ReferenceVoltage ?? volts, sags ? 2 : 0);
        if (!(fit.Misfit < WorstMisfit))
        {
            warnings.Add($"The thrust commands do not explain the motion: {fit.Misfit:F1} m/s² is left over.");
            return null;
        }

        if (pack != start.Battery)
        {
            warnings.Add("thrust.hover holds for this flight's voltage, not for the full pack of [battery]: "
                + (sags ? $"{volts:F1} V is another pack's." : "thrust was not seen to follow the voltage."));
        }

        return fit;
    }

    private RateLoop FitRateLoops()
    {
        RateLoop loop = start.RateLoop, typical = RateLoop.Px4Stock;
        (double delay, double lag) = FitRateLoop(
            "", [new(1, 0, 0), new(0, 1, 0)], typical.Delay + typical.Lag, (loop.Delay, loop.Lag), "roll and pitch briskly");
        (double yawDelay, double yawLag) = FitRateLoop(
            "yaw_", [new(0, 0, 1)], typical.YawDelay + typical.YawLag, (loop.YawDelay, loop.YawLag), "turn left and right");
        return new RateLoop(delay, lag, yawDelay, yawLag);
    }

    private (double, double) FitRateLoop(
        string prefix, Vec3[] axes, double typical, (double Delay, double Lag) kept, string advice)
    {
        RateLoopFit? fit = stretches.Count > 0 ? new RateLoopFit(stretches, axes, typical, record.IsArduPilot) : null;
        fit = fit?.ExplainedShare >= LeastExplainedShare && FindingList.IsShown(fit.Response, NegligibleTime) ? fit : null;
        if (fit is not null && !(FindingList.IsShown(fit.Delay, NegligibleTime) && FindingList.IsShown(fit.Lag, NegligibleTime)))
        {
            // The sum is what the controller needs, so it is kept, and only its division is a guess.
            kept = (FindingList.Rounded(fit.Delay.Value), FindingList.Rounded(fit.Lag.Value));
            advice = $"the log shows only {prefix}delay + {prefix}lag, {fit.Response.Value:F3} ± {fit.Response.Uncertainty:F3}";
            fit = null;
        }

        return (
            findings.Take($"rate_loop.{prefix}delay", fit?.Delay, NegligibleTime, kept.Delay, advice),
            findings.Take($"rate_loop.{prefix}lag", fit?.Lag, NegligibleTime, kept.Lag, advice));
    }
}
