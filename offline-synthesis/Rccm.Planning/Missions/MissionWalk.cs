using Rccm.Formats;
using Rccm.Planning.Scenes;
using static Rccm.Planning.Missions.MissionCommand;

namespace Rccm.Planning.Missions;

/// <summary>
/// Runs through a mission as its autopilot would, and writes down its flights. An item that cannot be honoured is refused if it
/// shapes the path, and is otherwise noted.
/// </summary>
internal sealed class MissionWalk(Mission mission, MissionPlaces places, double? returnHeight)
{
    /// <summary>In metres: CIRCLE_RADIUS, for a circle that gives none, and the largest that ArduCopter flies.</summary>
    private const double UsualRadius = 10, LargestRadius = 2000;

    private const string LeftOut = "cannot be honoured, and is left out";

    private readonly List<MissionFlight> flights = [new(mission.Source, default)];
    private readonly List<(MissionItem Item, string Words)> notes = [];
    private readonly MissionHeading heading = new();
    private Pace pace = mission.Rules.Pace;

    /// <summary>The pace from before a change that waits for a condition, and so holds for part of the next leg.</summary>
    private Pace lingering = Pace.Free;

    /// <summary>The item that ended the present flight, if one has.</summary>
    private MissionItem? ending;

    public IReadOnlyList<MissionFlight> Flights => flights;

    /// <summary>What is not flown as it is written, each with words to follow the item's name.</summary>
    public IReadOnlyList<(MissionItem Item, string Words)> Notes => notes;

    public bool SteersHeading => heading.IsSteered;

    private MissionFlight Flight => flights[^1];

    private bool IsArduPilot => mission.Rules.IsArduPilot;

    public void Run()
    {
        HashSet<MissionItem> reached = [];
        List<MissionItem> onTheGround = [];
        foreach (MissionItem item in MissionOrder.Of(mission))
        {
            onTheGround.Add(item);
            if (ending is not null && !TakesOffAgain(item))
            {
                if (item.Command == NavDelay || !item.Command.ShapesThePath())
                {
                    continue;
                }

                break;
            }

            if (ending is not null)
            {
                flights.Add(new MissionFlight(mission.Source, Flight.Here));
                ending = null;
            }

            reached.UnionWith(onTheGround);
            onTheGround.ForEach(Follow);
            onTheGround.Clear();
        }

        notes.AddRange(heading.Unused.Select(item => (item, LeftOut)));
        notes.AddRange(mission.Items.Except(reached).Select(item => (item, "is never reached, and is left out")));
        notes.AddRange(reached.Where(item => !item.Continues)
            .Select(item => (item, "asks to wait for the operator, but the plan flies on")));
    }

    private bool TakesOffAgain(MissionItem item) => ending!.Command != NavLoiterUnlim
        && (item.Command is NavTakeoff or NavVtolTakeoff || (!IsArduPilot && ending.Command == NavLand && item.HasPosition));

    private void Follow(MissionItem item)
    {
        double[] p = item.Parameters;
        switch (item.Command)
        {
            case NavTakeoff:
            case NavVtolTakeoff when IsArduPilot:
                TakeOff(item);
                break;
            case NavWaypoint or NavSplineWaypoint:
                FlyTo(item, p[0] > 0 ? Seconds(item) : null, YawOf(item));
                break;
            case NavLoiterTime:
                FlyTo(item, p[0] > 0 ? Seconds(item) : 0);
                break;
            case NavLoiterToAlt when IsArduPilot || !Flight.HasTakenOff:
                FlyTo(item, 0);
                break;
            case NavLoiterToAlt:
                FlyLevelTo(item);
                Flight.Rise($"{item}", places.Height(item) ?? -Flight.Here.Z);
                break;
            case NavLoiterUnlim:
                FlyTo(item, 0, YawOf(item));
                notes.Add((item, "ends the plan, after which the vehicle lands unless rccm-flight is told to hold"));
                ending = item;
                break;
            case NavLoiterTurns:
                Circle(item);
                break;
            case NavPayloadPlace:
                PlacePayload(item);
                break;
            case NavLand:
            case NavVtolLand when IsArduPilot:
                FlyLevelTo(item);
                Land(item);
                break;
            case NavReturnToLaunch:
                Return(item);
                break;
            case NavDelay when p[0] >= 0 && !Flight.HasTakenOff:
                notes.Add((item, "waits on the ground, and so is no part of the plan"));
                break;
            case NavDelay when p[0] >= 0:
                Begin(heading.Next(null));
                Flight.Go($"{item}", Flight.Here, Seconds(item));
                break;
            case ConditionYaw when double.IsFinite(p[0]):
                heading.Turn(item);
                break;
            case ConditionDelay or ConditionDistance:
                heading.WaitFor(item);
                break;
            case DoSetRoiLocation:
            case DoSetRoi or NavRoi when IsArduPilot || p[0] == 3:
                heading.LookAt(item.HasCoordinates ? places.Level(item, default) : null);
                break;
            case DoSetRoiNone:
            case DoSetRoi or NavRoi when p[0] == 0:
                heading.LookAt(null);
                break;
            case DoChangeSpeed when p[0] is 0 or 1 or 2 or 3:
                ChangeSpeed(p[0], p[1]);
                break;
            case DoJump or DoJumpTag or JumpTag:
                break;
            case var other when other.ShapesThePath():
                throw mission.Refusal(item, "cannot be honoured, and the path would be wrong without it. Remove or replace it.");
            default:
                notes.Add((item, LeftOut));
                break;
        }
    }

