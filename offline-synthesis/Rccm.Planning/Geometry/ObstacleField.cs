namespace Rccm.Planning.Geometry;

/// <summary>Many obstacles, and the questions that are asked of them all at once. Several threads may ask.</summary>
internal sealed class ObstacleField
{
    /// <summary>In metres: how exactly the nearest of a cluster's pieces to a segment is found.</summary>
    private const double Precision = 5e-5;

    private readonly Obstacle[] unbounded, bounded;
    private readonly BoxTree tree;

    public ObstacleField(IEnumerable<Obstacle> obstacles)
    {
        All = [.. obstacles];
        (unbounded, bounded) = ([.. All.Where(each => each is HalfSpace)], [.. All.Where(each => each is not HalfSpace)]);
        tree = new BoxTree(bounded.Select(obstacle => obstacle.Hull));
    }

    public IReadOnlyList<Obstacle> All { get; }

    /// <summary>Boxes that hold what is in a region, but for the ground and the sides of the bounds.</summary>
    public IEnumerable<Aabb> Extents(Aabb region) =>
        Near(region).Where(each => each is not HalfSpace).SelectMany(each => each.Extents(region));

    /// <summary>The nearest obstacle, if one is nearer than <paramref name="reach"/>.</summary>
    public Contact? Nearest(Vec3 point, double reach)
    {
        Contact? nearest = null;
        foreach (Obstacle obstacle in Near(Aabb.Around(point).Grown(Math.Max(reach, 0))))
        {
            double distance = obstacle.Distance(point, reach, out Vec3 away);
            nearest = distance < (nearest?.Distance ?? reach) ? new Contact(obstacle, point, distance, away) : nearest;
        }

        return nearest;
    }

    /// <summary>The nearest obstacle however far it is, or null if there is none.</summary>
    public Contact? Nearest(Vec3 point)
    {
        Contact? nearest = null;
        for (double reach = 1; All.Count > 0 && nearest is null && reach < Extent.Huge; reach *= 4)
        {
            nearest = Nearest(point, reach);
        }

        return nearest;
    }

    /// <summary>An obstacle that a stretch of path is not shown to clear, or null if it clears all.</summary>
    public Obstacle? InTheWay<TSweep>(in TSweep sweep)
        where TSweep : struct, ISweep
    {
        foreach (Obstacle obstacle in Near(sweep.Hull))
        {
            if (obstacle.InTheWay(sweep) is not null)
            {
                return obstacle;
            }
        }

        return null;
    }

    /// <summary>Whether every point of a segment has the clearance.</summary>
    public bool IsClear(Vec3 from, Vec3 to, double clearance) => InTheWay(new Segment(from, to, clearance)) is null;

    /// <summary>The obstacles from which a segment lacks the clearance.</summary>
    public IEnumerable<Obstacle> Within(Vec3 from, Vec3 to, double clearance)
    {
        var segment = new Segment(from, to, clearance);
        return Near(segment.Hull).Where(obstacle => obstacle.InTheWay(segment) is not null);
    }

    /// <summary>Where a segment comes nearest to an obstacle, if it lacks the clearance anywhere.</summary>
    public Contact? Tightest(Vec3 from, Vec3 to, double clearance) =>
        Within(from, to, clearance).Select(obstacle => Tightest(obstacle, from, to, clearance)).MinBy(each => each.Distance);

    /// <summary>A point nearby that has the clearance, found by stepping out of each obstacle in turn, or null.</summary>
    public Vec3? PushedOut(Vec3 point, double clearance)
    {
        // A point that lands well outside is worth more, but in a narrow gap only a small overshoot fits.
        const int Steps = 24;
        const double FirstOvershoot = 0.08, Narrowing = 0.75;
        double overshoot = FirstOvershoot;
        for (int step = 0; step < Steps; step++, overshoot *= Narrowing)
        {
            if (Nearest(point, clearance + (overshoot / 2)) is not { } contact)
            {
                return point;
            }

            point = point.Plus(clearance + overshoot - contact.Distance, contact.Away);
        }

        return null;
    }

    /// <summary>Every obstacle that may reach into the region.</summary>
    private List<Obstacle> Near(in Aabb region)
    {
        List<int> found = [];
        tree.Find(region, found);
        List<Obstacle> near = new(unbounded.Length + found.Count);
        near.AddRange(unbounded);
        foreach (int index in found)
        {
            near.Add(bounded[index]);
        }

        return near;
    }

    /// <summary>Halves the range between the nearest part that was found and a clearance that the segment has.</summary>
    private static Contact Tightest(Obstacle obstacle, Vec3 from, Vec3 to, double lacking)
    {
        Contact nearest = Approach(obstacle.InTheWay(new Segment(from, to, lacking))!, from, to);
        for (double clear = 0; obstacle is not Convex && (lacking = Math.Min(lacking, nearest.Distance)) > clear + Precision;)
        {
            double level = (clear + lacking) / 2;
            if (obstacle.InTheWay(new Segment(from, to, level)) is { } part)
            {
                (nearest, lacking) = (Approach(part, from, to), level);
            }
            else
            {
                clear = level;
            }
        }

        return nearest with { Obstacle = obstacle };
    }

    private static Contact Approach(Convex obstacle, Vec3 from, Vec3 to)
    {
        const int Halvings = 30;
        (double distance, Vec3 point, Vec3 away) = (0, from, default);
        for (int i = 0; i < Halvings; i++)
        {
            point = from.Towards(to, 0.5);
            distance = obstacle.Distance(point, out away);
            (from, to) = away.Dot(to - from) < 0 ? (point, to) : (from, point);
        }

        return new Contact(obstacle, point, distance, away);
    }
}

/// <summary>How a point stands to an obstacle: its signed distance, and the unit direction in which that grows.</summary>
internal sealed record Contact(Obstacle Obstacle, Vec3 Point, double Distance, Vec3 Away);
