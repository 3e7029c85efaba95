using Rccm.Planning.Scenes;

namespace Rccm.Planning.Missions;

/// <summary>
/// Keeps track of what a mission wants the vehicle to face. As in ArduCopter, an order to turn does not stop the vehicle: it runs
/// beside the next item that flies or waits, ends any point of interest, and lapses with that item.
/// </summary>
internal sealed class MissionHeading
{
    private readonly List<(MissionItem Item, YawTurn Turn)> turns = [];
    private readonly List<MissionItem> conditions = [];
    private readonly List<MissionItem> unused = [];
    private Vec3? interest;

    /// <summary>Whether any item has steered the heading. If none does, the plan is better off with no yaw.</summary>
    public bool IsSteered { get; private set; }

    /// <summary>Whether the orders that come now wait for something, and so take effect at some point of the next leg.</summary>
    public bool IsWaiting => turns.Count + conditions.Count > 0;

    /// <summary>The conditions that no turn followed, and the turns that no flying did.</summary>
    public IEnumerable<MissionItem> Unused => [.. unused, .. conditions, .. turns.Select(each => each.Item)];

    /// <summary>Null ends the point of interest.</summary>
    public void LookAt(Vec3? pointNed) => (interest, IsSteered) = (pointNed, IsSteered || pointNed is not null);

    /// <summary>Takes a CONDITION_DELAY or a CONDITION_DISTANCE.</summary>
    public void WaitFor(MissionItem condition) => conditions.Add(condition);

    /// <summary>Takes a CONDITION_YAW: its angle, its rate, its direction, and whether it is relative.</summary>
    public void Turn(MissionItem item)
    {
        IEnumerable<double> Values(MissionCommand command) =>
            conditions.Where(each => each.Command == command).Select(each => each.Parameters[0]).Where(value => value >= 0);
        double[] p = item.Parameters;
        double angle = double.DegreesToRadians(p[3] > 0 ? p[0] : p[0] % 360);
        double rate = p[1] > 0 ? double.DegreesToRadians(p[1]) : double.MaxValue;
        turns.Add((item, new YawTurn(angle, IsRelative: p[3] > 0, Direction: p[2] > 0 ? 1 : p[2] < 0 ? -1 : 0, rate)
        {
            Delay = Values(MissionCommand.ConditionDelay).Sum(),
            Within = Values(MissionCommand.ConditionDistance).Append(double.MaxValue).Min(),
        }));
        conditions.Clear();
        IsSteered = true;
    }

    /// <summary>For the next item that flies or waits.</summary>
    /// <param name="heading">What it faces if there is no point of interest. Null keeps the heading.</param>
    /// <param name="center">Or the place that it faces then.</param>
    /// <param name="watches">False where the autopilots disregard a point of interest.</param>
    public Gaze Next(double? heading, Vec3? center = null, bool watches = true)
    {
        var gaze = new Gaze(heading, (watches ? interest : null) ?? center) { Turns = [.. turns.Select(each => each.Turn)] };
        (interest, IsSteered) = (turns.Count > 0 ? null : interest, IsSteered || center is not null);
        unused.AddRange(conditions);
        conditions.Clear();
        turns.Clear();
        return gaze;
    }
}
