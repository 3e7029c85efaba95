using Rccm.Calibration.Logs;
using Rccm.Calibration.Noise;
using Rccm.Control;
using Rccm.Formats;
using Rccm.Formats.Vehicles;

namespace Rccm.Calibration;

/// <summary>
/// What a flight did that the model fitted to it does not explain, for a simulator to replay. <see cref="NoiseSpectra"/> defines
/// the three residuals. Each sample is the mean over one step. The unbroken stretches of the flight are joined end to end, and
/// each has had its mean removed.
/// </summary>
/// <param name="Step">The seconds between samples.</param>
/// <param name="DisturbanceNed">In m/s².</param>
/// <param name="OffsetNed">In m/s.</param>
/// <param name="RateNed">In rad/s: an angular velocity, at right angles to the thrust axis.</param>
internal sealed record FlightResiduals(double Step, Vec3[] DisturbanceNed, Vec3[] OffsetNed, Vec3[] RateNed)
{
    /// <param name="logPath">A .tlog, a ULog or a DataFlash log.</param>
    /// <param name="start">Supplies all of the model that the log does not show.</param>
    /// <param name="share">The part of the flight to take, or null for all of it. The model is fitted to all of it.</param>
    /// <exception cref="RefusalException">The log has no usable flight.</exception>
    public static FlightResiduals Read(string logPath, Vehicle start, FlightShare? share = null)
    {
        CalibrationResult fitted = Calibrator.Run(logPath, start);
        Residuals[] parts =
        [
            .. from flight in fitted.Flights
               where flight.Record.KnowsLevelMotion
               from stretch in share is null ? flight.Stretches : Stretch.Cut(flight.Record, share)
               select Residuals.Of(flight, stretch, fitted.Vehicle),
        ];
        return parts.Length > 0
            ? new(
                Residuals.Step, [.. parts.SelectMany(each => each.Disturbance)], [.. parts.SelectMany(each => each.Offset)],
                [.. parts.SelectMany(each => each.Rate)])
            : throw new RefusalException(string.Join(' ', [$"{logPath}: this log has no flight to replay.", .. fitted.Warnings]));
    }
}
