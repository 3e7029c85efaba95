using Rccm.Planning.Missions;
using static System.FormattableString;

namespace Rccm.Planning.Maps.Readers;

/// <summary>Places the corners of a map that is in latitude and longitude.</summary>
internal sealed class Globe(MapBuilder map)
{
    private readonly TangentPlane plane = new(map.Placement.Origin ?? map.Home ?? throw map.Error(
        "it is in latitude and longitude, but the plan has no place on the Earth. Name it in a scene's [[map]], and give the "
        + "scene 'origin = { latitude_deg = …, longitude_deg = … }', the place of its point 0, 0."));

    /// <summary>At height 0.</summary>
    public Vec3 Locate(double latitudeDeg, double longitudeDeg, string what) => plane.Locate(latitudeDeg, longitudeDeg)
        ?? throw map.Error(
            Invariant($"{what} is at latitude {latitudeDeg}, longitude {longitudeDeg}, which is not within ")
            + $"{TangentPlane.Reach / 1000} km of the origin. "
            + (plane.Locate(longitudeDeg, latitudeDeg) is not null ? "The two seem to be swapped."
                : Math.Abs(latitudeDeg) > 90 ? "The file must be in degrees of WGS 84 (EPSG:4326)."
                : "Is the file of this site, and cropped to it?"));
}
