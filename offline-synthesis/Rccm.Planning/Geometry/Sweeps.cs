namespace Rccm.Planning.Geometry;

/// <summary>A stretch of path with the clearance that it needs.</summary>
internal interface ISweep
{
    /// <summary>Holds the path and its clearance.</summary>
    Aabb Hull { get; }

    /// <summary>True only if all of the path has its clearance, and a radius more, from the set, and so from all in it.</summary>
    bool Clears<T>(in T convex, double radius)
        where T : IConvex;
}

/// <summary>A straight leg.</summary>
internal readonly struct Segment(Vec3 from, Vec3 to, double clearance) : ISweep
{
    /// <summary>In metres. A segment that comes this near to the clearance that is asked for does not have it.</summary>
    private const double Touching = 1e-7;

    public Aabb Hull { get; } = Aabb.Around(from, to).Grown(clearance);

    /// <summary>Newton's method on the distance along the segment. That is convex, so no step can pass a first contact.</summary>
    public bool Clears<T>(in T convex, double radius)
        where T : IConvex
    {
        for (double share = 0; share <= 1;)
        {
            double spare = convex.Distance(from.Towards(to, share), out Vec3 away) - radius - clearance;
            if (spare < Touching)
            {
                return false;
            }

            share = -away.Dot(to - from) is > 0 and var closing ? share + (spare / closing) : 2;
        }

        return true;
    }
}

/// <summary>A stretch of a polynomial.</summary>
internal readonly struct Arc(PieceEnclosure stretch, Aabb path, double clearance) : ISweep
{
    private readonly Vec3 middle = stretch.Middle.PositionNed;

    public Aabb Hull { get; } = path.Grown(clearance);

    /// <summary>
    /// The set lies wholly behind the plane that touches it nearest the middle, so only motion towards that counts.
    /// </summary>
    public bool Clears<T>(in T convex, double radius)
        where T : IConvex => convex.Distance(middle, out Vec3 away) - stretch.ReachAlong(away) >= clearance + radius;
}
