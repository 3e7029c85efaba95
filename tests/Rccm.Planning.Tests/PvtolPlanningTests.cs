using Rccm.Formats.Certificates;
using Rccm.Reproduction.Experiments;
using Rccm.Reproduction.Flights;

namespace Rccm.Planning.Tests;

public class PvtolPlanningTests
{
    [Theory]
    [InlineData("rccm-p", 10.1)]
    [InlineData("rccm", 11.8)]
    [InlineData("ccm", 18.0)]
    public void With_the_published_tubes_a_plan_is_as_fast_as_the_papers_and_is_flown_without_collision(
        string method, double published)
    {
        Certificate theirs = CertificateFile.Load(Needs.Shared($"reference/pvtol-{method}.rccm.json"));
        (double tube, double inputTube) =
            (theirs.Tubes["position"], PvtolTask.CanHoverWith(theirs.Tubes["input"]) ? theirs.Tubes["input"] : 0);

        NominalTrajectory plan = PvtolTask.Plan(tube, inputTube, TestContext.Current.CancellationToken);
        Track flown = new ModelFlight(theirs, plan, ModelFlight.PaperWind(1)).Fly(TestContext.Current.CancellationToken);

        Assert.InRange(plan.Duration, 0, 1.03 * published);
        Assert.InRange(flown.LargestError("position"), 0, tube);
        Assert.True(PvtolTask.Clearance(flown) > 0);
        Assert.All([.. flown.Nominal("u1"), .. flown.Nominal("u2")], thrust =>
            Assert.True(PvtolTask.Thrust.Widened(-inputTube).Contains(thrust)));
        foreach ((string state, Bounds limit) in theirs.Envelope.Where(limit => limit.Key != "w"))
        {
            Assert.InRange(flown.Nominal(state).Max(Math.Abs), 0, limit.High);
        }
    }

    [Fact]
    public void A_collocated_plan_obeys_the_plant_so_that_it_is_tracked_in_still_air_to_a_millimetre()
    {
        var flight = new ModelFlight(CertificateFile.Load("pvtol-rccm-p"), PvtolTask.FreePlan(), ModelFlight.PaperWind(0));

        Track flown = flight.Fly(TestContext.Current.CancellationToken);

        Assert.InRange(flown.LargestError("position"), 0, 1e-3);
        Assert.Equal(10, flown.Actual("px")[^1], 0.01);
        Assert.Equal(10, flown.Actual("pz")[^1], 0.01);
    }
}
