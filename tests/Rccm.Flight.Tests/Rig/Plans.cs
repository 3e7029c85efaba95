using Rccm.Control;

namespace Rccm.Flight.Tests;

internal static class Plans
{
    /// <summary>
    /// Six metres north and one up in 5.5 s, with a swerve of 1.5 m to the east. It closes under the default certificate.
    /// </summary>
    public static Trajectory Swerve { get; } = Build(5.5, north: 6, east: 1.5, height: 1.5, climb: 1);

    /// <summary>The same path at a pace that no envelope holds.</summary>
    public static Trajectory Violent { get; } = Build(2.5, north: 6, east: 1.5, height: 1.5, climb: 1);

    public static Trajectory Hover(double seconds, double height = 1.5) => Build(seconds, 0, 0, height, 0);

    /// <summary>
    /// North and up by a smooth step of degree 9, and east and back by the bump (4s·(1 − s))⁵, with s = t / duration.
    /// </summary>
    public static Trajectory Build(double duration, double north, double east, double height, double climb, double[]? yaw = null)
    {
        double[] step = [0, 0, 0, 0, 0, 126, -420, 540, -315, 70];
        double[] bump = [0, 0, 0, 0, 0, 1024, -5120, 10240, -10240, 5120, -1024];
        double[] down = InSeconds(step, -climb);
        down[0] = -height;
        return new([new TrajectoryPiece(duration, InSeconds(step, north), InSeconds(bump, east), down, yaw ?? [])]);

        double[] InSeconds(double[] shape, double size) => [.. shape.Select((c, k) => size * c / Math.Pow(duration, k))];
    }
}
