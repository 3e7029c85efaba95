using Rccm.Formats;
using Rccm.Mavlink;

namespace Rccm.Guiding.Wire;

/// <summary>
/// Reads goals out of MAVLink's standard messages. Each throws a <see cref="RefusalException"/> if there is none.
/// </summary>
internal sealed class GoalMessages(Atlas atlas)
{
    /// <summary>In a target's mask: the position's three axes, and the yaw, are to be ignored.</summary>
    private const int NoPosition = 7, NoYaw = 1024;

    /// <summary>MAV_DO_REPOSITION_FLAGS_RELATIVE_YAW.</summary>
    private const int RelativeYaw = 2;

    /// <summary>The same command. Its floats give a place to about a metre, and its height is above the sea.</summary>
    public static CommandInt Exact(CommandLong rough) => new()
    {
        TargetSystem = rough.TargetSystem,
        TargetComponent = rough.TargetComponent,
        Command = rough.Command,
        Frame = MavFrame.Global,
        Param1 = rough.Param1,
        Param2 = rough.Param2,
        Param4 = rough.Param4,
        X = Units(rough.Param5),
        Y = Units(rough.Param6),
        Z = rough.Param7,
    };

    public Goal Read(SetPositionTargetLocalNed target) => target.CoordinateFrame == MavFrame.LocalNed
        ? Masked(target.TypeMask, target.Yaw, () => atlas.FromLocal(new Vec3(target.X, target.Y, target.Z)))
        : throw new RefusalException($"Its frame is {(int)target.CoordinateFrame}, where LOCAL_NED is needed.");

    public Goal Read(SetPositionTargetGlobalInt target) => Masked(
        target.TypeMask, target.Yaw, () => atlas.FromGlobal(target.CoordinateFrame, target.LatInt, target.LonInt, target.Alt));

    /// <summary>
    /// A landing or a reposition, in which a speed that is not positive and a yaw that is no number are not set.
    /// </summary>
    public Goal Read(CommandInt command) => command switch
    {
        { Command: MavCmd.NavLand, X: 0 or int.MaxValue, Y: 0 or int.MaxValue } => new Goal(default) { IsLanding = true },
        { Command: MavCmd.NavLand } => throw new RefusalException("A landing takes no place. Fly there first."),
        _ when float.IsFinite(command.Param2) && ((int)command.Param2 & RelativeYaw) != 0 =>
            throw new RefusalException("Its yaw is relative. Give it from north."),
        _ => new Goal(atlas.FromGlobal(command.Frame, command.X, command.Y, command.Z))
        {
            Speed = command.Param1 > 0 ? command.Param1 : null,
            Yaw = float.IsNaN(command.Param4) ? null : command.Param4,
        },
    };

    /// <summary>With the largest integer for what is no angle, as in COMMAND_INT.</summary>
    private static int Units(float degrees) =>
        Math.Abs(degrees) <= 180 ? (int)Math.Round(degrees / Atlas.DegreesPerUnit) : int.MaxValue;

    private static Goal Masked(ushort mask, float yaw, Func<Vec3> place) => (mask & NoPosition) == 0
        ? new Goal(place()) { Yaw = (mask & NoYaw) == 0 ? yaw : null }
        : throw new RefusalException("Its mask leaves out the position.");
}
