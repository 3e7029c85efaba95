using Rccm.Formats.Onboard;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Checking;
using Rccm.Planning.Geometry;
using Rccm.Planning.Imports;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Tests;

/// <summary>What most tests start from, and a second opinion on a plan, from samples.</summary>
internal static class Given
{
    public static OnboardCertificate Flight { get; } = OnboardCertificates.Load("flight");

    public static OnboardCertificate ModelOnly { get; } = OnboardCertificates.Load("quadrotor-scheduled");

    /// <summary>For the paper's vehicle, which is a point.</summary>
    public static PlanLoader Loader { get; } = new(Flight, BuiltInVehicles.Paper);

    /// <summary>The same in the loop of <see cref="Problem"/>. A certificate that has no built-in's name is not fitted.</summary>
    public static PlanLoader Unfitted { get; } = new(Nameless(Flight), BuiltInVehicles.Paper);

    public static LoadedPlan Planned(string scene, PlanLoader? loader = null) =>
        (loader ?? Loader).Parse(scene, "scene.toml", TestContext.Current.CancellationToken);

    public static PlanningProblem Problem(string scene = "", Vehicle? vehicle = null) =>
        new(Flight, vehicle ?? BuiltInVehicles.Paper, SceneFile.Parse(scene, "scene.toml"));

    public static PlanningProblem OnTheModel() => Problem().With(ModelOnly);

    public static Vec3 Nwu(double x, double y, double z) => new(x, -y, -z);

    /// <summary>One piece that runs north at a height of 1 m, with these coefficients.</summary>
    public static Trajectory Northward(double duration, params double[] north) => new([new(duration, north, [0], [-1], [])]);

    public static IEnumerable<ReferencePoint> Dense(this Trajectory plan, int perPiece = 100) =>
        plan.Pieces().SelectMany(piece => piece.Samples(perPiece));

    /// <summary>The first piece that starts at the place, or the count of pieces if the plan ends there.</summary>
    public static int KnotAt(this Trajectory plan, Vec3 place, int from = 0, double tolerance = 1e-6) =>
        Enumerable.Range(from, plan.PieceCount + 1 - from).First(i =>
            (plan.Sample(i < plan.PieceCount ? plan.StartOf(i) : plan.Duration).PositionNed - place).Length < tolerance);

    /// <summary>
    /// Asks the closure's question at many single instants, and wants rest at both ends and no gap between.
    /// </summary>
    public static void AssertFlyable(this LoadedPlan loaded, int perPiece = 40)
    {
        (Trajectory plan, PlanningProblem problem) = (loaded.Plan, loaded.Problem);
        (Shaft? up, Shaft? down) = Shaft.Of(plan, problem);
        foreach (ReferencePoint point in plan.Dense(perPiece))
        {
            Assert.Equal(PlanLimit.None, problem.Closure.Passed(point, default));
            Assert.True(point.VelocityNed.Length <= problem.Vehicle.SpeedLimit);
            Assert.True(problem.Obstacles.Nearest(point.PositionNed, problem.Inflation) is null
                || Shaft.AnyHolds(Aabb.Around(point.PositionNed), up, down));
        }

        Formats.Plans.PlanGaps gaps = Formats.Plans.PlanGaps.Largest(plan);
        Assert.InRange(gaps.Position + gaps.Velocity + gaps.Acceleration + gaps.Yaw, 0, 1e-6);
        Assert.InRange(plan.Sample(0).VelocityNed.Length + plan.Sample(plan.Duration).VelocityNed.Length, 0, 1e-6);
    }

    private static OnboardCertificate Nameless(OnboardCertificate certificate)
    {
        OnboardCertificate copy = certificate.With(certificate.Loop);
        copy.BuiltInName = "";
        return copy;
    }
}
