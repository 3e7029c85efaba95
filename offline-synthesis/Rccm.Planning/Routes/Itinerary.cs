using Rccm.Planning.Checking;
using Rccm.Planning.Geometry;
using Rccm.Planning.Scenes;
using static System.FormattableString;

namespace Rccm.Planning.Routes;

/// <summary>The way to one waypoint from the one before: the corners of its straight legs, both ends included.</summary>
internal sealed record Hop(Waypoint To, IReadOnlyList<Vec3> Corners);

/// <summary>Finds the way from each of a scene's waypoints to the next, or says what stands in it.</summary>
internal sealed class Itinerary
{
    /// <summary>In metres, beyond the tube, so that the check of a route that only just fits ends quickly and passes.</summary>
    private const double Slack = 2e-4;

    /// <summary>Waypoints nearer to each other than this, in metres, are the same place.</summary>
    private const double SamePlace = 1e-6;

    /// <summary>
    /// How far a plan may dip below its lowest waypoint, where that is too low for the tube to clear the ground.
    /// </summary>
    private const double Dip = 0.2;

    private const int PointsTriedInRegion = 500;

    private readonly PlanningProblem problem;
    private readonly List<Hop> hops = [];

    private Itinerary(PlanningProblem problem)
    {
        this.problem = problem;
        Obstacles = Scene.HasFloor ? problem.Obstacles : new ObstacleField([.. Scene.Solids, .. Scene.Limits, Ground()]);
    }

    /// <summary>One for each waypoint. That of the start, and of a waypoint that repeats the last, has one corner.</summary>
    public IReadOnlyList<Hop> Hops => hops;

    /// <summary>The scene's, and the ground if it has no bounds: a way round a wall must not lead under it.</summary>
    public ObstacleField Obstacles { get; }

    /// <summary>The one that it was found for.</summary>
    public PlanningProblem Problem => problem;

    private Scene Scene => problem.Scene;

    private double Needed => problem.Inflation + Slack;

    /// <summary>For the first of the problems that has a way.</summary>
    /// <exception cref="Formats.RefusalException">None has. Any wind that the message suggests has been tried on the whole
    /// scene.</exception>
    public static Itinerary Find(IReadOnlyList<PlanningProblem> problems, Action<double> progress, CancellationToken cancel)
    {
        Obstruction? obstruction = null;
        foreach (Itinerary itinerary in problems.Select(problem => new Itinerary(problem)))
        {
            if ((obstruction = itinerary.Fill(progress, cancel)) is null)
            {
                return itinerary;
            }
        }

        PlanningProblem? passing = obstruction!.Passing;
        while (passing is not null && new Itinerary(passing).Fill(progress, cancel) is { } further)
        {
            passing = further.Passing;
        }

        throw (obstruction with { Passing = passing }).Refusal();
    }

    private HalfSpace Ground()
    {
        double lowest = Scene.Waypoints.Max(waypoint => waypoint.IsAboveGround ? -Extent.Huge : waypoint.Region.Min.Z);
        double deepest = Math.Min(lowest + Dip, Scene.GroundTolerance - Scene.GroundHeight);
        return new HalfSpace(
            "the ground", new Vec3(0, 0, Math.Max(-Scene.GroundHeight, deepest + problem.Inflation)), Space.UpNed);
    }

    private Obstruction? Fill(Action<double> progress, CancellationToken cancel)
    {
        List<Vec3> points = [];
        foreach (Waypoint waypoint in Scene.Waypoints)
        {
            Vec3 point = Choose(waypoint, points.Count > 0 ? points[^1] : waypoint.Region.Center);
            points.Add(points.Count > 0 && point.DistanceTo(points[^1]) < SamePlace ? points[^1] : point);
        }

        Obstruction? obstruction = HoverRoom.Lack(problem)
            ?? Scene.Waypoints.Zip(points, Misplaced).FirstOrDefault(each => each is not null)
            ?? Hemmed(Scene.TakeOff, "take-off") ?? Hemmed(Scene.Landing, "landing");
        var finder = new RouteFinder(Obstacles, Scene.Bounds, problem.VehicleRadius + Slack, Needed, cancel);
        for (int i = 0; i < points.Count && obstruction is null; i++)
        {
            progress((double)i / points.Count);
            var way = i == 0 || points[i].DistanceTo(points[i - 1]) == 0
                ? ([points[i]], Needed)
                : finder.Find(points[i - 1], points[i]);
            if (way is var (route, clearance) && clearance >= Needed)
            {
                hops.Add(new Hop(Scene.Waypoints[i], route));
            }
            else
            {
                string hop = $"from {Scene.Waypoints[i - 1].Name} to {Scene.Waypoints[i].Name}";
                obstruction = Impassable(hop, way?.Route, points[i - 1], points[i]);
            }
        }

        if (obstruction is null)
        {
            JoinPads();
        }

        return obstruction;
    }

    private Obstruction? Hemmed(Vec3? pad, string name)
    {
        Obstacle? Blocking(PlanningProblem tried) =>
            pad is { } place ? new Shaft(place, tried.Inflation + Slack, Scene).Blocked(tried.Obstacles) : null;
        return Blocking(problem) is not { } obstacle ? null : new Obstruction(
            Invariant($"The {name} point, at {Scene.Describe(pad!.Value)}, is within {problem.Inflation:0.000} m of ")
                + Invariant($"{obstacle.Name}: {problem.Tube:0.000} m of tube and {problem.VehicleRadius} m of vehicle."),
            Obstruction.Weaker(problem, weaker => Blocking(weaker) is null));
    }

