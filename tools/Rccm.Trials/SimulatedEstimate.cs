using Rccm.Control;
using Rccm.Formats.Vehicles;
using Rccm.Sim;
using Rccm.Sim.Autopilots;

namespace Rccm.Trials;

/// <summary>Gives a modelled autopilot the estimate that the true vehicle's file and the stated conditions describe.</summary>
internal static class SimulatedEstimate
{
    /// <summary>A stated position error is a bound, which an estimator's own standard deviation is about a third of.</summary>
    private const double Deviations = 3;

    public static AutopilotSettings Of(AutopilotSettings autopilot, WorldSettings world, double? positionError)
    {
        // An estimate that was asked to drift as on a satellite fix does not claim to be better than one.
        if (positionError is { } stated && autopilot.EstimatorError.Drift == 0)
        {
            autopilot = autopilot with { Accuracy = Math.Min(autopilot.Accuracy, stated / Deviations) };
        }

        // Residuals are all of a vehicle's noise, so only one that has none is given white noise.
        if (world.Replay is not null || world.Vehicle.Noise is not null)
        {
            return autopilot;
        }

        // The file has no key for the noise of the attitude and the rates. It is typical, unless the file is quieter than that.
        (Tolerances file, Tolerances usual) = (world.Vehicle.Tolerances.Values, VehicleTolerances.Usual.Values);
        double attitude = Math.Min(1, Math.Min(file.VelocityNoise / usual.VelocityNoise, file.Tilt / usual.Tilt));
        return autopilot with
        {
            EstimatorError = autopilot.EstimatorError with
            {
                Noise = world.NoiseScale * attitude,
                Tolerance = (world.NoiseScale * file.VelocityNoise, world.NoiseScale * file.PositionNoise),
            },
        };
    }
}
