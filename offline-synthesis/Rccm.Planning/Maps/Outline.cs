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
        Triangle[] fan = Fan(corners);
        Vec3 normal = NormalOf(fan);
        bool isExact = holes.Length == 0 && Array.TrueForAll(fan, each => each.Normal.Dot(normal) >= 0);
        if (isExact || corners.Length + holes.Sum(hole => hole.Length) > MostCornersCut)
        {
            return fan;
        }

        // A mesh has no holes in its faces, so its outline goes in to each by a slit, and round it the other way.
        ILookup<int, Vec3[]> bySense = Loops(corners).ToLookup(loop => Math.Sign(NormalOf(Fan(loop)).Dot(normal)));
        return bySense[1].ToArray() is [var outer]
            && Cut([outer, .. bySense[-1], .. holes.Where(hole => hole.Length >= 3)], normal) is { } triangles
                ? [.. triangles, .. bySense[0].Where(slit => slit.Length > 1).SelectMany(Fan)]
                : fan;
    }

    /// <summary>Of the slab that holds a polygon, and so every way of cutting it. It is 0 for a flat one.</summary>
    public static double Thickness(Vec3[] corners)
    {
        // The halves of an outline that crosses itself cancel, unless they are turned the same way.
        Triangle[] fan = Fan(corners);
        Vec3 largest = fan.MaxBy(each => each.Normal.LengthSquared).Normal;
        Vec3 normal = fan.Aggregate(Vec3.Zero, (sum, each) => sum.Plus(Math.Sign(each.Normal.Dot(largest)), each.Normal));
        normal = normal.UnitOr(Vec3.Zero);
        return corners.Max(corner => normal.Dot(corner)) - corners.Min(corner => normal.Dot(corner));
    }

    private static Triangle[] Fan(Vec3[] corners) =>
    [
        .. Enumerable.Range(1, Math.Max(1, corners.Length - 2)).Select(i =>
            new Triangle(corners[0], corners[Math.Min(i, corners.Length - 1)], corners[Math.Min(i + 1, corners.Length - 1)])),
    ];

    private static Vec3 NormalOf(Triangle[] fan) => fan.Aggregate(Vec3.Zero, (sum, each) => sum + each.Normal);

    /// <summary>Parts an outline wherever it comes back to a corner.</summary>
    private static IEnumerable<Vec3[]> Loops(Vec3[] corners)
    {
        List<Vec3> open = [];
        foreach (Vec3 corner in corners.Append(corners[0]))
        {
            if (open.FindIndex(earlier => Key(earlier) == Key(corner)) is >= 0 and var start)
            {
                yield return [.. open[start..]];
                open.RemoveRange(start, open.Count - start);
            }

            open.Add(corner);
        }
    }

    private static (double, double, double) Key(Vec3 v) => (v.X, v.Y, v.Z);

    private static Triangle[]? Cut(Vec3[][] rings, Vec3 normal)
    {
        Vec3 unit = normal.UnitOr(Space.UpNed), across = unit.Perpendicular(), along = unit.Cross(across);
        Coordinate Flat(Vec3 v) => new(across.Dot(v - rings[0][0]), along.Dot(v - rings[0][0]));
        LinearRing Ring(Vec3[] ring) => new([.. ring.Append(ring[0]).Select(Flat)]);
        ILookup<Coordinate, Vec3> original = rings.SelectMany(ring => ring).DistinctBy(Key).ToLookup(Flat);
        if (original.Any(corners => corners.Count() > 1)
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
