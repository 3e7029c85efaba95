using System.Text.Json;
using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;
using Rccm.Fuzz;

namespace Rccm.Cli.Tests.Planning;

/// <summary>
/// Whatever judges or flies a plan does so in the plan's own loop. That of "soft" is one which no fit would give, so a plan that
/// keeps it must have the tube of that certificate everywhere.
/// </summary>
public sealed class KeptLoopTests : IDisposable
{
    private static readonly OnboardCertificate Soft = OnboardCertificates.Load("soft");

    private readonly Scratch scratch = new();

    public KeptLoopTests() =>
        PlanFile.Save(new([new(3, [0], [0], [-2], [])], null, new(FlightConditions.Usual, "flat") { Loop = Soft.Loop }), Plan);

    private string Plan => scratch.PathOf("plan.csv");

    private string Output => scratch.PathOf("out");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_check_the_simulator_and_the_flight_service_claim_the_tube_of_the_plans_loop()
    {
        double tube = Tube(Tool.Json(0, "check", Plan, "--cert", "soft"));
        var service = JsonElement.Parse(FlightProgram.Run("--check-files", "--plan", Plan, "--json").Expect(0).Output);

        Assert.Equal(tube, Tube(Tool.Json(0, "check", Plan)), 1e-3);
        Assert.Equal(tube, Tube(Tool.Json(0, "sim", Plan, "-o", Output).GetProperty("verdict")), 1e-3);
        Assert.Equal(tube, service.GetProperty("tube_m").GetDouble(), 1e-3);
        Assert.InRange(Tube(Tool.Json(0, "plan", Plan, "-o", scratch.PathOf("again.csv"))), 0, 0.8 * tube);
    }

    /// <summary>The Linux package names its certificate as a file, and must fly the plan's loop all the same.</summary>
    [Fact]
    public void A_default_certificate_that_is_given_as_a_file_flies_the_plans_loop()
    {
        string file = scratch.PathOf("certificate.rccm.json");
        CertificateFile.Save(CertificateFile.Load("flat"), file);
        string Checked(string certificate) =>
            FlightProgram.Run("--check-files", "--plan", Plan, "--cert", certificate, "--json").Expect(0).Output;
        double Claimed(string certificate) => JsonElement.Parse(Checked(certificate)).GetProperty("tube_m").GetDouble();

        Assert.Equal(Claimed("soft"), Claimed(file), 1e-3);
    }

    [Fact]
    public void The_library_gives_a_controller_the_plans_loop()
    {
        OnboardCertificate flat = OnboardCertificates.Load("flat");

        ControllerSettings settings = OnboardSettings.Load("quad500", PlanFile.Load(Plan), flat);

        Assert.Equal(Soft.Loop!.ToArray(), settings.Loop!.ToArray());
        Assert.Equal(Tube(Tool.Json(0, "check", Plan)), new QuadrotorController(flat, settings).PositionTube, 1e-3);
    }

    [Fact]
    public void A_microcontrollers_image_carries_the_plans_loop_and_its_proof()
    {
        Tool.Run("image", "--board", "nanoframework", "--plan", Plan, "--out", Output).Expect(0);

        string source = File.ReadAllText(Directory.GetFiles(Output, "ExportedCertificate.cs", SearchOption.AllDirectories)[0]);
        Assert.Matches(@"new LoopGains\(\D*84d,\s*80d,\s*21d,", source);
        Assert.Matches(@"new LoopProof\([^}]*\d{4}", source);
    }

    [Fact]
    public void A_plan_is_written_with_the_loop_that_it_was_judged_in()
    {
        string scene = scratch.Write("scene.toml", "start = [0, 0, 2]\ngoal = [6, 0, 2]\nwind = { speed = 4 }");

        JsonElement planned = Tool.Json(0, "plan", scene, "-o", Plan), judged = Tool.Json(0, "check", Plan);

        Assert.Equal($"{planned.GetProperty("loop")}", $"{judged.GetProperty("loop")}");
        Assert.Equal(Tube(planned), Tube(judged));
        Assert.Equal(
            planned.GetProperty("loop").GetProperty("reflex")[0].GetDouble(), PlanFile.Load(Plan).Terms.Loop!.FeedThrough);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_verdict_says_whether_the_vehicles_noise_was_measured(bool measured)
    {
        string vehicle = scratch.PathOf("vehicle.toml");
        VehicleFile.Save(vehicle, measured ? NoiseSamples.Measured : BuiltInVehicles.Quad500);
        string[] plan = ["plan", Plan, "--vehicle", vehicle, "--wind-speed", "3", "-o", scratch.PathOf("again.csv")];

        string said = Tool.Run(plan).Expect(0).Output;

        Assert.Equal(!measured, said.Contains("never measured", StringComparison.Ordinal));
        Assert.Equal(measured, said.Contains("own noise (measured)", StringComparison.Ordinal));
        Assert.Equal(measured, Tool.Json(0, plan).GetProperty("noise_measured").GetBoolean());
    }

    private static double Tube(JsonElement result) => result.GetProperty("tube").GetDouble();
}
