using Rccm.Planning.Checking;
using Rccm.Planning.Geometry;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Maps;

/// <summary>
/// A plan is clear of what is in a map. These are the signs that the map is not the site. No verdict rests on them.
/// </summary>
internal static class MapWarnings
{
    /// <summary>In metres. A map that is farther than this from all of a plan is likely to be in other units.</summary>
    private const double Remote = 100;

    /// <summary>The most points at which a plan is looked at, however long it is.</summary>
    private const int MostPlaces = 20_000;

    public static IEnumerable<string> Of(Trajectory plan, PlanningProblem problem)
    {
        Scene scene = problem.Scene;
        List<Vec3> path = scene.Maps.Count > 0 ? Places(PlanCheck.AsFlown(plan), problem.Inflation / 2) : [];
        return scene.Maps.SelectMany(map => (IEnumerable<string?>)
        [
            .. map.Notes,
            Distant(map, path, scene),
            .. map.Standing.OfType<Cluster<Dot>>().Select(cloud => CloudGaps.Warning(cloud, path, problem)),
            Enclosing(map, path[0]),
        ]).OfType<string>();
    }

    /// <summary>Points of the plan, about a step apart.</summary>
    private static List<Vec3> Places(Trajectory plan, double step)
    {
        List<Vec3> places = [plan.Sample(0).PositionNed];
        for (int i = 1; i <= MostPlaces; i++)
        {
            Vec3 next = plan.Sample(plan.Duration * i / MostPlaces).PositionNed;
            places.AddRange(next.DistanceTo(places[^1]) >= step ? [next] : []);
        }

        return places;
    }

    private static string? Distant(Map map, List<Vec3> path, Scene scene)
    {
        Obstacle[] all = [.. map.Standing, .. map.Ground];
        if (all.Length == 0 || all.Any(each => path.Exists(place => each.Distance(place, Remote, out _) < Remote)))
        {
            return null;
        }

        Contact nearest = new ObstacleField(all).Nearest(path[0])!;
        return $"all of {map.Name} is more than {Remote} m from the plan: the nearest of it to the start is at "
            + $"{scene.Describe(path[0].Plus(-nearest.Distance, nearest.Away))}. Check its units and its placement.";
    }

    /// <summary>
    /// By the winding number (Jacobson, Kavan and Sorkine-Hornung, 2013), which is 1 inside a solid whose faces look outward, 0
    /// outside, and −1 in a room whose faces look inward. It does not need the mesh to be watertight.
    /// </summary>
    private static string? Enclosing(Map map, Vec3 start)
    {
        const double Inside = 0.7;
        double angle = map.Standing.Concat(map.Ground).OfType<Cluster<Triangle>>().SelectMany(mesh => mesh.Pieces).Sum(face =>
        {
            // Van Oosterom and Strackee's solid angle of a triangle.
            Vec3 Towards(Vec3 corner) => (corner - start).UnitOr(Vec3.Zero);
            (Vec3 a, Vec3 b, Vec3 c) = (Towards(face.A), Towards(face.B), Towards(face.C));
            return 2 * Math.Atan2(a.Dot(b.Cross(c)), 1 + a.Dot(b) + b.Dot(c) + c.Dot(a));
        });
        return angle / (4 * Math.PI) > Inside
            ? $"the plan starts inside {map.Name}. Only a mesh's surface is an obstacle: is that a room, or a solid?"
            : null;
    }
}
