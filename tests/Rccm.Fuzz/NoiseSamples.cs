using Rccm.Formats.Vehicles;

namespace Rccm.Fuzz;

internal static class NoiseSamples
{
    /// <summary>As <c>rccm calibrate</c> writes it: the spectra take the place of the tolerances of peaks.</summary>
    public static Vehicle Measured => BuiltInVehicles.Quad500 with
    {
        Noise = Satellite,
        Tolerances = new(new() { Push = 0, Drift = 0, Tilt = 0, VelocityNoise = 0, PositionNoise = 0, OffsetDrift = 0 }),
    };

    /// <summary>About the noise of a vehicle on plain satellite navigation.</summary>
    public static VehicleNoise Satellite { get; } = new(
        Disturbance: [0.12, 0.1, 0.1, 0.1, 0.12, 0.15, 0.2, 0.3, 0.4, 0.4, 0.3, 0.15],
        Offset: [0.08, 0.06, 0.04, 0.03, 0.015, 0.01, 0.008, 0.008, 0.005, 0.005, 0.003, 0.002],
        Rate: [0.003, 0.004, 0.006, 0.01, 0.02, 0.04, 0.04, 0.035, 0.03, 0.03, 0.02, 0.01],
        Seconds: 120, Speed: 5, Acceleration: 3,
        Axial: [0.08, 0.07, 0.07, 0.07, 0.08, 0.1, 0.14, 0.2, 0.3, 0.3, 0.2, 0.1]);
}