    /// <summary>
    /// Lengthens the way down to half a metre above each pad. Where it is upright already, it makes no stop for that.
    /// </summary>
    private void JoinPads()
    {
        static bool IsUpright(Hop hop) =>
            hop is { Corners: [var a, var b], To.Hold: not null } && (a.X, a.Y) == (b.X, b.Y);
        static Vec3 Foot(Vec3 pad) => pad.Plus(PlanTerms.PadHeight, Space.UpNed);
        if (Scene.TakeOff is { } takeOff && hops[0].Corners[0].DistanceTo(Foot(takeOff)) > SamePlace)
        {
            bool through =
                hops is [{ To.Hold: null or 0 }, var next, ..] && IsUpright(next) && next.Corners[1].Z < next.Corners[0].Z;
            Hop climb = hops[through ? 1 : 0];
            Hop[] lengthened =
            [
                new(hops[0].To with { Hold = 0 }, [Foot(takeOff)]),
                new(climb.To with { Hold = climb.To.Hold ?? 0 }, [Foot(takeOff), climb.Corners[^1]]),
            ];
            hops.RemoveRange(0, through ? 2 : 1);
            hops.InsertRange(0, lengthened);
        }

        if (Scene.Landing is { } landing && hops[^1] is var last && last.Corners[^1].DistanceTo(Foot(landing)) > SamePlace)
        {
            bool through = IsUpright(last) && last.Corners[0].Z < last.Corners[1].Z && hops[^2].To.Hold is not null;
            hops.RemoveAt(hops.Count - 1);
            hops.AddRange(through ? [] : [last with { To = last.To with { Hold = last.To.Hold ?? 0 } }]);
            hops.Add(new Hop(last.To with { Hold = 0 }, [last.Corners[through ? 0 : ^1], Foot(landing)]));
        }
    }

    /// <summary>
    /// The free point of a waypoint's region that is nearest to the last, with the whole tube inside the region if it fits.
    /// </summary>
    private Vec3 Choose(Waypoint waypoint, Vec3 last)
    {
        Aabb region = waypoint.Region;
        if (waypoint.IsAboveGround)
        {
            Vec3? pad = ReferenceEquals(waypoint, Scene.Waypoints[0]) ? Scene.TakeOff
                : ReferenceEquals(waypoint, Scene.Waypoints[^1]) ? Scene.Landing
                : null;
            double ground = Math.Min(pad?.Z ?? 0, Scene.Bounds.Max.Z);
            return region.Min.Min(new Vec3(region.Min.X, region.Min.Y, ground - Needed - (2 * RouteFinder.Comfort)));
        }

        if (region.Size.Length == 0)
        {
            return region.Min;
        }

        IEnumerable<Vec3> Candidates(Aabb box) => Enumerable.Range(0, PointsTriedInRegion)
            .Select(i => box.At(Space.Halton(i))).Append(box.Clamp(last)).OrderBy(point => point.DistanceTo(last));

        // The first of the roomiest, where any room beyond comfort counts the same.
        double enough = Needed + RouteFinder.Comfort;
        double Room(Vec3 point) => Obstacles.Nearest(point, enough)?.Distance ?? enough;
        Vec3 inner = Candidates(region.Shrunk(problem.Tube)).MaxBy(Room);
        return Room(inner) > Needed ? inner : Candidates(region).Append(inner).MaxBy(Room);
    }

    private Obstruction? Misplaced(Waypoint waypoint, Vec3 point)
    {
        string place = $"{char.ToUpperInvariant(waypoint.Name[0])}{waypoint.Name[1..]}, at {Scene.Describe(point)},";
        if (Scene.Fences.FirstOrDefault(fence => !fence.Allows(point)) is { } crossed)
        {
            return new Obstruction($"{place} is on the wrong side of {crossed.Name}.", null);
        }

        if (!Scene.HasFloor && point.Z + Scene.GroundHeight > Scene.GroundTolerance - (2 * Slack))
        {
            return new Obstruction($"{place} is under the ground. {PlanCheck.UndergroundCure}.", null);
        }

        return Obstacles.Nearest(point, Needed + Slack) switch
        {
            null => null,
            { Distance: < 0, Obstacle: HalfSpace side } => new($"{place} is beyond {side.Name}.", null),
            { Distance: < 0 } inside => new($"{place} is inside {inside.Obstacle.Name}.", null),
            var near => TooTight(Invariant($"{place} is {near.Distance:0.000} m from {near.Obstacle.Name}"), near.Distance),
        };
    }

    private Obstruction Impassable(string hop, List<Vec3>? widest, Vec3 from, Vec3 to)
    {
        Contact? gap = widest?.Zip(widest.Skip(1), (a, b) => Obstacles.Tightest(a, b, Needed + Slack))
            .MinBy(each => each?.Distance ?? Needed);
        if (gap is null)
        {
            Contact wall = Obstacles.Tightest(from, to, Needed + Slack)!;
            return new Obstruction(
                $"No way or gap was found {hop}, even for the vehicle with no tube. "
                + $"The straight line meets {wall.Obstacle.Name} at {Scene.Describe(wall.Point)}.",
                null);
        }

        string words = Invariant($"The widest gap found on the way {hop} is at {Scene.Describe(gap.Point)}, where it leaves ");
        return TooTight(Invariant($"{words}{gap.Distance:0.000} m to {gap.Obstacle.Name}"), gap.Distance);
    }

    private Obstruction TooTight(string words, double distance)
    {
        string parts = Invariant($"{problem.Tube:0.000} m of tube and {problem.VehicleRadius} m of vehicle");
        return new Obstruction(
            Invariant($"{words}, but {problem.Inflation:0.000} m is needed: {parts}."),
            Obstruction.Weaker(problem, weaker => weaker.Inflation + (2 * Slack) < distance));
    }
}