    /// <summary>Starts an item that flies or waits.</summary>
    private void Begin(Gaze gaze) => (Flight.Manner, lingering) = ((pace.Within(lingering), gaze), Pace.Free);

    private void TakeOff(MissionItem item)
    {
        // ArduCopter never descends for a take-off, and climbs at least a metre.
        bool tooLow = IsArduPilot && places.IsBelowHome(item);
        double height = tooLow ? -Flight.Here.Z : places.Height(item) ?? -Flight.Here.Z;
        if (tooLow)
        {
            notes.Add((item, $"is below home, so the plan climbs no higher than its start, at {MissionFlight.HandOverHeight} m"));
        }

        Begin(heading.Next(YawOf(item), watches: false));
        Flight.Rise($"the climb to {item}", Flight.HasTakenOff ? Math.Max(height, -Flight.Here.Z) : height);
        Flight.Go($"{item}", IsArduPilot ? Flight.Here : places.Level(item, Flight.Here), yaw: YawOf(item));
    }

    private void FlyTo(MissionItem item, double? hold, double? yaw = null) =>
        FlyTo(item, places.Of(item, Flight.Here), hold, yaw);

    private void FlyTo(MissionItem item, Vec3 target, double? hold, double? yaw)
    {
        Begin(heading.Next(yaw ?? Gaze.Bearing(Flight.Here, target)));
        if (Flight.Waypoints[^1].IsAboveGround && target.Z < Flight.Here.Z)
        {
            Flight.Rise($"the climb to {item}", -target.Z);
        }

        Flight.Go($"{item}", target, hold, yaw);
    }

    /// <summary>Goes to the item's place at the present height, and stops there.</summary>
    private void FlyLevelTo(MissionItem item)
    {
        Flight.Stop();
        FlyTo(item, places.Level(item, Flight.Here), 0, null);
    }

    private void Land(MissionItem item)
    {
        Flight.Descend($"the landing point of {item}");
        ending = item;
    }

    private void Return(MissionItem item)
    {
        (MissionRules rules, Vec3 from) = (mission.Rules, Flight.Here);
        double height = Math.Min(returnHeight ?? rules.ReturnHeight, rules.ReturnCone(from.LevelLength));
        height = Math.Max(-from.Z, Math.Max(height, from.Z < 0 ? 0 : MissionFlight.HandOverHeight));
        (pace, lingering) = (rules.Pace, Pace.Free);
        Flight.Stop();
        Begin(heading.Next(IsArduPilot ? null : Gaze.Bearing(from, default), watches: false));
        Flight.Rise($"the climb to the --return-height of {item}", height);
        Flight.Go($"{item}", new Vec3(0, 0, -height), rules.ReturnPause);
        Land(item);
    }

    private void Circle(MissionItem item)
    {
        (double turns, double stated) = (item.Parameters[0], item.Parameters[2]);
        double radius = Math.Abs(stated) > 0 ? Math.Abs(stated) : UsualRadius;
        if (!(turns >= 0) || radius is < 0.1 or > LargestRadius)
        {
            throw new InputException(mission.Source, $"{item} needs a count of turns and a radius of 0.1 to {LargestRadius} m.");
        }

        Vec3 center = places.Of(item, Flight.Here);
        Flight.Stop();
        FlyTo(item, Flight.Edge(center, radius), 0, null);
        Begin(heading.Next(null, center));
        Flight.Circle($"{item}", center, stated < 0 ? -turns : turns);
        Flight.Stop();
    }

    /// <summary>The autopilot feels its way down to the ground, by at most the first parameter, and comes back up.</summary>
    private void PlacePayload(MissionItem item)
    {
        FlyLevelTo(item);
        (double height, double most) = (-Flight.Here.Z, item.Parameters[0] > 0 ? item.Parameters[0] : double.MaxValue);
        Flight.Rise($"the foot of {item}", Math.Min(height, Math.Max(height - most, MissionFlight.HandOverHeight)));
        Flight.Rise($"{item}", height);
        notes.Add((item, $"is flown down to no less than {MissionFlight.HandOverHeight} m and up again, and releases nothing"));
    }

    /// <summary>The kinds are airspeed, ground speed, climb and descent. −2 restores a speed, and −1 leaves it.</summary>
    private void ChangeSpeed(double kind, double speed)
    {
        double Changed(Func<Pace, double> of) =>
            speed > 0 ? Math.Clamp(speed, Pace.Slowest, Pace.Fastest) : of(speed == -2 ? mission.Rules.Pace : pace);
        lingering = heading.IsWaiting ? lingering.Within(pace) : lingering;
        pace = kind switch
        {
            2 => pace with { Climb = Changed(each => each.Climb) },
            3 => pace with { Descent = Changed(each => each.Descent) },
            _ => pace with { Speed = Changed(each => each.Speed) },
        };
    }

    private double? YawOf(MissionItem item) =>
        mission.IsSet(item.Parameters[3]) ? double.DegreesToRadians(item.Parameters[3] % 360) : null;

    private double Seconds(MissionItem item) => item.Parameters[0] <= SceneFile.LongestHold
        ? item.Parameters[0]
        : throw new InputException(mission.Source, $"{item} waits longer than the limit of {SceneFile.LongestHold} s.");
}
