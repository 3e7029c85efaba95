using Rccm.Formats;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Checking;
using Rccm.Planning.Imports;

namespace Rccm.Planning.Tests;

/// <summary>The climb from where the vehicle stands, and the descent to where it lands, are routed and checked.</summary>
public class TakeOffTests
{
    private const string Pads = "takeoff = [0, 0, 0]\nlanding = [6, 0, 0]\n";
    private const string Bounds = "bounds = { min = [-4, -4, 0], max = [10, 4, 8] }\n";

    private static readonly PlanLoader Loader = Given.Loader with { Vehicle = BuiltInVehicles.Quad500 };

    private static readonly Trajectory Hop = Given.Planned(Pads, Loader).Plan;

    [Theory]
    [InlineData("")]
    [InlineData(Bounds)]
    [InlineData("bounds = { min = [-4, -4, 2], max = [10, 4, 8] }")]
    [InlineData("start = [0, 0, 4]\ngoal = [6, 0, 3]\n" + Bounds)]
    [InlineData("box = [{ min = [-9, -9, -1], max = [19, 9, 0.08] }]")]
    public void A_plan_starts_and_ends_half_a_metre_up_says_so_in_its_file_and_gets_no_warning(string more)
    {
        LoadedPlan loaded = Given.Planned(Pads + more, Loader);
        Trajectory plan = PlanFile.Parse(PlanFile.Serialize(loaded.Plan), "plan.csv");

        Assert.Equal(0, (plan.Sample(0).PositionNed - Given.Nwu(0, 0, 0.5)).Length, 6);
        Assert.Equal(0, (plan.Sample(plan.Duration).PositionNed - Given.Nwu(6, 0, 0.5)).Length, 6);
        Assert.True(plan.Terms is { TakesOff: true, Lands: true } && PlanGaps.Largest(plan).AreNegligible);
        Assert.Null(PlanCheck.Judge(plan, loaded.Problem));
        Assert.Empty(PlanCheck.Warnings(plan, loaded.Problem));
        Assert.InRange(PlanPeaks.Of(plan, loaded.Problem).SpareClearance ?? 0, 0, 10);
    }

    [Fact]
    public void The_climb_goes_round_a_roof_that_is_over_the_vehicle()
    {
        LoadedPlan loaded = Given.Planned(
            "takeoff = [0, 0, 0]\ngoal = [0, 0, 6]\nbox = [{ min = [-1, -1, 3], max = [1, 1, 3.2] }]\n" + Bounds, Loader);

        Assert.All(loaded.Plan.Dense(), point =>
            Assert.Null(loaded.Problem.Solids.Nearest(point.PositionNed, loaded.Problem.Inflation)));
    }

    [Theory]
    [InlineData(-0.6, "take-off")]
    [InlineData(6.6, "landing")]
    public void A_low_post_beside_a_pad_is_refused_by_plan_and_by_check(double x, string way)
    {
        string post = FormattableString.Invariant(
            $"cylinder = [{{ name = 'post', base = [{x}, 0.2, 0], height = 0.16, radius = 0.005 }}]\n");

        Assert.Matches(
            $"The {way} point.*'post'", Assert.Throws<RefusalException>(() => Given.Planned(Pads + post, Loader)).Message);
        Assert.Matches($"the {way} at.*'post'", PlanCheck.Judge(Hop, Given.Problem(post, Loader.Vehicle))?.Message);
    }

    [Fact]
    public void Only_the_way_straight_up_is_let_off_the_floor()
    {
        var skimming = new Trajectory([new TrajectoryPiece(10, [0, 0, 0.01], [0], [-0.5], [])], null, Hop.Terms);
        PlanningProblem problem = Given.Problem(Bounds, Loader.Vehicle);

        Assert.Null(PlanCheck.Judge(Hop, problem));
        Assert.Contains("floor of the bounds", PlanCheck.Judge(skimming, problem)?.Message);
        Assert.Contains("floor of the bounds", PlanCheck.Judge(new Trajectory([.. Hop.Pieces()]), problem)?.Message);
    }
}
