namespace Rccm.Control;

#pragma warning disable CA1051 // Fields, because an interpreter pays for every property as for a call.

/// <summary>Where the vehicle should be at one instant, with the derivatives from which its thrust and rates follow.</summary>
public struct ReferencePoint
{
    /// <summary>Position, in m.</summary>
    public Vec3 PositionNed;

    /// <summary>Velocity, in m/s.</summary>
    public Vec3 VelocityNed;

    /// <summary>Acceleration, in m/s². Zero in a hover.</summary>
    public Vec3 AccelerationNed;

    /// <summary>The third derivative of position, in m/s³.</summary>
    public Vec3 JerkNed;

    /// <summary>The fourth derivative of position, in m/s⁴. Only the lead uses it.</summary>
    public Vec3 SnapNed;

    /// <summary>The compass heading of the nose, in radians clockwise from north. It need not be wrapped.</summary>
    public double Yaw;

    /// <summary>The rate of <see cref="Yaw"/>, in rad/s.</summary>
    public double YawRate;

    /// <summary>A hover at one place and heading.</summary>
    public static ReferencePoint Hold(Vec3 positionNed, double yaw) => new() { PositionNed = positionNed, Yaw = yaw };

    /// <summary>The position, velocity and acceleration a short time earlier.</summary>
    internal readonly ReferencePoint Before(double seconds) => new()
    {
        PositionNed = PositionNed.Plus(-seconds, VelocityNed).Plus(seconds * seconds / 2, AccelerationNed),
        VelocityNed = VelocityNed.Plus(-seconds, AccelerationNed).Plus(seconds * seconds / 2, JerkNed),
        AccelerationNed = AccelerationNed.Plus(-seconds, JerkNed),
    };
}
