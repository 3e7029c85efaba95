using Rccm.Calibration;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Imports;
using Rccm.Records.Traces;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Residuals;
using Rccm.Sim.Winds;
using Rccm.Trials;
using Rccm.Trials.Campaigns;

namespace Rccm.Cli.Tests.Calibration;

/// <summary>
/// A physical vehicle is calibrated on one flight, or on half of one, and then flies the inspection with the residuals of the
/// rest, in the worst wind. RCCM_PHYSICAL_LOGS names a folder with the logs that docs/calibration.md lists and that have no licence.
/// </summary>
public sealed class HeldOutFlightTests
{
    private static readonly FlightShare First = new(0, 0.5), Second = new(0.5, 1);

    [Theory]
    [InlineData("octo-gnss-march.ulg", "octo-gnss-february.ulg")]
    [InlineData("octo-gnss-february.ulg", "octo-gnss-march.ulg")]
    [InlineData("s500-1.ulg", "s500-2.ulg")]
    [InlineData("s500-2.ulg", "s500-1.ulg")]
    public void Calibrated_on_one_flight_it_stays_in_its_tube_on_another(string seen, string unseen) =>
        Fly(Log(seen), null, Log(unseen), null);

    [Theory]
    [InlineData("octo-gnss-march.ulg")]
    [InlineData("s500-1.ulg")]
    [InlineData("s500-2.ulg")]
    [InlineData("cube.ulg")]
    [InlineData("arducopter.bin")]
    [InlineData("clover.ulg")]
    public void Calibrated_on_either_half_of_a_flight_it_stays_in_its_tube_on_the_other(string name)
    {
        Fly(Log(name), First, Log(name), Second);
        Fly(Log(name), Second, Log(name), First);
    }

    private static string Log(string name)
    {
        Needs.Variable("RCCM_LONG_TESTS");
        return name.StartsWith("octo", StringComparison.Ordinal)
            ? Needs.Shared($"logs/{name}")
            : Path.Combine(Needs.Variable("RCCM_PHYSICAL_LOGS"), name);
    }

    private static void Fly(string seen, FlightShare? seenShare, string unseen, FlightShare? unseenShare)
    {
        Vehicle told = Calibrator.Run(seen, BuiltInVehicles.Default, share: seenShare).Vehicle;
        (LoadedPlan plan, int wind) = InStrongestWind(told);
        FlightResiduals rest = FlightResiduals.Read(unseen, BuiltInVehicles.Default, unseenShare);
        Scenario scenario = Scenario.Of(plan, CertificateFile.Load(plan.Problem.Certificate.BuiltInName));
        scenario = scenario with
        {
            Autopilot = new AutopilotSettings(unseen.EndsWith(".bin", StringComparison.Ordinal) ? AutopilotKind.Ardupilot : AutopilotKind.Px4)
                .Prepared(),
            World = scenario.World with
            {
                Replay = ResidualRecord.Of(unseen, rest.Step, Plain(rest.DisturbanceNed), Plain(rest.OffsetNed), Plain(rest.RateNed)),
            },
        };

        RunVerdict verdict = Trial.Fly(
            new Campaign(scenario, 0, 1) { Wind = WindKind.Worst }.ScenarioOf(1), keepTrace: false,
            cancel: TestContext.Current.CancellationToken).Record.Verdict;

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{Path.GetFileName(seen)} {seenShare} on {Path.GetFileName(unseen)}: {wind} m/s, {plan.Plan.Duration:F0} s, "
            + $"{verdict.Outcome}, {verdict.LargestError:F2} of {verdict.Tube:F2} m, {verdict.RmsRollPitchRate:F2} rad/s, "
            + $"{verdict.CertifiedShare:P1} certified. {(Doubts)verdict.Doubts}");
        Assert.True(verdict.Completed, verdict.Outcome);
        Assert.InRange(verdict.LargestError, 0.02, verdict.Tube);
    }

    /// <summary>In 5 m/s gusting to 7, or else in the strongest whole wind with such gusts in which a plan closes.</summary>
    private static (LoadedPlan Plan, int Wind) InStrongestWind(Vehicle vehicle)
    {
        string scene = Needs.Shared("examples/inspection.toml");
        for (int wind = 5; ; wind--)
        {
            try
            {
                var loader = new PlanLoader(null, vehicle) { Conditions = new StatedConditions(WindSpeed: wind, GustSpeed: 1.4 * wind) };
                return (loader.Parse(File.ReadAllText(scene), scene), wind);
            }
            catch (RefusalException) when (wind > 0)
            {
                continue;
            }
        }
    }

    private static Sim.Geometry.Vector3D[] Plain(Vec3[] samples) => [.. samples.Select(each => each.ToSim())];
}
