using Rccm.Formats;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Missions;

/// <summary>A ground station's mission, as it stands in its file.</summary>
/// <param name="Source">The file, for messages.</param>
/// <param name="Map">About the planned home. Null if no item has a place.</param>
/// <param name="HomeAltitude">Above sea level, if the file gives it.</param>
/// <param name="Items">In order, without the home.</param>
/// <param name="Rules">Those of the autopilot that it was made for.</param>
internal sealed record Mission(
    string Source, TangentPlane? Map, double? HomeAltitude, IReadOnlyList<MissionItem> Items, MissionRules Rules)
{
    public IReadOnlyList<Fence> Fences { get; init; } = [];

    /// <summary>The height above home that the autopilot's fence allows.</summary>
    public double? Ceiling { get; init; }

    public bool IsSet(double parameter) => !double.IsNaN(parameter) && !(parameter == 0 && Rules.IsArduPilot);

    public RefusalException Refusal(MissionItem item, string cause) => new($"{Source}: {item} {cause}");
}

/// <param name="Place">Where it stands in the file, such as "item 3".</param>
/// <param name="Number">What a jump calls it.</param>
/// <param name="Command">A MAV_CMD.</param>
/// <param name="Frame">A MAV_FRAME.</param>
/// <param name="Parameters">All seven, of which the last three are latitude, longitude and height. NaN is "not set".</param>
/// <param name="Continues">False if the vehicle is to wait here for the operator.</param>
internal sealed record MissionItem(
    string Place, int Number, MissionCommand Command, int Frame, double[] Parameters, bool Continues)
{
    public const int ParameterCount = 7;

    /// <summary>False where the file has only a point, and the command is ours.</summary>
    public bool IsWritten { get; init; } = true;

    public double LatitudeDeg => Parameters[4];

    public double LongitudeDeg => Parameters[5];

    public double Height => Parameters[6];

    /// <summary>With none, the item means "where the vehicle is".</summary>
    public bool HasPosition => Command.GoesToPosition() && HasCoordinates;

    public bool HasCoordinates => !double.IsNaN(LatitudeDeg + LongitudeDeg) && (LatitudeDeg, LongitudeDeg) != (0, 0);

    public override string ToString() => IsWritten ? $"{Place} ({Command.Describe()})" : Place;
}
