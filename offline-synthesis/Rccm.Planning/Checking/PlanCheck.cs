using System.Text.Json;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Plans;
using Rccm.Planning.Geometry;
using Rccm.Planning.Scenes;
using static System.FormattableString;

namespace Rccm.Planning.Checking;

/// <summary>Why a plan's guarantee does not close.</summary>
/// <param name="Time">The first instant at which it fails, in seconds since the plan began.</param>
/// <param name="Limit">A name for scripts: "clearance", or a <see cref="PlanLimit"/> in snake case.</param>
/// <param name="Words">A clause to follow "At 1.2 s".</param>
internal sealed record PlanFailure(double Time, string Limit, string Words)
{
    public const string Clearance = "clearance", Endurance = "endurance", VehicleThrust = "vehicle_thrust";

    public string Message => Invariant($"At {Time:0.000} s {Words}.");
}

/// <summary>Judges any plan, whoever made it, over continuous time.</summary>
internal static class PlanCheck
{
    public const string UndergroundCure =
        "If z points down in this file, its frame is ned. If the ground is lower there, say so with --ground or a scene's bounds";

    private const int SamplesPerPiece = 48;

    /// <summary>In m/s. A plan that ends faster than this carries the vehicle on by a fair part of a tube.</summary>
    private const double AtRest = 0.1;

    private static string Raised =>
        Invariant(
            $"the plan lies wholly at height 0, so it is flown, and judged, {PlacedPlan.FlatPlanHeight} m above the ground");

    /// <summary>The first failure, or null if the guarantee closes.</summary>
    public static PlanFailure? Judge(Trajectory plan, PlanningProblem problem) =>
        new[] { JudgeClearance(plan, problem), JudgeLimits(plan, problem) }.OfType<PlanFailure>().MinBy(failure => failure.Time);

    /// <summary>The plan, if its guarantee closes.</summary>
    /// <exception cref="RefusalException">It does not.</exception>
    public static Trajectory Require(Trajectory plan, PlanningProblem problem) =>
        Judge(plan, problem) is { } failure ? throw new RefusalException(failure.Message) : plan;

    /// <summary>The part of the check that needs no scene.</summary>
    public static PlanFailure? JudgeLimits(Trajectory plan, PlanningProblem problem) =>
        problem.For(plan).Closure.Judge(plan, problem.Vehicle.SpeedLimit) is { Closes: false } breach
            ? new(breach.Time, JsonNamingPolicy.SnakeCaseLower.ConvertName($"{breach.Limit}"), breach.Words)
            : null;

    /// <summary>The other part.</summary>
    public static PlanFailure? JudgeClearance(Trajectory plan, PlanningProblem problem) =>
        JudgeClearanceAsWritten(AsFlown(plan), problem) is not { } failure ? null
        : Placed(plan).IsRaised ? failure with { Words = $"{failure.Words} ({Raised})" }
        : failure;

    /// <summary>For a plan that goes straight to a controller, where no flight code raises it.</summary>
    public static PlanFailure? JudgeClearanceAsWritten(Trajectory plan, PlanningProblem problem)
    {
        problem = problem.For(plan);
        string Where(double time) => problem.Scene.Describe(plan.Sample(time).PositionNed);
        if (problem.Scene.Fences.FirstOrDefault(fence => !fence.Allows(plan.Sample(0).PositionNed)) is { } crossed)
        {
            return new(0, PlanFailure.Clearance, $"the plan is on the wrong side of {crossed.Name}, at {Where(0)}");
        }

        (Shaft? up, Shaft? down) = Shaft.Of(plan, problem);
        PlanFailure? Blocked(Shaft? shaft, double time, string way) => shaft?.Blocked(problem.Obstacles) is { } blocking
            ? new(time, PlanFailure.Clearance, Invariant(
                $"the {way} at {Where(time)} loses its clearance of {problem.Inflation:0.000} m from {blocking.Name}"))
            : null;
        PlanFailure? collision = new Clearance(problem.Obstacles, problem.Inflation, up, down).Judge(plan) is var (obstacle, time)
            ? new(time, PlanFailure.Clearance, Invariant(
                $"the plan loses its clearance of {problem.Inflation:0.000} m from {obstacle.Name}, at {Where(time)}"))
            : null;
        PlanFailure? sunk = TimeUnderground(plan, problem.Scene) is { } when
            ? new(when, PlanFailure.Clearance, $"the plan is under the ground, at {Where(when)}. {UndergroundCure}")
            : null;
        return new[] { Blocked(up, 0, "take-off"), collision, sunk, Blocked(down, plan.Duration, "landing") }
            .OfType<PlanFailure>().MinBy(failure => failure.Time);
    }

    /// <summary>The plan at the height where the flight code will fly it.</summary>
    public static Trajectory AsFlown(Trajectory plan) => !Placed(plan).IsRaised ? plan : plan.Select(piece => new TrajectoryPiece(
        piece.Duration, piece.North, piece.East, [piece.Down[0] - PlacedPlan.FlatPlanHeight, .. piece.Down[1..]], piece.Yaw));

