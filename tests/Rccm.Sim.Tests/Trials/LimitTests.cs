using Rccm.Formats.Vehicles;
using Rccm.Records.Traces;
using Rccm.Trials;

namespace Rccm.Sim.Tests.Trials;

/// <summary>Preflight must refuse a link or a rate loop before it is slow enough to lose the flight.</summary>
public class LimitTests
{
    [Theory]
    [InlineData("px4")]
    [InlineData("ardupilot")]
    public void Preflight_refuses_a_delay_before_flight_is_lost(string autopilot) => AssertRefusedBeforeLost(
        [0, 0.005, 0.01, 0.015, 0.02, 0.025, 0.03, 0.04, 0.06, 0.1],
        delay => Scenarios.On(autopilot) with { Link = new() { Delay = delay } });

    [Theory]
    [InlineData("px4")]
    [InlineData("ardupilot")]
    public void Preflight_refuses_a_lag_before_flight_is_lost(string autopilot) => AssertRefusedBeforeLost(
        [0.02, 0.1, 0.2, 0.3, 0.4, 0.6, 0.9],
        lag =>
        {
            Scenario scenario = Scenarios.On(autopilot);
            Vehicle slow = scenario.Vehicle with { RateLoop = scenario.Vehicle.RateLoop with { Lag = lag } };
            return scenario with { Vehicle = slow, World = scenario.World with { Vehicle = slow } };
        });

    private static void AssertRefusedBeforeLost(double[] values, Func<double, Scenario> scenarioAt)
    {
        static bool IsLost(RunVerdict verdict) => !verdict.Completed || verdict.LeftTube || verdict.Collided;
        RunVerdict Strictly(double value) =>
            Scenarios.Judge(scenarioAt(value) with { Configure = settings => settings.FlyUncertified = false });
        (double Value, RunVerdict Verdict)[] accepted =
            [.. values.Select(value => (value, Strictly(value))).Where(run => run.Item2.Outcome != "refused")];

        Assert.Contains(values[0], accepted.Select(run => run.Value));
        Assert.DoesNotContain(values[^1], accepted.Select(run => run.Value));
        Assert.Empty(accepted.Where(run => IsLost(run.Verdict)).Select(run => run.Value));
        Assert.Equal(
            0, Scenarios.Judge(scenarioAt(values[^1]) with { Configure = settings => settings.IgnoreLinkLimits = true })
                .CertifiedTicks);
    }
}
