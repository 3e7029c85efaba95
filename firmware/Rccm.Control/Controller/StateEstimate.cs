namespace Rccm.Control;

#pragma warning disable CA1051 // Fields, because an interpreter pays for every property as for a call.

/// <summary>The vehicle's state as its autopilot estimates it, at the time of the tick.</summary>
public struct StateEstimate
{
    /// <summary>Position, in m.</summary>
    public Vec3 PositionNed;

    /// <summary>Velocity, in m/s.</summary>
    public Vec3 VelocityNed;

    /// <summary>The turn from the body frame to north-east-down.</summary>
    public Quat Attitude;

    /// <summary>Angular rates about the forward, right and down axes, in rad/s.</summary>
    public Vec3 RatesFrd;

    /// <summary>The state a short time earlier, if it has moved with this acceleration and its own rates.</summary>
    internal readonly StateEstimate Before(double seconds, in Vec3 accelerationNed) => new()
    {
        PositionNed = PositionNed.Plus(-seconds, VelocityNed).Plus(seconds * seconds / 2, accelerationNed),
        VelocityNed = VelocityNed.Plus(-seconds, accelerationNed),
        Attitude = Attitude.Normalized().Advanced(RatesFrd, -seconds),
        RatesFrd = RatesFrd,
    };
}
