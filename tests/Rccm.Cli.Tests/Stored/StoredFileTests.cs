using System.Text.Json.Nodes;
using Rccm.Formats.Logs;
using Rccm.Formats.Onboard;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Imports;
using Rccm.Records.Logs;
using Rccm.Records.Traces;
using Rccm.Synthesis.Design;
using Rccm.Trials.Goals;

namespace Rccm.Cli.Tests.Stored;

/// <summary>
/// Files exactly as a release wrote them. They are never edited: a release that changes a format adds a folder.
/// </summary>
public sealed class StoredFileTests
{
    [Fact]
    public void A_certificate_of_0_1_keeps_its_digest_and_its_proof() =>
        Assert.Equal("intact", Tool.Json(0, "verify", Of("flat.rccm.json")).GetProperty("digest").GetString());

    [Fact]
    public void A_certificate_of_0_1_is_for_the_model_only_until_it_is_refined_and_flies_either_way()
    {
        using var scratch = new Scratch();
        (string hover, string refined) =
            (scratch.Write("hover.csv", "duration,x^0,y^0,z^0\n2,0,0,2\n"), scratch.PathOf("new.json"));
        string Flown(string certificate) =>
            Tool.Run("sim", hover, "--cert", certificate, "-o", scratch.PathOf("run")).Expect(0).Output;

        Assert.Contains("for the model only", Tool.Run("verify", Of("flat.rccm.json")).Expect(0).Output);
        Assert.Contains("closes for the model only", Tool.Run("check", hover, "--cert", Of("flat.rccm.json")).Expect(0).Output);
        Assert.Contains("proved for the model only", Flown(Of("flat.rccm.json")));
        Assert.True(
            Tool.Json(0, "verify", Of("flat.rccm.json"), "--refine", "-o", refined).GetProperty("covers_loop").GetBoolean());
        Assert.Contains("Certified about the estimate", Flown(refined));
    }

    [Fact]
    public void A_plan_of_0_1_that_no_longer_closes_is_called_a_corrected_result_and_closes_once_retimed()
    {
        using var scratch = new Scratch();
        string[] check = ["check", Of("plan.csv"), "--vehicle", Of("vehicle.toml")];

        string verdict = Tool.Run([.. check, "--cert", "flight"]).Expect(1).Output;
        Tool.Run([.. check, "--scene", Of("scene.toml")]).Expect(1);
        Tool.Run([.. check, "--cert", "flight", "--retime", "-o", scratch.PathOf("slower.csv")]).Expect(0);

        Assert.Contains("corrected result", verdict);
        Assert.Contains("--retime", verdict);
        Assert.Contains("completed", Tool.Run("sim", Of("plan.csv"), "-o", scratch.PathOf("run")).Expect(0).Output);
        Tool.Run([.. check, "--scene", Of("scene.toml"), "--cert", "quadrotor-scheduled"]).Expect(0);
        Assert.Equal((0.8, 12), (PlanFile.Load(Of("plan.csv")).DisturbanceBound, PlanFile.Load(Of("plan.csv")).PieceCount));
        Assert.Equal(2, VehicleFile.Load(Of("vehicle.toml")).Mass);
    }

    [Fact]
    public void A_plan_of_0_2_keeps_its_frame() =>
        Assert.Equal(4, PlanFile.Load(Of("../0.2/plan-enu.csv")).Sample(99).PositionNed.Y, 1e-9);

    [Fact]
    public void The_files_of_0_2_keep_their_take_off_their_landing_and_their_limits()
    {
        Assert.True(PlanFile.Load(Of("../0.2/plan-pads.csv")).Terms is { TakesOff: true, Lands: true });
        Assert.Equal((2, 1, 0.5), VehicleFile.Load(Of("../0.2/vehicle-limits.toml")).Limits);
        Assert.InRange(
            Tool.Json(
                0, "check", Of("../0.2/plan-pads.csv"), "--scene", Of("../0.2/scene-pads.toml"), "--vehicle",
                Of("../0.2/vehicle-limits.toml")).GetProperty("autopilot_stop").GetProperty("room").GetDouble(),
            1, 10);
    }

    [Fact]
    public void The_conditions_and_the_loop_of_0_2_are_read()
    {
        static string Later(string name) => Of($"../0.2/{name}");
        Control.PlanTerms terms = PlanFile.Load(Later("plan.csv")).Terms;
        ControllerLogRow[] log = ControllerLogFile.Load(Later("controller.csv"), out ControllerLogHeading heading);
        (RunRecord record, IEnumerable<TraceRow> trace) = RunFolder.LoadRun(Later(""));

        Assert.True(Tool.Json(0, "verify", Later("soft.rccm.json")).GetProperty("covers_loop").GetBoolean());
        Assert.Equal(100, DesignFile.Load(Later("design.toml")).Loop!.FeedThrough);
        Assert.Equal((4.5, 0.1, "flight"), (terms.Conditions.GustSpeed, terms.Conditions.PositionError, terms.Certificate));
        Assert.Equal(0.37, VehicleFile.Load(Later("vehicle.toml")).Tolerances.Values.Tilt);
        Assert.Equal((0.03, 0.049675), (heading.Terms[FlightTerms.MostLatency], log[^1].Status.TiltResidual));
        Assert.Equal((4.5, 5), (record.Terms![FlightTerms.GustSpeed], trace.Count(row => row.Charge > 0.9)));
        Tool.Run("check", Later("plan.csv"), "--scene", Later("scene.toml"), "--vehicle", Later("vehicle.toml")).Expect(0);
    }

