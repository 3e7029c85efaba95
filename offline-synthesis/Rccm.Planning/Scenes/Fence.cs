using Rccm.Planning.Geometry;

namespace Rccm.Planning.Scenes;

/// <summary>A polygon on the map, convex or not, that a flight must stay inside or outside of at any height.</summary>
internal sealed record Fence(string Name, IReadOnlyList<Vec3> Corners, bool KeepsIn)
{
    /// <summary>A circle's polygon has this many sides, and gives away 0.03% of its radius.</summary>
    private const int CircleSides = 128;

    private IEnumerable<(Vec3 From, Vec3 To)> Sides => Corners.Zip([.. Corners.Skip(1), Corners[0]]);

    /// <summary>The polygon lies wholly on the allowed side of the circle.</summary>
    public static Fence Circle(string name, Vec3 center, double radius, bool keepsIn) => new(
        name, [.. Space.Ring(center, Space.UpNed, keepsIn ? radius : radius / Math.Cos(Math.PI / CircleSides), CircleSides)],
        keepsIn);

    /// <summary>By counting the sides that a line due east from the point crosses.</summary>
    public bool Allows(Vec3 point) => KeepsIn == int.IsOddInteger(Sides.Count(side =>
        side.From.X > point.X != side.To.X > point.X
        && side.From.Towards(side.To, (point.X - side.From.X) / (side.To.X - side.From.X)).Y > point.Y));

    /// <summary>A path that starts on the allowed side and keeps clear of these stays on that side.</summary>
    public IEnumerable<Obstacle> Walls() => Sides.Select(side =>
        new Padded<Prism>(Name, new Prism(new Triangle(side.From, side.To, side.To), -Prism.Endless, Prism.Endless), 0));
}
