using Rccm.Formats;
using Rccm.Planning.Geometry;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Missions;

/// <summary>The waypoints of one flight, from its take-off to its landing, written down move by move.</summary>
internal sealed class MissionFlight
{
    /// <summary>In metres: the least that a take-off climbs, and where the last part of a landing begins.</summary>
    public const double HandOverHeight = 1.5;

    /// <summary>A circle is flown through a waypoint every so many radians, or fewer if it would miss by more metres.</summary>
    private const double LongestArc = Math.PI / 12, CircleError = 0.1;

    /// <summary>ArduCopter circles at CIRCLE_RATE, in rad/s, and with no more than half of WPNAV_ACCEL, in m/s².</summary>
    private const double CircleRate = 20 * Math.PI / 180, CircleAcceleration = 1.25;

    private readonly string source;
    private readonly List<Waypoint> waypoints = [];

    /// <summary>The compass heading of the last leg.</summary>
    private double course;

    public MissionFlight(string source, Vec3 groundNed)
    {
        (this.source, Here) = (source, new Vec3(groundNed.X, groundNed.Y, -HandOverHeight));
        waypoints.Add(new Waypoint("the take-off point", Aabb.Around(Here)) { IsAboveGround = true });
    }

    public IReadOnlyList<Waypoint> Waypoints => waypoints;

    public Vec3 Here { get; private set; }

    public bool HasTakenOff => waypoints.Count > 1;

    /// <summary>Whether it ends on ground that is level with home.</summary>
    public bool HasLanded { get; private set; }

    /// <summary>For the moves that follow.</summary>
    public (Pace Pace, Gaze? Gaze) Manner { get; set; } = (Pace.Free, null);

    /// <summary>Flies there. With a hold of 0 it comes to rest, and with none it may fly on through.</summary>
    public void Go(string name, Vec3 point, double? hold = null, double? yaw = null)
    {
        if (waypoints.Count > SceneFile.MostWaypoints)
        {
            throw new InputException(source, $"{name} takes the mission past the limit of {SceneFile.MostWaypoints} waypoints.");
        }

        waypoints.Add(new Waypoint(name, Aabb.Around(point))
        {
            Hold = hold,
            Yaw = yaw,
            Gaze = Manner.Gaze,
            Pace = Manner.Pace,
            IsAboveGround = point.Z == Here.Z && waypoints[^1].IsAboveGround,
        });
        (course, Here) = (Gaze.Bearing(Here, point) ?? course, point);
    }

    /// <summary>Comes to rest, goes straight up or down to a height above home, and comes to rest again.</summary>
    public void Rise(string name, double height)
    {
        if (height != -Here.Z || !HasTakenOff)
        {
            Stop();
            Go(name, new Vec3(Here.X, Here.Y, -height), hold: 0);
        }
    }

    /// <summary>Goes straight down to land. Below home the ground is not known, and the autopilot's landing takes over.</summary>
    public void Descend(string name)
    {
        if (Here.Z < 0)
        {
            Rise(name, HandOverHeight);
            waypoints[^1] = waypoints[^1] with { IsAboveGround = true };
            HasLanded = true;
        }
    }

    public void Stop() => waypoints[^1] = waypoints[^1] with { Hold = waypoints[^1].Hold ?? 0 };

    /// <summary>The nearest point of a level circle. From its centre, that is taken to be the one behind the vehicle.</summary>
    public Vec3 Edge(Vec3 center, double radius) => center.Plus(
        radius, new Vec3(Here.X - center.X, Here.Y - center.Y, 0).UnitOr(new Vec3(-Math.Cos(course), -Math.Sin(course), 0)));

    /// <summary>From the circle's edge, clockwise for a positive number of turns.</summary>
    public void Circle(string name, Vec3 center, double turns)
    {
        double radius = Here.DistanceTo(center), start = Math.Atan2(Here.Y - center.Y, Here.X - center.X);
        double speed = Math.Min(CircleRate * radius, Math.Sqrt(CircleAcceleration * radius));
        Manner = (Manner.Pace.Within(new Pace(Math.Max(Pace.Slowest, speed))), Manner.Gaze);
        double count = Math.Ceiling(Math.Tau * Math.Abs(turns) / Math.Min(LongestArc, Math.Sqrt(8 * CircleError / radius)));
        for (int i = 1; i <= count; i++)
        {
            (double east, double north) = Math.SinCos(start + (Math.Tau * turns * i / count));
            Go($"the circle of {name}", center.Plus(radius, new Vec3(north, east, 0)));
        }
    }
}
