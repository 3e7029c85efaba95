namespace Rccm.Planning.Scenes;

/// <summary>
/// What the vehicle faces while it flies, as an autopilot steers it in a mission: the turn takes as long as it takes, and the
/// flight does not wait for it. Waypoints that follow each other and share one gaze share its turns.
/// </summary>
/// <param name="heading">A compass heading, in radians. With neither this nor a point, the heading stays as it is.</param>
/// <param name="pointNed">A place to keep facing.</param>
internal sealed class Gaze(double? heading = null, Vec3? pointNed = null)
{
    /// <summary>In metres. Nearer than this on the map, a place has no bearing worth following, as in ArduCopter.</summary>
    public const double NearestPoint = 2;

    /// <summary>Made one after another. From the start of the first, they take the place of the heading or the point.</summary>
    public IReadOnlyList<YawTurn> Turns { get; init; } = [];

    public static double? Bearing(Vec3 fromNed, Vec3 toNed) =>
        toNed - fromNed is var way && way.LevelLength >= NearestPoint ? Math.Atan2(way.Y, way.X) : null;

    public double? From(Vec3 positionNed) => pointNed is { } point ? Bearing(positionNed, point) : heading;
}

/// <param name="Angle">In radians: a compass heading, or if it is relative, how far to turn.</param>
/// <param name="IsRelative">Whether the angle counts from the heading at which the turn begins.</param>
/// <param name="Direction">1 for clockwise, −1 for anticlockwise, and 0 for the short way, or clockwise if relative.</param>
/// <param name="Rate">The highest, in rad/s.</param>
internal sealed record YawTurn(double Angle, bool IsRelative, int Direction, double Rate)
{
    /// <summary>Seconds to wait before it begins.</summary>
    public double Delay { get; init; }

    /// <summary>It begins no farther than this, on the map, from where the gaze ends.</summary>
    public double Within { get; init; } = double.MaxValue;

    /// <summary>Where it ends if it begins at a heading. Neither is wrapped.</summary>
    public double From(double heading)
    {
        double angle = IsRelative ? (Direction < 0 ? -Angle : Angle) : PortableMath.WrapPi(Angle - heading);
        bool longWay = !IsRelative && angle * Direction < -1e-6;
        return heading + angle + (longWay ? Direction * Math.Tau : 0);
    }
}
