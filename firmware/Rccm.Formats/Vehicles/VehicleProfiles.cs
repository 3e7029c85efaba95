using Rccm.Control;
using Rccm.Flight;

namespace Rccm.Formats.Vehicles;

/// <summary>Takes from a vehicle file the part that the flight code uses.</summary>
internal static class VehicleProfiles
{
    public static VehicleProfile ToProfile(this Vehicle vehicle) => new()
    {
        HoverThrottle = vehicle.Thrust.Hover,
        ThrustExpo = vehicle.Thrust.Expo,
        ThrustLag = vehicle.Rotors.Lag,
        RateDelay = vehicle.RateLoop.Delay,
        RateLag = vehicle.RateLoop.Lag,
        RotorDrag = vehicle.Drag.Rotor,
        AxialDrag = vehicle.Drag.Axial,
        BodyDrag = vehicle.Drag.Body,
        SpeedLimit = vehicle.SpeedLimit,
        ClimbLimit = vehicle.Limits.Climb ?? Extent.Huge,
        DescentLimit = vehicle.Limits.Descent ?? Extent.Huge,
        YawRateLimit = vehicle.Limits.YawRate ?? VehicleProfile.UsualYawRateLimit,
        Pack = vehicle.Battery is var (full, empty, capacity, ohms, amperes)
            ? new Pack(full, empty, capacity, ohms, amperes)
            : null,
        Tolerances = vehicle.Tolerances.Values,
        Noise = vehicle.Noise?.ToOnboard(),
    };
}
