using Rccm.Flight;
using Rccm.Planning;
using Rccm.Planning.Checking;
using Rccm.Planning.Geometry;
using Rccm.Planning.Missions;
using Rccm.Planning.Routes;
using Rccm.Planning.Scenes;
using static System.FormattableString;

namespace Rccm.Guiding.Plans;

/// <summary>Where a guided flight may go in one scene, with the tube that its first plan has fixed.</summary>
internal sealed class Airspace
{
    /// <summary>In metres beyond the tube, so that the check of a route that only just fits ends quickly and passes.</summary>
    private const double Slack = 2e-4;

    /// <summary>In metres: how far a plan may dip between the samples that find its lowest point.</summary>
    private const double Sag = 0.02;

    private readonly Shaft[] shafts;
    private readonly Clearance clearance;

    /// <param name="problem">The scene, under the flight's conditions.</param>
    /// <param name="first">Gives the cap, and the places of take-off and landing.</param>
    public Airspace(PlanningProblem problem, Trajectory first)
    {
        Problem = problem.UpTo(Vigour.Of(first));
        (Shaft? up, Shaft? down) = Shaft.Of(first, Problem);
        (up, down) = (up?.Blocked(Problem.Obstacles) is null ? up : null, down?.Blocked(Problem.Obstacles) is null ? down : null);
        shafts = [.. new[] { up, down }.OfType<Shaft>()];
        Obstacles = Over(Scene.GroundHeight);

        // With no floor, a first plan may be nearer to the ground than its tube. A stop from it may then be as low, and no lower.
        bool isLow = !Scene.HasFloor
            && new Clearance(new([Scene.GroundAt(Scene.GroundHeight)]), Problem.Inflation, up, down).Judge(first) is not null;
        double Lowest() => -new PlacedPlan(first, new FlightSettings()).LowestDown - Sag;
        clearance = new Clearance(isLow ? Over(Lowest() - Problem.Inflation) : Obstacles, Problem.Inflation, up, down);
    }

    public PlanningProblem Problem { get; }

    public Scene Scene => Problem.Scene;

    /// <summary>What a new route keeps clear of. A first plan may be nearer to the ground.</summary>
    public ObstacleField Obstacles { get; }

    public double Needed => Problem.Inflation + Slack;

    /// <summary>Where a path first comes too near to something, as a clause, or null if it never does.</summary>
    public string? Blocked(Trajectory path) => Fenced(path.Sample(0).PositionNed)
        ?? (clearance.Judge(path) is var (obstacle, time)
            ? $"comes too near to {obstacle.Name} at {Scene.Describe(path.Sample(time).PositionNed)}"
            : null);

    /// <summary>Why the vehicle cannot rest at a place, as a clause, or null if it can.</summary>
    public string? Misplaced(Vec3 placeNed) =>
        !placeNed.IsFinite ? "is not finite"
        : placeNed.Length > TangentPlane.Reach ? $"is more than {TangentPlane.Reach / 1000} km away"
        : Fenced(placeNed) ?? Obstacles.Nearest(placeNed, Needed + Slack) switch
        {
            null => null,
            { Distance: < 0, Obstacle: HalfSpace side } => $"is beyond {side.Name}",
            { Distance: < 0 } inside => $"is inside {inside.Obstacle.Name}",
            var near =>
                Invariant($"is {near.Distance:0.000} m from {near.Obstacle.Name}, but {Problem.Inflation:0.000} m is needed"),
        };

    /// <summary>The place itself, or the one straight above it that is out of a shaft and clear of the ground.</summary>
    public Vec3 Above(Vec3 placeNed)
    {
        double floor = Scene.HasFloor ? Scene.Bounds.Max.Z : -Scene.GroundHeight;
        double down = shafts.Where(shaft => Shaft.AnyHolds(Aabb.Around(placeNed), shaft, null)).Select(shaft => shaft.Top.Z)
            .Append(floor - Needed).Min();
        return Misplaced(placeNed) is null ? placeNed : placeNed.Min(new(placeNed.X, placeNed.Y, down - RouteFinder.Comfort));
    }

    /// <summary>The lowest place at or under this one at which the tube clears what the vehicle would land on.</summary>
    public Vec3 AboveLanding(Vec3 placeNed) => ShaftUnder(placeNed).Top.Max(placeNed);

    /// <summary>What keeps the autopilot from landing straight down from such a place, as a clause, or null.</summary>
    public string? WhyNoLanding(Vec3 placeNed)
    {
        Shaft shaft = ShaftUnder(placeNed);
        var above = new Segment(shaft.Top, shaft.Top.Min(placeNed), Problem.Inflation);
        return (shaft.Blocked(Problem.Obstacles) ?? Problem.Solids.InTheWay(above)) is { } obstacle
            ? $"{obstacle.Name} is too near to the way down"
            : null;
    }

    private ObstacleField Over(double groundHeight) =>
        Scene.HasFloor ? Problem.Obstacles : new ObstacleField([.. Problem.Obstacles.All, Scene.GroundAt(groundHeight)]);

    /// <summary>That of the first plan's take-off or landing, whose pad may be raised, or else one from the ground.</summary>
    private Shaft ShaftUnder(Vec3 placeNed) =>
        shafts.FirstOrDefault(shaft => (shaft.Pad - placeNed).LevelLength < Goal.SamePlace) is { } known
            ? known with { Pad = new(placeNed.X, placeNed.Y, known.Pad.Z) }
            : new(new(placeNed.X, placeNed.Y, -Scene.GroundHeight), Problem.Inflation, Scene);

    private string? Fenced(Vec3 placeNed) =>
        Scene.Fences.FirstOrDefault(fence => !fence.Allows(placeNed)) is { } crossed
            ? $"is on the wrong side of {crossed.Name}" : null;
}