    [Theory]
    [InlineData("0.2")]
    [InlineData("0.3")]
    public void A_run_is_still_written_with_every_key_that_a_release_wrote(string release)
    {
        using var scratch = new Scratch();
        Tool.Run("sim", scratch.Write("hover.csv", "duration,x^0,y^0,z^0\n2,0,0,2\n"), "-o", scratch.Folder).Expect(0);
        static IEnumerable<string> Keys(string path) => JsonNode.Parse(File.ReadAllText(path))!.AsObject().Select(key => key.Key);

        Assert.Empty(Keys(Of($"../{release}/run.json")).Except(Keys(scratch.PathOf("run.json"))));
    }

    [Fact]
    public void The_guided_files_of_0_2_are_read()
    {
        static string Later(string name) => Of($"../0.2/{name}");
        Control.Vigour cap = PlanFile.Load(Later("plan-guided.csv")).Terms.Cap!;
        var loader = new PlanLoader(OnboardCertificates.Load("flight"), BuiltInVehicles.Default);

        Assert.Equal((8, 1.9683000000000004, 2.6572050000000007), (cap.Speed, cap.Acceleration, cap.Jerk));
        Assert.Equal(0.5, GoalScript.Parse(File.ReadAllText(Later("goals.csv")), "", default, Assert.Fail)[1].Time);
        Assert.Equal(
            ["refused", "reached"], RunFolder.LoadRun(Later("guided")).Record.Verdict.Goals!.Select(goal => goal.Outcome));
        Assert.Equal(-12, loader.ParseScene(File.ReadAllText(Later("mission.plan")), "mission.plan").Bounds.Min.Z);
    }

    [Theory]
    [InlineData("plan.csv", "vehicle.toml")]
    [InlineData("plan-pads.csv", "vehicle-limits.toml")]
    [InlineData("plan-guided.csv", null)]
    public void A_plan_of_0_2_is_given_a_loop_and_flies_certified(string plan, string? vehicle)
    {
        using var scratch = new Scratch();
        string[] flown = [Of($"../0.2/{plan}"), "--vehicle", vehicle is null ? "quad500" : Of($"../0.2/{vehicle}")];

        Assert.Contains("\nCertified", Tool.Run(["sim", .. flown, "-o", scratch.Folder]).Expect(0).Output);
        FlightProgram.Run(["--check-files", "--plan", .. flown]).Expect(0);
    }

    [Fact]
    public void The_loop_and_the_noise_of_0_3_are_read()
    {
        static string Later(string name) => Of($"../0.3/{name}");
        Control.PlanTerms terms = PlanFile.Load(Later("plan.csv")).Terms;
        VehicleNoise noise = VehicleFile.Load(Later("vehicle.toml")).Noise!;
        ControllerLogRow[] log = ControllerLogFile.Load(Later("controller.csv"), out ControllerLogHeading heading);
        (RunRecord record, IEnumerable<TraceRow> trace) = RunFolder.LoadRun(Later(""));

        Assert.Equal([220, 126, 27, 324, 21.5, 126, 16.5, 102, 50.3, 0, 1.04], terms.Loop!.ToArray());
        Assert.Equal((120, 0.12, 0.002, 0.04), (noise.Seconds, noise.Disturbance[0], noise.Offset[^1], noise.Rate[5]));
        Assert.Equal((5, 5), (log.Length, trace.Count()));
        Assert.Equal(terms.Tube, record.Verdict.Tube, 1e-3);
        Assert.Equal(record.Terms!["budget_noise"], heading.Terms["budget_noise"], 1e-3);
        Tool.Run("check", Later("plan.csv"), "--scene", Later("scene.toml"), "--vehicle", Later("vehicle.toml")).Expect(0);
    }

    [Fact]
    public void A_design_of_0_1_is_read() => Assert.Equal([2.7], DesignFile.Load(Of("design.toml")).Lambdas);

    [Fact]
    public void The_logs_of_0_1_are_read()
    {
        ControllerLogRow[] log = ControllerLogFile.Load(Of("controller.csv"), out ControllerLogHeading heading);
        (RunRecord record, IEnumerable<TraceRow> trace) = RunFolder.LoadRun(Of(""));

        Assert.Equal((5, 0.069547, "quad500"), (log.Length, log[0].Status.PositionNed.X, heading.Vehicle));
        Assert.Equal((5, -1, true), (trace.Count(), trace.First().ReferenceNed.Z, record.Verdict.Certified));
        Assert.Equal(2, RunFolder.LoadCampaign(Of("")).Runs.Count);
    }

    private static string Of(string name) => Path.Combine(Needs.Repository, "tests", "Rccm.Cli.Tests", "Stored", "0.1", name);
}
