using Rccm.Planning.Geometry;

namespace Rccm.Planning.Maps;

/// <summary>How a map lies in the world: about its anchor it is scaled and turned, and the anchor is put at a position.</summary>
/// <param name="Frame">Of the position and the turns: that of the scene, or of <c>--frame</c>.</param>
internal sealed record Placement(WorldFrame Frame)
{
    /// <summary>The file's own axes, if the user names them.</summary>
    public WorldFrame? FileFrame { get; init; }

    /// <summary>Metres for each of the file's units along each of its axes, if the user gives them.</summary>
    public Vec3? Scale { get; init; }

    /// <summary>In the file's own coordinates.</summary>
    public Vec3 Anchor { get; init; }

    /// <summary>Radians about x, then y, then z, each by the right hand.</summary>
    public Vec3 Turn { get; init; }

    public Vec3 PositionNed { get; init; }

    /// <summary>Is added all round each point, face or cell.</summary>
    public double Radius { get; init; }

    /// <summary>Of footprints that have none of their own.</summary>
    public double? Height { get; init; }

    /// <summary>The place on the Earth of the point 0, 0, if it is known.</summary>
    public EarthOrigin? Origin { get; init; }

    /// <summary>What a unit along each of the file's axes becomes, in north-east-down.</summary>
    public Vec3[] AxesNed() => [.. Space.Axes.Select(axis => (Scale?.Dot(axis) ?? 1) * DirectionNed(axis))];

    private Vec3 DirectionNed(Vec3 inFile)
    {
        Vec3 v = Frames.FromNed(Frame, Frames.ToNed(FileFrame ?? Frame, inFile));
        foreach (Vec3 axis in Space.Axes)
        {
            (double sine, double cosine) = Math.SinCos(Turn.Dot(axis));
            v = (cosine * v) + (sine * axis.Cross(v)) + ((1 - cosine) * axis.Dot(v) * axis);
        }

        return Frames.ToNed(Frame, v);
    }
}
