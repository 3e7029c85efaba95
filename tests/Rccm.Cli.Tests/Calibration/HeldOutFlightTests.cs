using Rccm.Calibration;
using Rccm.Calibration.Logs;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats.Certificates;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Imports;
using Rccm.Records.Traces;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Geometry;
using Rccm.Sim.Residuals;
using Rccm.Sim.Winds;
using Rccm.Trials;
using Rccm.Trials.Campaigns;

namespace Rccm.Cli.Tests.Calibration;

/// <summary>
/// A physical vehicle is calibrated on one flight, or on half of one, and then flies the inspection with the residuals of the
/// rest, in the worst wind. RCCM_PHYSICAL_LOGS names a folder with the logs that docs/calibration.md lists and that have no
/// licence.
/// </summary>
public sealed class HeldOutFlightTests
{
    [Theory]
    [InlineData("octo-gnss-march.ulg", "octo-gnss-february.ulg", 1)]
    [InlineData("s500-1.ulg", "s500-2.ulg", 5)]
    [InlineData("s500-2.ulg", "s500-1.ulg", 5)]
    public void Calibrated_on_one_flight_it_stays_in_its_tube_on_another(string seen, string unseen, double wind) =>
        Fly(Log(seen), null, Log(unseen), null, wind);

    /// <summary>
    /// The halves that are not here show too little of their vehicle for any plan to close.
    /// </summary>
    [Theory]
    [InlineData("octo-gnss-march.ulg", 0, 1)]
    [InlineData("s500-1.ulg", 0, 5)]
    [InlineData("s500-1.ulg", 0.5, 5)]
    [InlineData("s500-2.ulg", 0, 5)]
    [InlineData("s500-2.ulg", 0.5, 5)]
    [InlineData("cube.ulg", 0, 3)]
    [InlineData("arducopter.bin", 0, 2)]
    public void Calibrated_on_half_of_a_flight_it_stays_in_its_tube_on_the_other(string name, double from, double wind) =>
        Fly(Log(name), new(from, from + 0.5), Log(name), new(0.5 - from, 1 - from), wind);

    [Theory]
    [InlineData("cube.ulg")]
    [InlineData("s500-1.ulg", "s500-2.ulg")]
    public void Its_logs_give_a_tube_of_three_quarters_of_a_metre_in_5_gusting_to_7(params string[] names)
    {
        CalibrationResult fit =
            Calibrator.Fit([.. names.Select(name => FlightRecord.Read(Log(name), null))], BuiltInVehicles.Default);

        Assert.InRange(Inspection(fit.Vehicle, 5).Plan.Terms.Tube, 0.3, 0.75);
    }

    private static string Log(string name)
    {
        Needs.Variable("RCCM_LONG_TESTS");
        return name.StartsWith("octo", StringComparison.Ordinal)
            ? Needs.Shared($"logs/{name}")
            : Path.Combine(Needs.Variable("RCCM_PHYSICAL_LOGS"), name);
    }

    private static LoadedPlan Inspection(Vehicle vehicle, double wind)
    {
        string scene = Needs.Shared("examples/inspection.toml");
        var stated = new StatedConditions(WindSpeed: wind, GustSpeed: 1.4 * wind);
        return new PlanLoader(null, vehicle) { Conditions = stated }.Parse(File.ReadAllText(scene), scene);
    }

    private static void Fly(string seen, FlightShare? seenShare, string unseen, FlightShare? unseenShare, double wind)
    {
        static Vector3D[] Plain(Vec3[] samples) => [.. samples.Select(each => each.ToSim())];
        LoadedPlan plan = Inspection(Calibrator.Run(seen, BuiltInVehicles.Default, share: seenShare).Vehicle, wind);
        FlightResiduals rest = FlightResiduals.Read(unseen, BuiltInVehicles.Default, unseenShare);
        var replay = ResidualRecord.Of(unseen, rest.Step, Plain(rest.DisturbanceNed), Plain(rest.OffsetNed), Plain(rest.RateNed));
        AutopilotKind kind = Path.GetExtension(unseen) == ".bin" ? AutopilotKind.Ardupilot : AutopilotKind.Px4;
        Scenario scenario = Scenario.Of(plan, CertificateFile.Load(plan.Problem.Certificate.BuiltInName));
        scenario = scenario with
        {
            Autopilot = new AutopilotSettings(kind).Prepared(),
            World = scenario.World with { Replay = replay },
        };

        RunVerdict verdict = Trial.Fly(
            new Campaign(scenario, 0, 1) { Wind = WindKind.Worst }.ScenarioOf(1), keepTrace: false,
            cancel: TestContext.Current.CancellationToken).Record.Verdict;

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{plan.Plan.Duration:F0} s, {verdict.LargestError:F2} of {verdict.Tube:F2} m, {verdict.RmsRollPitchRate:F2} rad/s, "
            + $"{verdict.CertifiedShare:P1} certified. {(Doubts)verdict.Doubts}");
        Assert.True(verdict.Completed, verdict.Outcome);
        Assert.InRange(verdict.LargestError, 0.02, verdict.Tube);
        Assert.InRange(verdict.RmsRollPitchRate, 0, 0.5);
        Assert.InRange(verdict.CertifiedShare, 0.95, 1);
    }
}
