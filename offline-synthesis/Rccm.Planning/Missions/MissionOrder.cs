using Rccm.Formats;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Missions;

/// <summary>A mission's items in the order in which they are reached, with its jumps taken as often as they say.</summary>
internal static class MissionOrder
{
    public static IEnumerable<MissionItem> Of(Mission mission)
    {
        IReadOnlyList<MissionItem> items = mission.Items;
        int[] jumpsTaken = new int[items.Count];
        for (int index = 0, steps = 0; index < items.Count; steps++)
        {
            MissionItem item = steps < SceneFile.MostWaypoints
                ? items[index]
                : throw new InputException(
                    mission.Source, $"with its repeats, the mission has more than the limit of {SceneFile.MostWaypoints} items.");
            yield return item;

            bool jumps = item.Command is MissionCommand.DoJump or MissionCommand.DoJumpTag
                && jumpsTaken[index]++ < Repeats(mission, item);
            index = jumps ? Target(mission, item) : index + 1;
        }
    }

    private static double Repeats(Mission mission, MissionItem jump) => jump.Parameters[1] >= 0
        ? jump.Parameters[1]
        : throw new RefusalException($"{mission.Source}: {jump} repeats for ever, and a plan must end. Give it a count.");

    private static int Target(Mission mission, MissionItem jump)
    {
        bool IsTarget(MissionItem item) => jump.Command == MissionCommand.DoJump
            ? item.Number == jump.Parameters[0]
            : item.Command == MissionCommand.JumpTag && item.Parameters[0] == jump.Parameters[0];
        return mission.Items.Index().FirstOrDefault(each => IsTarget(each.Item)) is { Item: not null } target
            ? target.Index
            : throw new InputException(mission.Source, $"{jump} jumps to an item that is not there.");
    }
}
