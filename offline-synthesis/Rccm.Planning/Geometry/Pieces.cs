namespace Rccm.Planning.Geometry;

/// <summary>A point of a cloud.</summary>
internal readonly record struct Dot(Vec3 At) : IPiece
{
    public Aabb Hull => Aabb.Around(At);

    public double Distance(Vec3 point, out Vec3 away) => (away = (point - At).UnitOr(Space.UpNed)).Dot(point - At);

    public IEnumerable<Vec3[]> Faces(Aabb region) => [[At]];
}

/// <summary>A face of a mesh. Its corners may lie on a line, or coincide.</summary>
internal readonly record struct Triangle(Vec3 A, Vec3 B, Vec3 C) : IPiece
{
    public Aabb Hull => new(A.Min(B).Min(C), A.Max(B).Max(C));

    /// <summary>Twice the area long, on the side from which the corners run anticlockwise.</summary>
    public Vec3 Normal => (B - A).Cross(C - A);

    /// <summary>
    /// The nearest point is on an edge or on the face. The distance along either direction is taken from every corner, so it is
    /// never too large however thin the triangle is, and the larger of the two is the true one.
    /// </summary>
    public double Distance(Vec3 point, out Vec3 away)
    {
        Vec3 fromEdge = FromEdges(point).UnitOr(Space.UpNed), normal = Normal;
        normal = normal.Length is > 0 and var area ? normal / (normal.Dot(point - A) < 0 ? -area : area) : fromEdge;
        (double overEdge, double overFace) = (Along(fromEdge, point), Along(normal, point));
        away = overFace >= overEdge ? normal : fromEdge;
        return Math.Max(overFace, overEdge);
    }

    /// <summary>To the point from the nearest point of an edge.</summary>
    public Vec3 FromEdges(Vec3 point)
    {
        static Vec3 Shorter(Vec3 a, Vec3 b) => a.LengthSquared <= b.LengthSquared ? a : b;
        return Shorter(Shorter(point - point.NearestOn(A, B), point - point.NearestOn(B, C)), point - point.NearestOn(C, A));
    }

    /// <summary>How far a point is beyond every corner, in a direction.</summary>
    public double Along(Vec3 unit, Vec3 point) =>
        Math.Min(unit.Dot(point - A), Math.Min(unit.Dot(point - B), unit.Dot(point - C)));

    public IEnumerable<Vec3[]> Faces(Aabb region) => [[A, B, C]];
}

/// <summary>A cell of an octree, which may be turned.</summary>
/// <param name="Center">Its middle.</param>
/// <param name="Size">Along each edge, in the lengths of the axes.</param>
/// <param name="Axes">Three, at right angles. All the cells of a map share them.</param>
internal readonly record struct Cell(Vec3 Center, double Size, Vec3[] Axes) : IPiece
{
    public Aabb Hull
    {
        get
        {
            Vec3 reach = Size / 2 * (Axes[0].Max(-Axes[0]) + Axes[1].Max(-Axes[1]) + Axes[2].Max(-Axes[2]));
            return new Aabb(Center - reach, Center + reach);
        }
    }

    public double Distance(Vec3 point, out Vec3 away)
    {
        Vec3 lengths = new(Axes[0].Length, Axes[1].Length, Axes[2].Length), offset = point - Center;
        (Vec3 x, Vec3 y, Vec3 z) = (Axes[0] / lengths.X, Axes[1] / lengths.Y, Axes[2] / lengths.Z);
        double distance = new Aabb(-Size / 2 * lengths, Size / 2 * lengths)
            .Distance(new Vec3(x.Dot(offset), y.Dot(offset), z.Dot(offset)), out Vec3 own);
        away = (own.X * x) + (own.Y * y) + (own.Z * z);
        return distance;
    }

    public IEnumerable<Vec3[]> Faces(Aabb region)
    {
        for (int side = 0; side < 6; side++)
        {
            Vec3 middle = Center.Plus(side < 3 ? Size / 2 : -Size / 2, Axes[side % 3]);
            (Vec3 u, Vec3 v) = (Size / 2 * Axes[(side + 1) % 3], Size / 2 * Axes[(side + 2) % 3]);
            yield return [middle - u - v, middle + u - v, middle + u + v, middle - u + v];
        }
    }
}

/// <summary>An upright solid: part of a building, or on a base that is only a line or a point, a wall or a mast.</summary>
/// <param name="Base">At height 0.</param>
/// <param name="Top">Its down coordinate, or minus <see cref="Endless"/>.</param>
/// <param name="Bottom">Its down coordinate, or <see cref="Endless"/>.</param>
internal readonly record struct Prism(Triangle Base, double Top, double Bottom) : IPiece
{
    /// <summary>In metres: farther up or down than any flight goes.</summary>
    public const double Endless = 1e9;

    public Aabb Hull => new(Base.Hull.Min.Plus(-Top, Space.UpNed), Base.Hull.Max.Plus(-Bottom, Space.UpNed));

    public double Distance(Vec3 point, out Vec3 away)
    {
        double pastSide = PastSide(new Vec3(point.X, point.Y, 0), out Vec3 sideward);
        (double above, double below) = (Top - point.Z, point.Z - Bottom);
        return Space.Extruded(pastSide, sideward, Math.Max(above, below), above > below ? Space.UpNed : -Space.UpNed, out away);
    }

    public IEnumerable<Vec3[]> Faces(Aabb region)
    {
        double top = Top > -Endless ? Top : region.Min.Z, bottom = Bottom < Endless ? Bottom : Math.Max(top, 0);
        Vec3[] corners = [.. new[] { Base.A, Base.B, Base.C }.DistinctBy(corner => (corner.X, corner.Y))];
        static Vec3 At(Vec3 corner, double down) => new(corner.X, corner.Y, down);
        IEnumerable<Vec3[]> sides = corners.Zip(
            [.. corners[1..], corners[0]], (a, b) => new[] { At(a, bottom), At(b, bottom), At(b, top), At(a, top) });
        return corners.Length < 3 ? sides.Take(1) : [.. sides, [.. corners.Select(corner => At(corner, top))]];
    }

    /// <summary>As for a triangle: out from the nearest edge or, inside the base, towards it.</summary>
    private double PastSide(Vec3 level, out Vec3 sideward)
    {
        Vec3 edge = (Base.B - Base.A).UnitOr((Base.C - Base.A).UnitOr(Space.Axes[0]));
        Vec3 fromEdge = Base.FromEdges(level).UnitOr(edge.Cross(Space.UpNed));
        (double outside, double inside) = (Base.Along(fromEdge, level), Base.Along(-fromEdge, level));
        sideward = outside >= inside ? fromEdge : -fromEdge;
        return Math.Max(outside, inside);
    }
}
