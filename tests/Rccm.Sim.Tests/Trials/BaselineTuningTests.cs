using Rccm.Flight;
using Rccm.Trials.Baselines;
using Rccm.Trials.Campaigns;

namespace Rccm.Sim.Tests.Trials;

public class BaselineTuningTests
{
    [Fact]
    public void No_other_gain_serves_the_geometric_baseline_better_in_the_campaigns()
    {
        Needs.Variable("RCCM_LONG_TESTS");

        // The rule is the certified law's own: a run that shakes is handed over, and here that counts as an error of 1 m.
        static double MeanError(double bandwidth)
        {
            double mean = new[] { "px4", "ardupilot" }
                .Select(autopilot => Scenarios.On(autopilot) with
                {
                    Controller = ControllerKind.Geometric,
                    GeometricBandwidth = bandwidth,
                    Configure = settings => settings.GiveUpDistance = new FlightSettings().GiveUpDistance,
                })
                .SelectMany(scenario => new Campaign(scenario, FirstSeed: 1, Runs: 5).Fly(cancel: Scenarios.Cancel).Runs)
                .Average(run => run.Verdict.Completed ? run.Verdict.LargestError : 1);
            TestContext.Current.TestOutputHelper!.WriteLine($"{bandwidth} rad/s: {mean:F3} m");
            return mean;
        }

        Assert.Equal(GeometricLaw.TunedBandwidth, new double[] { 8, 12, 16, 20, 24 }.MinBy(MeanError));
    }
}
