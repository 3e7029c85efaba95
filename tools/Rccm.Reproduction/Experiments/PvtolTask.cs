using Rccm.Control;
using Rccm.Planning.Collocation;
using Rccm.Reproduction.Flights;
using Rccm.Synthesis.Plants;

namespace Rccm.Reproduction.Experiments;

/// <summary>
/// The paper's task for the planar VTOL: from rest at the origin to rest at (10, 10), for the least ∫|u|² dt + 10·T.
/// </summary>
internal static class PvtolTask
{
    private const double TimeWeight = 10, DiscRadius = 0.8, ThrustOverWeight = 3;

    private static readonly Pvtol Plant = new();
    private static readonly double Weight =
        Plant.Parameters.Where(each => each.Name is "m" or "g").Aggregate(1.0, (all, each) => all * each.Value);

    public static IReadOnlyList<(double X, double Y, double Radius)> Discs { get; } =
        [(3, 5, DiscRadius), (5.5, 7, DiscRadius), (6, 4, DiscRadius), (11, 5, DiscRadius)];

    /// <summary>What each rotor can give, in newtons.</summary>
    public static Extent Thrust { get; } = new(0, ThrustOverWeight * Weight);

    /// <summary>Whether a hover is still allowed once an input tube is taken off the rotors' range.</summary>
    public static bool CanHoverWith(double inputTube) => Thrust.Widened(-inputTube).Contains(Weight / 2);

    /// <summary>With no obstacles and no tubes.</summary>
    public static NominalTrajectory FreePlan() => Nominal(DirectCollocation.Plan(Problem(0)));

    /// <summary>Past the discs. As in the paper, the other states' limits are not tightened.</summary>
    public static NominalTrajectory Plan(double positionTube, double inputTube, CancellationToken cancel = default) =>
        Nominal(DirectCollocation.Plan(Problem(inputTube) with { Discs = Discs, Clearance = positionTube }, cancel));

    /// <summary>The least distance from a flown path to the rim of a disc: negative after a collision.</summary>
    public static double Clearance(Track track) => track.Actual("px").Zip(track.Actual("pz"))
        .Min(point => Discs.Min(disc => double.Hypot(point.First - disc.X, point.Second - disc.Y) - disc.Radius));

    private static ControlProblem Problem(double inputTube)
    {
        Extent tilt = Extent.Around(0, Math.PI / 3), thrust = Thrust.Widened(-inputTube);
        return new ControlProblem(
            Rates,
            Start: [0, 0, 0, 0, 0, 0],
            Goal: [10, 10, 0, 0, 0, 0],
            RestingInput: [Weight / 2, Weight / 2],
            Limits: [Extent.Unlimited, Extent.Unlimited, tilt, Extent.Around(0, 2), Extent.Around(0, 1), tilt, thrust, thrust],
            TimeWeight);
    }

    private static void Rates(ReadOnlySpan<double> point, Span<double> rate)
    {
        ReadOnlySpan<double> calm = [point[0], point[1], point[2], point[3], point[4], point[5], point[6], point[7], 0];
        for (int i = 0; i < rate.Length; i++)
        {
            rate[i] = Plant.Dynamics[i].Evaluate(calm);
        }
    }

    private static NominalTrajectory Nominal(CollocatedPlan plan) => new(plan.Duration, seconds =>
    {
        double[] point = plan.At(seconds);
        return (point[..Plant.States.Count], point[Plant.States.Count..]);
    });
}
