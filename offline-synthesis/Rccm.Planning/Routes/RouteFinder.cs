using Rccm.Planning.Geometry;

namespace Rccm.Planning.Routes;

/// <summary>Finds a chain of straight legs between two free points, or else the gap that is in the way.</summary>
/// <param name="obstacles">What to keep clear of.</param>
/// <param name="bounds">Where to look.</param>
/// <param name="least">The clearance of a vehicle with no tube. No narrower gap is of interest.</param>
/// <param name="needed">The clearance that a route must have.</param>
/// <param name="cancel">Stops the search.</param>
internal sealed class RouteFinder(ObstacleField obstacles, Aabb bounds, double least, double needed, CancellationToken cancel)
{
    /// <summary>
    /// In metres: what a plan keeps beyond its tube wherever there is room. It lets a curve cut the corners of the route, and
    /// is a little cover for what the certificate does not model, such as a wind beyond its conditions.
    /// </summary>
    public const double Comfort = 0.15;

    private const int SamplesPerObstacle = 150, FewestSamples = 300, MostFirstSamples = 2000, LastSamples = 12_000;

    /// <summary>How often a wider gap is looked for, each time by this share of what the last one lacked.</summary>
    private const int WiderTries = 4;
    private const double WiderShare = 0.2;

    private readonly RouteShaper shaper = new(obstacles);

    /// <summary>For a vehicle that is waiting: the first search has the fewest samples, and the route may be longer.</summary>
    public bool IsHasty { get; init; }

    /// <summary>
    /// The route and its clearance, which is less than is needed if no better was found. Null if there is no way at all.
    /// </summary>
    public (List<Vec3> Route, double Clearance)? Find(Vec3 from, Vec3 to)
    {
        double Room(Vec3 end) => obstacles.Nearest(end, needed + (2 * Comfort))?.Distance - needed ?? 2 * Comfort;
        double comfortable = needed + Math.Min(Comfort, 0.9 * Math.Min(Room(from), Room(to)));
        (List<Vec3> Route, double Clearance)? Attempt(double clearance, bool thorough)
        {
            if (Search(from, to, clearance, thorough) is not { } found)
            {
                return null;
            }

            (List<Vec3> route, double reached) = shaper.Widened(shaper.Shortened(found, clearance), clearance, comfortable);
            return (shaper.Shortened(route, reached), reached);
        }

        if ((Attempt(comfortable, thorough: false) ?? Attempt(needed, thorough: true)) is { } wide)
        {
            return wide;
        }

        // A gap that the tube only just fits is all but closed to samples, but is open to a point, whose route is then widened.
        var best = Attempt(least, thorough: true);
        for (int i = 0; i < WiderTries && best?.Clearance is { } reached && reached < needed; i++)
        {
            if (Attempt(reached + (WiderShare * (needed - reached)), thorough: true) is not { } wider)
            {
                break;
            }

            best = wider;
        }

        return best;
    }

    /// <summary>Looks near the two ends first, so that the work for one leg does not grow with the size of the scene.</summary>
    private List<Vec3>? Search(Vec3 from, Vec3 to, double clearance, bool thorough)
    {
        if (obstacles.IsClear(from, to, clearance))
        {
            return [from, to];
        }

        Aabb ends = Aabb.Around(from, to);
        double margin = (2 * needed) + Math.Max(1.5, 0.3 * from.DistanceTo(to));
        int near = obstacles.Extents(ends.Grown(margin)).Count();
        int samples = IsHasty ? FewestSamples : Math.Clamp(SamplesPerObstacle * near, FewestSamples, MostFirstSamples);

        List<Vec3>? Within(Aabb region, int count)
        {
            cancel.ThrowIfCancellationRequested();
            return FastMarchingTree.Search(obstacles, clearance, from, to, region.Intersection(bounds.Shrunk(clearance)), count);
        }

        // No way leads over what has no top, or under what has no bottom.
        Vec3 Finite(Vec3 corner) => Math.Abs(corner.Z) < Prism.Endless ? corner : new Vec3(corner.X, corner.Y, from.Z);
        Aabb Whole() => obstacles.Extents(Aabb.Everywhere)
            .Aggregate(ends, (all, box) => all.Union(Aabb.Around(Finite(box.Min), Finite(box.Max))));
        return Within(ends.Grown(margin), samples)
            ?? Within(ends.Grown(3 * margin), 3 * samples)
            ?? (thorough ? Within(Whole().Grown(margin), LastSamples) : null);
    }
}
