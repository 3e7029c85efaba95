using Rccm.Formats;
using Rccm.Formats.Text;
using Rccm.Planning.Geometry;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Missions;

/// <summary>
/// Runs through a mission as an autopilot would, and writes down the waypoints. An item that cannot be honoured is refused if it
/// shapes the path, and is otherwise named in a warning.
/// </summary>
internal sealed class MissionScene
{
    /// <summary>In metres: where the plan takes over from the take-off, and hands over to the autopilot's landing.</summary>
    private const double HandOverHeight = 1.5;

    /// <summary>In m/s, as both autopilots have them by default. A faster descent sinks into the rotors' own wake.</summary>
    private const double Climb = 3, Descent = 1.5;

    private const double HighestPoint = 10_000;

    /// <summary>A geofence has a ceiling this many metres above the highest waypoint.</summary>
    private const double Headroom = 20;

    private readonly Mission mission;
    private readonly bool relativeHeights;
    private readonly Action<string> warn;
    private readonly List<Waypoint> waypoints = [];
    private readonly List<MissionItem> leftOut = [];
    private Vec3 here;
    private double speed;
    private double? nextYaw;
    private bool ended;

    private MissionScene(Mission mission, bool relativeHeights, Action<string> warn) =>
        (this.mission, this.relativeHeights, this.warn, speed) = (mission, relativeHeights, warn, mission.Speed);

    /// <param name="mission">What to fly.</param>
    /// <param name="relativeHeights">Takes heights that the file calls absolute as heights above home.</param>
    /// <param name="warn">Is told of what is left out.</param>
    public static Scene From(Mission mission, bool relativeHeights, Action<string> warn) =>
        new MissionScene(mission, relativeHeights, warn).Build();

    private Scene Build()
    {
        Descend("the take-off point");
        HashSet<MissionItem> reached = [];
        foreach (MissionItem item in MissionOrder.Of(mission).TakeWhile(_ => !ended))
        {
            reached.Add(item);
            Follow(item);
        }

        if (waypoints.Count == 1)
        {
            throw new InputException(mission.Source, "the mission has no item that goes anywhere.");
        }

        WarnOf(leftOut.Distinct(), "cannot be honoured, and is left out");
        WarnOf(mission.Items.Where(item => !reached.Contains(item)), "is never reached, and is left out");
        WarnOf(reached.Where(item => !item.Continues), "asks to wait for the operator, but the plan flies on");

        double top = Headroom - waypoints.Min(waypoint => waypoint.Region.Min.Z);
        Obstacle[] ceiling = mission.Fences.Count > 0
            ? [new HalfSpace("the top of the geofence", top * Space.UpNed, -Space.UpNed)]
            : [];
        IEnumerable<Obstacle> walls = mission.Fences.SelectMany(fence => fence.Walls());
        Aabb all = Aabb.Everywhere;
        return new Scene(mission.Source)
        {
            Origin = mission.Map.Origin,
            Waypoints = waypoints,
            Fences = mission.Fences,
            Bounds = new Aabb(new Vec3(all.Min.X, all.Min.Y, -top), new Vec3(all.Max.X, all.Max.Y, 0)),
            Limits = [new HalfSpace("the ground", Vec3.Zero, Space.UpNed), .. ceiling, .. walls],
        };
    }

    /// <summary>One warning for each command, since a survey may hold a camera command for every leg.</summary>
    private void WarnOf(IEnumerable<MissionItem> items, string what)
    {
        foreach (MissionItem[] alike in items.GroupBy(item => item.Command).Select(group => group.ToArray()))
        {
            string others = alike.Length > 1
                ? $" The same goes for {string.Join(", ", alike.Skip(1).Select(item => item.Place))}."
                : "";
            warn($"{mission.Source}: {alike[0]} {what}.{others}");
        }
    }

    private void Follow(MissionItem item)
    {
        double[] p = item.Parameters;
        switch (item.Command)
        {
            case MissionCommand.NavWaypoint or MissionCommand.NavSplineWaypoint or MissionCommand.NavLoiterTime:
                FlyTo(item, p[0] > 0 ? Seconds(item, p[0]) : null);
                break;
            case MissionCommand.NavTakeoff:
                FlyTo(item, null);
                break;
            case MissionCommand.NavLoiterUnlim:
                FlyTo(item, 0);
                warn(
                    $"{mission.Source}: {item} ends the plan, after which the vehicle lands unless rccm-flight is told to hold.");
                ended = true;
                break;
            case MissionCommand.NavLand or MissionCommand.NavReturnToLaunch:
                Vec3 site = item.Command == MissionCommand.NavLand ? OnMap(item) : Vec3.Zero;
                Add($"{item}", new Vec3(site.X, site.Y, here.Z));
                Descend($"the landing point of {item}");
                ended = true;
                break;
            case MissionCommand.NavDelay when p[0] >= 0:
                Add($"{item}", here, Seconds(item, p[0]));
                break;
            case MissionCommand.ConditionYaw when double.IsFinite(p[0]) && p[3] is 0 or double.NaN:
                nextYaw = double.DegreesToRadians(p[0] % 360);
                Add($"{item}", here);
                break;
            case MissionCommand.DoChangeSpeed when p[0] is 0 or 1:
                // −1 leaves the speed as it is, and −2 restores it.
                speed = p[1] > 0 ? p[1] : p[1] == -2 ? mission.Speed : speed;
                break;
            case MissionCommand.DoJump:
                break;
            case var other when other.ShapesThePath():
                throw Refusal(item, "cannot be honoured, and the path would be wrong without it. Remove or replace it.");
            default:
                leftOut.Add(item);
                break;
        }
    }

