using Rccm.Formats;
using Rccm.Formats.Text;

namespace Rccm.Planning.Missions;

/// <summary>Turns the places of a mission's items into metres from home, and refuses a height that cannot be known.</summary>
/// <param name="mission">The items' mission.</param>
/// <param name="options">What the user says of its heights.</param>
/// <param name="lowerGround">Gives the height of the ground, if the user has said. Asked only of a place below home.</param>
internal sealed class MissionPlaces(Mission mission, MissionOptions options, Func<double?> lowerGround)
{
    private const double HighestPoint = 10_000;

    private readonly Lazy<double> statedGround = new(() => Math.Min(0, lowerGround() ?? 0));

    /// <summary>What the global MAV_FRAME values measure height from.</summary>
    private enum HeightReference
    {
        SeaLevel,
        Home,
        Terrain,
    }

    /// <summary>Level with home, unless the mission goes below that.</summary>
    public double GroundHeight => statedGround.IsValueCreated ? statedGround.Value : 0;

    /// <summary>The item's place at the height of another, which also stands for a place that is not set.</summary>
    public Vec3 Level(MissionItem item, Vec3 here)
    {
        if (!item.HasCoordinates)
        {
            return here;
        }

        // Refuses a frame in which the two numbers are not degrees.
        _ = ReferenceOf(item);
        return mission.Map?.Locate(item.LatitudeDeg, item.LongitudeDeg) is { } place
            ? new Vec3(place.X, place.Y, here.Z)
            : throw new InputException(
                mission.Source, $"{item} needs a latitude and a longitude within {TangentPlane.Reach / 1000} km of home.");
    }

    /// <summary>The item's place at its own height. What is not set is taken from where the vehicle is.</summary>
    public Vec3 Of(MissionItem item, Vec3 here)
    {
        Vec3 place = Level(item, here);
        return new Vec3(place.X, place.Y, -Height(item) ?? here.Z);
    }

    /// <summary>Whether the item asks in so many words for a height below home.</summary>
    public bool IsBelowHome(MissionItem item) => item.Height < 0 && ReferenceOf(item) == HeightReference.Home;

    /// <summary>Above home. Null if it is not set.</summary>
    public double? Height(MissionItem item)
    {
        const string Relative = "If the heights are meant to be above home, say so with --relative-heights.";
        const string Lower = "If the ground is lower there, say how low with --ground, or with a scene's bounds.";
        if (!mission.IsSet(item.Height))
        {
            return null;
        }

        HeightReference reference = ReferenceOf(item) is var stated && options.RelativeHeights ? HeightReference.Home : stated;
        double height = reference switch
        {
            HeightReference.Terrain => throw mission.Refusal(
                item, "has its height above the terrain, of which rccm has no map. If the terrain is level with home, "
                + "say so with --relative-heights."),
            HeightReference.SeaLevel => item.Height - (options.HomeAltitude ?? mission.HomeAltitude) ?? throw mission.Refusal(
                item, $"has an absolute height, but the file gives none for home. Give it with --home-altitude. {Relative}"),
            _ => item.Height,
        };
        return height switch
        {
            > HighestPoint =>
                throw new InputException(mission.Source, $"{item} is higher than the limit of {HighestPoint} m above home."),
            _ when height > 0 || height > statedGround.Value => height,
            _ when reference == HeightReference.Home => throw mission.Refusal(
                item, $"is at a height of {NumberText.Brief(height)} m, and the ground is taken to be at "
                + $"{NumberText.Brief(GroundHeight + 0.0)} m. {Lower}"),
            _ => throw mission.Refusal(
                item, $"has an absolute height of {NumberText.Brief(item.Height)} m above sea level, which is "
                + $"{NumberText.Brief(-height + 0.0)} m below home. {Relative} {Lower}"),
        };
    }

    private HeightReference ReferenceOf(MissionItem item) => item.Frame switch
    {
        0 or 5 => HeightReference.SeaLevel,
        3 or 6 => HeightReference.Home,
        10 or 11 => HeightReference.Terrain,
        _ => throw mission.Refusal(item, $"is in frame {item.Frame}, which does not give a latitude and a longitude."),
    };
}
