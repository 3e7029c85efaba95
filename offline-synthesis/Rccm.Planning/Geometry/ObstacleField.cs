namespace Rccm.Planning.Geometry;

/// <summary>Many obstacles, and the questions that are asked of them all at once. Several threads may ask.</summary>
internal sealed class ObstacleField
{
    /// <summary>In metres. A segment that comes this near to the clearance that is asked for does not have it.</summary>
    private const double Touching = 1e-7;

    private readonly Obstacle[] unbounded, bounded;
    private readonly BoxTree tree;

    public ObstacleField(IEnumerable<Obstacle> obstacles)
    {
        All = [.. obstacles];
        (unbounded, bounded) = ([.. All.Where(each => each is HalfSpace)], [.. All.Where(each => each is not HalfSpace)]);
        tree = new BoxTree(bounded.Select(obstacle => obstacle.Hull));
    }

    public IReadOnlyList<Obstacle> All { get; }

    /// <summary>Every obstacle that may reach into the region.</summary>
    public List<Obstacle> Near(in Aabb region)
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

    /// <summary>The nearest obstacle, if one is nearer than <paramref name="reach"/>.</summary>
    public Contact? Nearest(Vec3 point, double reach)
    {
        Contact? nearest = null;
        foreach (Obstacle obstacle in Near(Aabb.Around(point).Grown(Math.Max(reach, 0))))
        {
            double distance = obstacle.Distance(point, out Vec3 away);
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

    /// <summary>Whether every point of a segment has the clearance.</summary>
    public bool IsClear(Vec3 from, Vec3 to, double clearance)
    {
        foreach (Obstacle obstacle in Near(Aabb.Around(from, to).Grown(clearance)))
        {
            if (Blocks(obstacle, from, to, clearance))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The obstacles from which a segment lacks the clearance.</summary>
    public IEnumerable<Obstacle> Within(Vec3 from, Vec3 to, double clearance) =>
        Near(Aabb.Around(from, to).Grown(clearance)).Where(obstacle => Blocks(obstacle, from, to, clearance));

    /// <summary>Where a segment comes nearest to an obstacle, if it lacks the clearance anywhere.</summary>
    public Contact? Tightest(Vec3 from, Vec3 to, double clearance) =>
        Within(from, to, clearance).Select(obstacle => Approach(obstacle, from, to)).MinBy(contact => contact.Distance);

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

    /// <summary>Newton's method on the distance along the segment. That is convex, so no step can pass a first contact.</summary>
    private static bool Blocks(Obstacle obstacle, Vec3 from, Vec3 to, double clearance)
    {
        for (double share = 0; share <= 1;)
        {
            double spare = obstacle.Distance(from.Towards(to, share), out Vec3 away) - clearance, closing = -away.Dot(to - from);
            if (spare < Touching)
            {
                return true;
            }

            share = closing > 0 ? share + (spare / closing) : 2;
        }

        return false;
    }

    private static Contact Approach(Obstacle obstacle, Vec3 from, Vec3 to)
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
