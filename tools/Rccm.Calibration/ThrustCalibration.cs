using Rccm.Calibration.Logs;
using Rccm.Calibration.Models;
using Rccm.Control;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration;

/// <summary>The shape of the thrust curve, the rotors' lag, and the drag along their axis.</summary>
/// <param name="Expo">The vehicle file's.</param>
/// <param name="Lag">In seconds.</param>
/// <param name="Axial">In 1/s.</param>
/// <param name="Tolerance">The share by which the slope of the curve may be wrong.</param>
/// <param name="Explained">False if the commands were not what flew the vehicle.</param>
internal sealed record ThrustCalibration(Verdict Expo, Verdict Lag, Verdict Axial, double Tolerance, bool Explained)
{
    /// <summary>Beyond this unexplained acceleration, in m/s², the commands were not what flew the vehicle.</summary>
    private const double WorstMisfit = 2;

    /// <summary>The step in slope by which its uncertainty is carried over to the expo.</summary>
    private const double Nudge = 1e-4;

    /// <summary>A vehicle file's curve has a slope from 0.5, where its expo is −1, to 2, where it is 1.</summary>
    private static readonly Interval Writable = new(0.5, 2);

    /// <summary>An autopilot that corrects the curve too much gives the lowest, and one that does not the highest.</summary>
    private static readonly Quantity Slope = new(Usual: new(0.6, 1.8), Possible: new(0.3, 2.5), Negligible: 0.02, Precision: 0.1);

    /// <summary>In seconds: from the propellers of a racer to those of 15 inches. Simulators may have none.</summary>
    private static readonly Quantity MotorLag = new(Usual: new(0.025, 0.115), Possible: new(0, 0.25), Sampling.NegligibleTime);

    /// <param name="flights">Those whose throttle went straight to the motors, each with its wind.</param>
    /// <param name="start">The starting vehicle.</param>
    /// <param name="bodyDrag">In 1/m.</param>
    /// <param name="battery">The one that is written.</param>
    /// <param name="findings">Takes the warnings.</param>
    public static ThrustCalibration Run(
        IReadOnlyList<LoggedFlight> flights, Vehicle start, double bodyDrag, BatteryCalibration battery, FindingList findings)
    {
        ThrustFit? fit = ThrustFit.Run(flights, bodyDrag);
        bool explained = fit is null || fit.Misfit < WorstMisfit;
        if (!explained)
        {
            findings.Warn($"The thrust commands do not explain the motion: {fit!.Misfit:F1} m/s² is left over.");
            fit = null;
        }

        // Sag is a feedback on thrust, which flattens the curve and shortens the lag alike. The file has both without it.
        double unsagged = 1 + (3 * battery.SagShare), throttle = fit?.Throttle ?? start.Thrust.Hover;
        (double keptSlope, Tolerances kept) = (SlopeOf(start.Thrust.Expo, throttle), start.Tolerances.Values);
        Verdict slope = Slope.Judge(
            fit?.Slope.Times(unsagged), keptSlope,
            findings.IfMeasured(vehicle => vehicle.Thrust.Expo, kept.ThrustSlope * keptSlope));
        Verdict lag = MotorLag.Judge(
            Sampling.Widened(flights, fit?.Lag.Times(unsagged)), start.Rotors.Lag,
            findings.IfMeasured(vehicle => vehicle.Rotors.Lag, kept.RotorLag * start.Rotors.Lag));
        Verdict axial = DragCalibration.AxialDrag.Judge(
            fit?.Axial, start.Drag.Axial,
            findings.IfMeasured(vehicle => vehicle.Drag.Axial, kept.Drag * Math.Max(start.Drag.Axial, start.Drag.Rotor)));

        if (slope.Truth.High < Writable.Low)
        {
            string parameter = flights[0].Record.Facts.IsArduPilot ? "MOT_THST_EXPO" : "THR_MDL_FAC";
            findings.Warn($"Thrust grows only {slope.Value:F2} times as fast as the throttle, and a vehicle file's curve "
                + $"cannot be flatter than 0.5, so tolerance.thrust_slope covers the rest. Lower {parameter} and fly again.");
        }

        double written = Math.Clamp(slope.Value, Writable.Low, Writable.High);
        Verdict expo = slope with
        {
            Value = slope.Evidence == Evidence.Kept ? start.Thrust.Expo : ExpoOf(written, throttle),
            Uncertainty = slope.Uncertainty * (ExpoOf(written + Nudge, throttle) - ExpoOf(written, throttle)) / Nudge,
        };
        return new(expo, lag, axial, slope.Truth.ErrorOf(written) / written, explained);
    }

    private static double SlopeOf(double expo, double throttle) => expo < 0
        ? 1 + (expo / 2 / (((1 + expo) * Math.Sqrt(throttle)) - expo))
        : 1 + (expo * throttle / (1 - expo + (expo * throttle)));

    private static double ExpoOf(double slope, double throttle) => slope < 1
        ? (slope - 1) * Math.Sqrt(throttle) / (0.5 + ((slope - 1) * (1 - Math.Sqrt(throttle))))
        : (slope - 1) / (slope - 1 + (throttle * (2 - slope)));
}
