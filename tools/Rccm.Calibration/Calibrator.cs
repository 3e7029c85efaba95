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

    private readonly FlightRecord _record;
    private readonly Vehicle _start;
    private readonly List<Stretch> _stretches;
    private readonly FindingList _findings = new();
    private readonly List<string> _warnings = [];

    private Calibrator(FlightRecord record, Vehicle start) =>
        (_record, _start, _stretches) = (record, start, Stretch.Cut(record));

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
        ForceFit? forces = _stretches.Count > 0 && ThrustIsDirect() ? FitForces() : null;
        Estimate? hover = _stretches.Count > 0 ? forces?.Hover : PilotedHover.From(_record);
        Vehicle vehicle = _start with
        {
            Thrust = new ThrustCurve(
                _findings.Take(
                    "thrust.hover", hover is { Value: > 0.05 and < 0.95 } ? hover : null, 0, _start.Thrust.Hover, "hover"),
                _findings.Take("thrust.expo", forces?.Expo, NegligibleExpo, _start.Thrust.Expo, "climb and descend hard")),
            Rotors = _start.Rotors with
            {
                Lag = _findings.Take("rotors.lag", forces?.Lag, NegligibleTime, _start.Rotors.Lag, "change the thrust quickly"),
            },
            Drag = new Drag(
                _findings.Take("drag.rotor", forces?.RotorDrag, NegligibleDrag, _start.Drag.Rotor, "fly to and fro in calm air"),
                _findings.Take("drag.axial", forces?.AxialDrag, NegligibleDrag, _start.Drag.Axial, "climb and descend at 2 m/s"),
                _findings.Take("drag.body", forces?.BodyDrag, NegligibleBodyDrag, _start.Drag.Body, "fly both slowly and fast")),
            RateLoop = FitRateLoops(),
        };
        return new CalibrationResult(vehicle, _findings.All, _stretches.Sum(each => each.Length) * Stretch.Step, _warnings);
    }

    private void WarnOfTheLog()
    {
        if (_record.DamagedBytes > 0)
        {
            _warnings.Add($"{_record.DamagedBytes} bytes of the log are damaged, and were passed over.");
        }

        if (_stretches.Count == 0)
        {
            _warnings.Add("The log has no flight under rate and thrust commands with the state at 20 Hz or more, as rccm-flight "
                + "records. A pilot's hover shows only thrust.hover, from ATTITUDE_TARGET and LOCAL_POSITION_NED.");
        }
        else if (!_record.ExcludesLatency)
        {
            _warnings.Add("The log has too few TIMESYNC exchanges to measure the link, so the lags include its round trip.");
        }
    }

    private bool ThrustIsDirect()
    {
        const int ThrustIsThrust = 8;
        if (!_record.IsArduPilot)
        {
            return true;
        }

        bool known = _record.Parameters.TryGetValue("GUID_OPTIONS", out float options)
            & _record.Parameters.TryGetValue("ATC_ANGLE_BOOST", out float boost);
        bool direct = boost == 0 && (!_record.Parameters.ContainsKey("GUID_OPTIONS") || ((int)options & ThrustIsThrust) != 0);
        if (!direct || !known)
        {
            _warnings.Add("ArduPilot takes a thrust command as it is only if GUID_OPTIONS has 8 and ATC_ANGLE_BOOST is 0. "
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
        double volts = _stretches[0].Voltage?.Average() ?? 1;
        Estimate power = _record.Voltage.Count > 0
            ? new ForceFit(_stretches, _start, volts, voltagePower: null).VoltagePower
            : default;
        bool sags = power.Value - power.Uncertainty > 1;
        Battery? pack = sags && volts <= _start.Battery?.FullVoltage && volts >= 0.95 * _start.Battery.EmptyVoltage
            ? _start.Battery
            : null;
        var fit = new ForceFit(_stretches, _start, pack?.ReferenceVoltage ?? volts, sags ? 2 : 0);
        if (!(fit.Misfit < WorstMisfit))
        {
            _warnings.Add($"The thrust commands do not explain the motion: {fit.Misfit:F1} m/s² is left over.");
            return null;
        }

        if (pack != _start.Battery)
        {
            _warnings.Add("thrust.hover holds for this flight's voltage, not for the full pack of [battery]: "
                + (sags ? $"{volts:F1} V is another pack's." : "thrust was not seen to follow the voltage."));
        }

        return fit;
    }

    private RateLoop FitRateLoops()
    {
        RateLoop loop = _start.RateLoop, typical = RateLoop.Px4Stock;
        (double delay, double lag) = FitRateLoop(
            "", [new(1, 0, 0), new(0, 1, 0)], typical.Delay + typical.Lag, (loop.Delay, loop.Lag), "roll and pitch briskly");
        (double yawDelay, double yawLag) = FitRateLoop(
            "yaw_", [new(0, 0, 1)], typical.YawDelay + typical.YawLag, (loop.YawDelay, loop.YawLag), "turn left and right");
        return new RateLoop(delay, lag, yawDelay, yawLag);
    }

    private (double, double) FitRateLoop(
        string prefix, Vec3[] axes, double typical, (double Delay, double Lag) kept, string advice)
    {
        RateLoopFit? fit = _stretches.Count > 0 ? new RateLoopFit(_stretches, axes, typical, _record.IsArduPilot) : null;
        fit = fit?.ExplainedShare >= LeastExplainedShare && FindingList.IsShown(fit.Response, NegligibleTime) ? fit : null;
        if (fit is not null && !(FindingList.IsShown(fit.Delay, NegligibleTime) && FindingList.IsShown(fit.Lag, NegligibleTime)))
        {
            // The sum is what the controller needs, so it is kept, and only its division is a guess.
            kept = (FindingList.Rounded(fit.Delay.Value), FindingList.Rounded(fit.Lag.Value));
            advice = $"the log shows only {prefix}delay + {prefix}lag, {fit.Response.Value:F3} ± {fit.Response.Uncertainty:F3}";
            fit = null;
        }

        return (
            _findings.Take($"rate_loop.{prefix}delay", fit?.Delay, NegligibleTime, kept.Delay, advice),
            _findings.Take($"rate_loop.{prefix}lag", fit?.Lag, NegligibleTime, kept.Lag, advice));
    }
}
