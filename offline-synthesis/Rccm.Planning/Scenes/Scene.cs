using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Planning.Geometry;
using Rccm.Planning.Maps;

namespace Rccm.Planning.Scenes;

/// <summary>
/// Where a flight is to go and what it must keep clear of, from a scene file or a mission. All in north-east-down.
/// </summary>
/// <param name="Source">The file, for messages.</param>
internal sealed record Scene(string Source)
{
    /// <summary>In metres: how far under the ground a path may go, as one recorded from it does. So says preflight.</summary>
    public const double GroundTolerance = 0.3;

    public static Scene Empty { get; } = new("");

    /// <summary>The frame in which messages give positions.</summary>
    public WorldFrame Frame { get; init; }

    /// <summary>Things that can be hit.</summary>
    public IReadOnlyList<Obstacle> Solids { get; init; } = [];

    /// <summary>The sides of the space that a plan must stay in. Taking off and landing may cross them.</summary>
    public IReadOnlyList<Obstacle> Limits { get; init; } = [];

    /// <summary>Areas whose walls are among the limits, and of which only one side is allowed.</summary>
    public IReadOnlyList<Fence> Fences { get; init; } = [];

    /// <summary>The map files whose content is among the solids and the limits.</summary>
    public IReadOnlyList<Map> Maps { get; init; } = [];

    /// <summary>The box that the limits enclose, where they do.</summary>
    public Aabb Bounds { get; init; } = Aabb.Everywhere;

    /// <summary>Whether the bounds have a floor, which then stands for the ground.</summary>
    public bool HasFloor => Bounds.Max.Z < Aabb.Everywhere.Max.Z;

    /// <summary>The height of the ground, where there is no floor.</summary>
    public double GroundHeight { get; init; }

    /// <summary>The highest speeds of climb and descent in the whole flight, where they are given.</summary>
    public (double? Climb, double? Descent) Vertical { get; init; }

    /// <summary>Where the vehicle stands. The first waypoint is then above it.</summary>
    public Vec3? TakeOff { get; init; }

    /// <summary>Where it lands. The last waypoint is then above it.</summary>
    public Vec3? Landing { get; init; }

    /// <summary>From the start to the goal. A scene that is only checked against needs none.</summary>
    public IReadOnlyList<Waypoint> Waypoints { get; init; } = [];

    /// <summary>Replaces the vehicle's own radius.</summary>
    public double? VehicleRadius { get; init; }

    public StatedConditions Conditions { get; init; } = StatedConditions.None;

    public EarthOrigin? Origin { get; init; }

    /// <summary>Whether the plan is to keep room for the tube of any plan that a guide may send after it.</summary>
    public bool IsGuided { get; init; }

    /// <summary>In rad/s: the fastest that a plan through this scene can yaw.</summary>
    public double YawRate => IsGuided || Waypoints.Any(each => each.Gaze is not null)
        || Waypoints.Select(each => each.Yaw).OfType<double>().Distinct().Count() > 1
        ? Vigour.UsualYawRate
        : 0;

    public static HalfSpace GroundAt(double height) => new("the ground", height * Space.UpNed, Space.UpNed);

    /// <summary>This scene with the six sides of a box as its only limits.</summary>
    public Scene Within(Aabb bounds)
    {
        (string Low, string High)[] names = [("south side", "north side"), ("west side", "east side"), ("top", "floor")];
        IEnumerable<Obstacle> sides = Space.Axes.Zip(names).SelectMany(axis => new HalfSpace[]
        {
            new($"the {axis.Second.Low} of the bounds", bounds.Min, axis.First),
            new($"the {axis.Second.High} of the bounds", bounds.Max, -axis.First),
        });
        return this with { Bounds = bounds, Limits = [.. sides] };
    }

    /// <summary>This scene's flight, which must also keep clear of all that is in another.</summary>
    public Scene Among(Scene other) => this with
    {
        Solids = [.. Solids, .. other.Solids],
        Limits = [.. Limits, .. other.Limits],
        Fences = [.. Fences, .. other.Fences],
        Maps = [.. Maps, .. other.Maps],
        Origin = Origin ?? other.Origin,
        Bounds = Bounds.Intersection(other.Bounds),
        Vertical = (
            new[] { Vertical.Climb, other.Vertical.Climb }.Min(), new[] { Vertical.Descent, other.Vertical.Descent }.Min()),
        VehicleRadius = new[] { VehicleRadius, other.VehicleRadius }.Max(),
        Conditions = Conditions.With(other.Conditions),
    };

    /// <summary>For drawing. Of a map, only what is about the flight is drawn.</summary>
    public IReadOnlyList<ObstacleMesh> Meshes(Trajectory? flight = null)
    {
        const double Surroundings = 10;
        Aabb path = Aabb.Around(flight?.Pieces().SelectMany(piece => piece.Samples(4)).Select(at => at.PositionNed) ?? [default]);
        Aabb region = path.Grown(Surroundings + (path.Size.Length / 4));
        return [.. Solids.Concat(Limits).SelectMany(
            each => each.Mesh(region) is { } mesh ? new[] { mesh with { Name = each.Name } } : [])];
    }

    /// <summary>A position as the user would write it.</summary>
    public string Describe(Vec3 pointNed)
    {
        static string Text(double metres) => NumberText.Exact(Math.Round(metres, 2) + 0.0);
        Vec3 point = Frames.FromNed(Frame, pointNed);
        return Origin is null
            ? $"[{Text(point.X)}, {Text(point.Y)}, {Text(point.Z)}]"
            : $"{Text(pointNed.X)} m north and {Text(pointNed.Y)} m east of home, {Text(-pointNed.Z)} m up";
    }
}

/// <summary>A place that the plan passes through exactly.</summary>
/// <param name="Name">How a message calls it.</param>
/// <param name="Region">Usually one point. Of a larger region, the planner chooses the point.</param>
internal sealed record Waypoint(string Name, Aabb Region)
{
    /// <summary>Seconds to hover here. With zero the plan only comes to rest, and with null it flies through.</summary>
    public double? Hold { get; init; }

    /// <summary>The compass heading to have on arrival, in radians.</summary>
    public double? Yaw { get; init; }

    /// <summary>What to face on the way here and during the hold. If any waypoint has one, the gazes set all the yaw.</summary>
    public Gaze? Gaze { get; init; }

    /// <summary>On the way here.</summary>
    public Pace Pace { get; init; } = Pace.Free;

    /// <summary>Whether the height is only "just clear of the ground", and may be raised until the tube is.</summary>
    public bool IsAboveGround { get; init; }
}