    private void FlyTo(MissionItem item, double? hold)
    {
        Vec3 target = OnMap(item).Plus(HeightAboveHome(item), Space.UpNed);
        if (waypoints[^1].IsAboveGround)
        {
            Add($"the climb to {item}", new Vec3(here.X, here.Y, target.Z));
        }

        // In a timed loiter the fourth parameter is not a yaw.
        bool hasYaw = item.Command != MissionCommand.NavLoiterTime && IsSet(item.Parameters[3]);
        nextYaw = hasYaw ? double.DegreesToRadians(item.Parameters[3] % 360) : null;
        Add($"{item}", target, hold);
    }

    private void Descend(string name) => Add(name, new Vec3(here.X, here.Y, -HandOverHeight), onlyAboveGround: true);

    private void Add(string name, Vec3 point, double? hold = null, bool onlyAboveGround = false)
    {
        waypoints.Add(new Waypoint(name, Aabb.Around(point))
        {
            Hold = hold,
            Yaw = nextYaw,
            Pace = new Pace(Math.Max(Pace.Slowest, speed), Climb, Descent),
            IsAboveGround = onlyAboveGround || (point.Z == here.Z && waypoints[^1].IsAboveGround),
        });
        (here, nextYaw) = (point, null);
    }

    private Vec3 OnMap(MissionItem item)
    {
        if (!item.HasPosition)
        {
            return new Vec3(here.X, here.Y, 0);
        }

        // Refuses a frame in which the two numbers are not degrees.
        _ = ReferenceOf(item);
        return mission.Map.Locate(item.LatitudeDeg, item.LongitudeDeg) ?? throw new InputException(
            mission.Source, $"{item} needs a latitude and a longitude within {TangentPlane.Reach / 1000} km of home.");
    }

    private double HeightAboveHome(MissionItem item)
    {
        const string Cure = "If the heights are meant to be above home, say so with --relative-heights.";
        if (!IsSet(item.Height))
        {
            return -here.Z;
        }

        double height = ReferenceOf(item) switch
        {
            HeightReference.Terrain =>
                throw Refusal(item, "has its height above the terrain, of which rccm has no map. Give heights above home."),
            HeightReference.SeaLevel when !relativeHeights => item.Height - mission.HomeAltitude
                ?? throw Refusal(item, $"has an absolute height, but the file gives none for home. {Cure}"),
            _ => item.Height,
        };
        return height switch
        {
            > HighestPoint =>
                throw new InputException(mission.Source, $"{item} is higher than the limit of {HighestPoint} m above home."),
            > 0 => height,
            _ when height == item.Height =>
                throw Refusal(item, "is not above home, and the ground is taken to be level with that."),
            _ => throw Refusal(item, $"has an absolute height of {NumberText.Brief(item.Height)} m above sea level, which is "
                + $"{NumberText.Brief(-height + 0.0)} m below home. {Cure}"),
        };
    }

    private HeightReference ReferenceOf(MissionItem item) => item.Frame switch
    {
        0 or 5 => HeightReference.SeaLevel,
        3 or 6 => HeightReference.Home,
        10 or 11 => HeightReference.Terrain,
        _ => throw Refusal(item, $"is in frame {item.Frame}, which does not give a latitude and a longitude."),
    };

    private bool IsSet(double value) => !double.IsNaN(value) && !(value == 0 && mission.ZeroIsUnset);

    private double Seconds(MissionItem item, double hold) => hold <= SceneFile.LongestHold
        ? hold
        : throw new InputException(mission.Source, $"{item} waits longer than the limit of {SceneFile.LongestHold} s.");

    private RefusalException Refusal(MissionItem item, string cause) => new($"{mission.Source}: {item} {cause}");

    /// <summary>What the global MAV_FRAME values measure height from.</summary>
    private enum HeightReference
    {
        SeaLevel,
        Home,
        Terrain,
    }
}