    /// <summary>What the guarantee does not cover, and the user should hear of.</summary>
    public static IEnumerable<string> Warnings(Trajectory plan, PlanningProblem problem)
    {
        problem = problem.For(plan);
        if (problem.Certificate is { IsProved: true, CoversLoop: false })
        {
            yield return FileChecks.ModelOnly;
        }

        if (!problem.Certificate.IsProved)
        {
            yield return "the certificate is not proved, so its tubes guarantee nothing and rccm-flight will refuse it.";
        }

        if (Placed(plan).IsRaised)
        {
            yield return $"{Raised}.";
        }

        if (PlanGaps.Largest(plan) is { AreNegligible: false } gaps)
        {
            yield return Invariant($"the pieces miss each other by up to {gaps.Position:0.000} m and {gaps.Velocity:0.000} m/s, ")
                + "and the tube does not count that. `rccm check --retime` joins them.";
        }

        if (plan.Origin is null && problem.Scene.Fences.Count > 0)
        {
            yield return "the plan has no latitude and longitude, so it keeps to the mission's geofence only if the vehicle's "
                + "local origin is the mission's home.";
        }

        if (problem.VehicleRadius < problem.Vehicle.Radius)
        {
            yield return Invariant($"the scene's vehicle_radius, {problem.VehicleRadius} m, is used, ")
                + Invariant($"but the vehicle's own is {problem.Vehicle.Radius} m.");
        }

        Trajectory flown = AsFlown(plan);
        (Shaft? up, Shaft? down) = Shaft.Of(flown, problem);
        ReferencePoint[] points = [.. flown.Pieces().SelectMany(piece => piece.Samples(SamplesPerPiece))];
        double lowest = points.Select(point => Aabb.Around(point.PositionNed))
            .Where(place => !Shaft.AnyHolds(place, up, down))
            .Select(place => -place.Min.Z - problem.Scene.GroundHeight).DefaultIfEmpty(double.MaxValue).Min();
        if (!problem.Scene.HasFloor && lowest < problem.Inflation && lowest > -Scene.GroundTolerance)
        {
            yield return Invariant($"the plan comes down to a height of {lowest + 0.0:0.00} m, so its tube does not clear the ")
                + "ground. Only the floor of a scene's bounds keeps the whole tube above it.";
        }

        foreach (string warning in PaceWarnings(points, problem.Pace))
        {
            yield return warning;
        }

        foreach ((double time, string end, string way, Shaft? shaft) in
            new[] { (0, "start", "take-off", up), (flown.Duration, "end", "landing", down) })
        {
            ReferencePoint point = flown.Sample(time);
            Vec3 ground = new(point.PositionNed.X, point.PositionNed.Y, Math.Max(0, point.PositionNed.Z));
            if (point.VelocityNed.Length > AtRest)
            {
                yield return Invariant($"the plan moves at {point.VelocityNed.Length:0.0} m/s at its {end}. ")
                    + "The flight beyond that point is not checked.";
            }

            if (shaft is null && problem.Solids.Tightest(ground, point.PositionNed, problem.Inflation) is { } contact
                && contact.Point.Z > point.PositionNed.Z + 1e-3)
            {
                yield return $"{contact.Obstacle.Name} is below the plan's {end}, in the way of a vertical {way}.";
            }
        }
    }

    private static IEnumerable<string> PaceWarnings(ReferencePoint[] points, Pace pace)
    {
        (double climb, double descent) = (points.Max(point => -point.VelocityNed.Z), points.Max(point => point.VelocityNed.Z));
        if (descent > pace.Descent)
        {
            yield return Invariant($"the plan descends at {descent:0.0} m/s, which is over {pace.Descent} m/s. ")
                + "A multirotor that sinks into its own wake loses thrust, and the tube does not count that.";
        }

        if (climb > pace.Climb)
        {
            yield return Invariant($"the plan climbs at {climb:0.0} m/s, which is over {pace.Climb} m/s.");
        }

        if (points.Max(point => Math.Abs(point.YawRate)) is > AxisFollower.FastestYaw and var yaw)
        {
            yield return Invariant($"the plan turns at {yaw:0.0} rad/s, and at most {AxisFollower.FastestYaw} is commanded, ")
                + "so the heading will fall behind.";
        }
    }

    /// <summary>With no floor, the path must stay above the ground. Its tube need not, so that it may take off.</summary>
    private static double? TimeUnderground(Trajectory plan, Scene scene)
    {
        HalfSpace ground = Scene.GroundAt(scene.GroundHeight - Scene.GroundTolerance);
        return scene.HasFloor ? null : new Clearance(new ObstacleField([ground]), 0).Judge(plan)?.Time;
    }

    private static PlacedPlan Placed(Trajectory plan) => new(plan, new FlightSettings());
}
