using Rccm.Planning.Geometry;

namespace Rccm.Planning.Routes;

/// <summary>Moves the corners of a chain of straight legs, and never its two ends.</summary>
internal sealed class RouteShaper(ObstacleField obstacles)
{
    private const int TighteningPasses = 8;

    /// <summary>A leg may be bent this many times over to take it round a rim.</summary>
    private const int MostBends = 7;

    /// <summary>In metres: how exactly the width of a gap is found.</summary>
    private const double Precision = 2e-4;

    /// <summary>The same way, as short and with as few corners as the clearance allows.</summary>
    public List<Vec3> Shortened(List<Vec3> route, double clearance)
    {
        route = WithShortcuts(route, clearance);
        for (int pass = 0; pass < TighteningPasses && route.Count > 2; pass++)
        {
            for (int i = 1; i < route.Count - 1; i++)
            {
                route[i] = Tightened(route[i - 1], route[i], route[i + 1], clearance);
            }

            route = WithShortcuts(route, clearance);
        }

        return route;
    }

    /// <summary>
    /// Pushes a route away from the obstacles until it has the clearance wanted, or runs down the middle of a gap.
    /// </summary>
    public (List<Vec3> Route, double Clearance) Widened(List<Vec3> route, double clearance, double wanted)
    {
        for (double step = wanted - clearance; clearance < wanted && step > Precision;)
        {
            double level = Math.Min(clearance + step, wanted);
            (route, clearance, step) = PushedOut(route, level) is { } wider ? (wider, level, step) : (route, clearance, step / 2);
        }

        return (route, clearance);
    }

    private List<Vec3>? PushedOut(List<Vec3> route, double clearance)
    {
        List<Vec3> pushed = [route[0]];
        for (int i = 1; i < route.Count; i++)
        {
            Vec3? corner = i == route.Count - 1 ? route[i] : obstacles.PushedOut(route[i], clearance);
            if (corner is null || !Extend(pushed, corner.Value, clearance, MostBends))
            {
                return null;
            }
        }

        return WithShortcuts(pushed, clearance);
    }

    /// <summary>Adds a way to a point, bent outward wherever it is tightest.</summary>
    private bool Extend(List<Vec3> route, Vec3 to, double clearance, int bends)
    {
        if (obstacles.Tightest(route[^1], to, clearance) is not { } contact)
        {
            route.Add(to);
            return true;
        }

        return bends > 0 && obstacles.PushedOut(contact.Point, clearance) is { } bend
            && Extend(route, bend, clearance, bends - 1) && Extend(route, to, clearance, bends - 1);
    }

    private List<Vec3> WithShortcuts(List<Vec3> route, double clearance)
    {
        List<Vec3> kept = [route[0]];
        for (int from = 0; from < route.Count - 1; kept.Add(route[from]))
        {
            int to = route.Count - 1;
            while (to > from + 1 && !obstacles.IsClear(route[from], route[to], clearance))
            {
                to--;
            }

            from = to;
        }

        return kept;
    }

    /// <summary>
    /// Draws a corner towards its chord: straight, along each axis alone so that it slides on an edge, and along each leg.
    /// </summary>
    private Vec3 Tightened(Vec3 before, Vec3 corner, Vec3 after, double clearance)
    {
        const double LeastShare = 1.0 / 32;
        double Length(Vec3 via) => before.DistanceTo(via) + via.DistanceTo(after);
        bool IsClear(Vec3 via) => obstacles.IsClear(before, via, clearance) && obstacles.IsClear(via, after, clearance);
        Vec3 pull = corner.NearestOn(before, after) - corner;
        Vec3[] moves = [pull, .. Space.Axes.Select(axis => axis.Dot(pull) * axis), (before - corner) / 2, (after - corner) / 2];
        foreach (Vec3 move in moves)
        {
            for (double share = 1; share >= LeastShare; share /= 2)
            {
                Vec3 moved = corner.Plus(share, move);
                if (Length(moved) < Length(corner) && IsClear(moved))
                {
                    corner = moved;
                    break;
                }
            }
        }

        return corner;
    }
}
