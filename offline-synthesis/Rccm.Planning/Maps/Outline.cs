using NetTopologySuite.Geometries;
using NetTopologySuite.Triangulate.Polygon;
using Rccm.Planning.Geometry;
using Triangle = Rccm.Planning.Geometry.Triangle;

namespace Rccm.Planning.Maps;

/// <summary>Cuts a flat polygon into triangles that cover all of it.</summary>
internal static class Outline
{
    /// <summary>Cutting takes time with the square of the corners.</summary>
    private const int MostCornersCut = 5000;

    /// <summary>
    /// A fan from one corner covers any polygon, and is exact for a convex one. It also stands for what cannot be cut, such as an
    /// outline that crosses itself, and then covers more.
    /// </summary>
    public static IEnumerable<Triangle> Triangles(Vec3[] corners, params Vec3[][] holes)
    {
        Triangle[] fan =
        [
            .. Enumerable.Range(1, Math.Max(1, corners.Length - 2)).Select(i =>
                new Triangle(corners[0], corners[Math.Min(i, corners.Length - 1)], corners[Math.Min(i + 1, corners.Length - 1)])),
        ];
        Vec3 normal = fan.Aggregate(Vec3.Zero, (sum, each) => sum + each.Normal);
        bool isExact = holes.Length == 0 && Array.TrueForAll(fan, each => each.Normal.Dot(normal) >= 0);
        return isExact || corners.Length + holes.Sum(hole => hole.Length) > MostCornersCut
            ? fan
            : Cut([corners, .. holes.Where(hole => hole.Length >= 3)], normal) ?? fan;
    }

    private static Triangle[]? Cut(Vec3[][] rings, Vec3 normal)
    {
        Vec3 unit = normal.UnitOr(Space.UpNed), across = unit.Perpendicular(), along = unit.Cross(across);
        Coordinate Flat(Vec3 v) => new(across.Dot(v - rings[0][0]), along.Dot(v - rings[0][0]));
        LinearRing Ring(Vec3[] ring) => new([.. ring.Append(ring[0]).Select(Flat)]);
        ILookup<Coordinate, Vec3> original = rings.SelectMany(ring => ring).Distinct().ToLookup(Flat);
        if (rings[0].Length < 3 || original.Any(corners => corners.Count() > 1)
            || new Polygon(Ring(rings[0]), [.. rings[1..].Select(Ring)]) is not { IsValid: true } polygon)
        {
            return null;
        }

        try
        {
            var cut = (GeometryCollection)PolygonTriangulator.Triangulate(polygon);
            Triangle[] triangles =
            [
                .. cut.Geometries.Select(each => each.Coordinates.Select(corner => original[corner].First()).ToArray())
                    .Select(corners => new Triangle(corners[0], corners[1], corners[2])),
            ];
            return Math.Abs(cut.Area - polygon.Area) <= 1e-9 * polygon.Area ? triangles : null;
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException or TopologyException)
        {
            return null;
        }
    }
}
