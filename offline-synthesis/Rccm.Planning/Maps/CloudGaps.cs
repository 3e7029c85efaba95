using Rccm.Planning.Geometry;
using static System.FormattableString;

namespace Rccm.Planning.Maps;

/// <summary>Looks for gaps between the points of a cloud that a plan could fly through, though a surface may be there.</summary>
internal static class CloudGaps
{
    /// <summary>The points by which the spacing of a cloud, or the lie of a surface, is judged.</summary>
    private const int Polled = 400;

    /// <summary>A surface is no thicker, as a root mean square, than this share of the radius of the gap in it.</summary>
    private const double Thin = 0.3;

    /// <summary>Seen from a gap, the surface goes all round: no angle this wide is without a point.</summary>
    private const double Open = 0.95 * Math.PI;

    /// <summary>A surface is looked for within these multiples of the distance to the nearest point.</summary>
    private static readonly double[] Reaches = [2, 4, 8, 16];

    public static string? Warning(Cluster<Dot> cloud, List<Vec3> path, PlanningProblem problem)
    {
        const string Cure = "give its [[map]] a 'radius' that closes the gaps";
        if (Crossing(cloud, path) is var (place, room))
        {
            return Invariant($"the plan flies through a gap in {cloud.Name} at {problem.Scene.Describe(place)}, {room:0.00} m ")
                + $"from the nearest point. If that is no opening, but glass or what the scan missed, add a box there or {Cure}.";
        }

        // The middle of a square of points is the spacing over √2 from each.
        return Spacing(cloud) is var spacing && spacing / Math.Sqrt(2) > problem.Inflation + cloud.Radius
            ? Invariant($"the points of {cloud.Name} are {spacing:0.00} m or more apart in much of it, and a plan could fly ")
                + Invariant($"through the gaps. If they lie on surfaces, {Cure}, such as {spacing / Math.Sqrt(2):0.00}.")
            : null;
    }

    /// <summary>The distance that a quarter of the points are from any other, or farther.</summary>
    private static double Spacing(Cluster<Dot> cloud)
    {
        double Alone(Vec3 point)
        {
            for (double reach = 0.01; reach < 4 * cloud.Hull.Size.Length; reach *= 2)
            {
                double least = cloud.Sample(Aabb.Around(point).Grown(reach), Polled).Select(other => other.At.DistanceTo(point))
                    .Where(distance => distance > 0).DefaultIfEmpty(double.MaxValue).Min();
                if (least <= reach)
                {
                    return least;
                }
            }

            return 0;
        }

        double[] spacings =
            [.. cloud.Pieces.Where((_, i) => i % (1 + (cloud.Pieces.Count / Polled)) == 0).Select(dot => Alone(dot.At)).Order()];
        return spacings[3 * spacings.Length / 4];
    }

    /// <summary>
    /// The narrowest place at which the path crosses a flat stretch of the cloud with points all round. Only where the path
    /// is nearest to the cloud is looked at. A corridor is not flat, and a way round a wall does not have points all round.
    /// </summary>
    private static (Vec3 Place, double Room)? Crossing(Cluster<Dot> cloud, List<Vec3> path)
    {
        double Room(Vec3 place) => cloud.Distance(place, out _) + cloud.Radius;
        double[] rooms = [.. path.Select(Room)];
        IEnumerable<(Vec3, double Room)?> crossings =
            from i in Enumerable.Range(0, path.Count)
            where (i == 0 || rooms[i] < rooms[i - 1]) && (i == path.Count - 1 || rooms[i] <= rooms[i + 1])
            from reach in Reaches.Select(multiple => multiple * rooms[i])
            let points = cloud.Sample(Aabb.Around(path[i]).Grown(reach), Polled).Select(dot => dot.At).ToArray()
            where points.Length >= 3
            let sheet = Sheet.Through(points)
            where sheet.Thickness < Thin * reach
            from place in sheet.Crossings(path, i, reach)
            let room = Room(place)
            where room > cloud.Radius && sheet.Thickness < Thin * room && sheet.WidestEmptyAngle(place, points) < Open
            select ((Vec3, double)?)(place, room);
        return crossings.MinBy(crossing => crossing!.Value.Room);
    }

    /// <summary>The plane that fits some points best, and the root mean square of their distances from it.</summary>
    private sealed record Sheet(Vec3 Center, Vec3 Normal, double Thickness)
    {
        /// <summary>The normal is the covariance's least eigenvector, and so the greatest of its adjugate.</summary>
        public static Sheet Through(Vec3[] points)
        {
            const int PowerSteps = 12;
            Vec3 center = points.Aggregate((a, b) => a + b) / points.Length;
            Vec3 Row(Vec3 axis) =>
                points.Aggregate(Vec3.Zero, (sum, point) => sum.Plus(axis.Dot(point - center), point - center));
            (Vec3 x, Vec3 y, Vec3 z) = (Row(Space.Axes[0]), Row(Space.Axes[1]), Row(Space.Axes[2]));
            Vec3[] adjugate = [y.Cross(z), z.Cross(x), x.Cross(y)];
            Vec3 normal = adjugate.MaxBy(row => row.Length).UnitOr(Space.UpNed);
            for (int step = 0; step < PowerSteps; step++)
            {
                normal = new Vec3(adjugate[0].Dot(normal), adjugate[1].Dot(normal), adjugate[2].Dot(normal)).UnitOr(normal);
            }

            return new(center, normal, Math.Sqrt(points.Average(point => Math.Pow(normal.Dot(point - center), 2))));
        }

        /// <summary>Where the stretch of the path that stays within a reach of one of its points passes through.</summary>
        public IEnumerable<Vec3> Crossings(List<Vec3> path, int at, double reach)
        {
            bool IsNear(int i) => path[i].DistanceTo(path[at]) <= reach;
            int first = at;
            while (first > 0 && IsNear(first))
            {
                first--;
            }

            for (int i = first; i + 1 < path.Count && (i <= at || IsNear(i)); i++)
            {
                (double before, double after) = (Normal.Dot(path[i] - Center), Normal.Dot(path[i + 1] - Center));
                if (before < 0 != after < 0)
                {
                    yield return path[i].Towards(path[i + 1], before / (before - after));
                }
            }
        }

        public double WidestEmptyAngle(Vec3 place, Vec3[] points)
        {
            Vec3 across = Normal.Perpendicular(), along = Normal.Cross(across);
            double[] angles =
                [.. points.Select(point => Math.Atan2(along.Dot(point - place), across.Dot(point - place))).Order()];
            return angles.Zip([.. angles[1..], angles[0] + Math.Tau], (a, b) => b - a).Max();
        }
    }
}
