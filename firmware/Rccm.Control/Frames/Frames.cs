namespace Rccm.Control;

/// <summary>Changes of world frame. Each is its own inverse.</summary>
internal static class Frames
{
    public static Vec3 ToNed(WorldFrame frame, Vec3 v) => frame switch
    {
        WorldFrame.Nwu => new Vec3(v.X, -v.Y, -v.Z),
        WorldFrame.Enu => new Vec3(v.Y, v.X, -v.Z),
        _ => v,
    };

    public static Vec3 FromNed(WorldFrame frame, Vec3 ned) => ToNed(frame, ned);

    /// <summary>A yaw angle of the frame as a compass heading, or a heading as a yaw angle. It is not wrapped.</summary>
    public static double ConvertYaw(WorldFrame frame, double yaw) =>
        (frame == WorldFrame.Enu ? PortableMath.HalfPi : 0) + ConvertYawRate(frame, yaw);

    /// <summary>The same for any derivative of yaw.</summary>
    public static double ConvertYawRate(WorldFrame frame, double rate) => frame == WorldFrame.Ned ? rate : -rate;
}
