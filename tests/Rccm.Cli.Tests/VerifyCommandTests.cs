using System.Text.Json;
using System.Xml.Linq;
using Rccm.Formats.Certificates;

namespace Rccm.Cli.Tests;

public sealed class VerifyCommandTests : IDisposable
{
    private static readonly Certificate Pvtol = CertificateFile.Load("pvtol-rccm-p");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_built_in_is_proved_without_a_warning()
    {
        JsonElement result = Tool.Json(0, "verify", "pvtol-rccm-p");

        Assert.Equal(("proved", "intact"), (result.GetProperty("verdict").GetString(), result.GetProperty("digest").GetString()));
        Assert.Equal(Pvtol.Tubes["position"], result.GetProperty("tubes").GetProperty("position").GetDouble());
        Assert.False(result.TryGetProperty("warnings", out _));
    }

    [Fact]
    public void A_false_claim_is_refuted_with_its_inequality_and_point_and_nothing_is_written()
    {
        string path = Saved(Pvtol with { Lambda = 2 }), output = scratch.Write("kept.rccm.json", "kept");

        ProcessRun run = Tool.Run("verify", path, "-o", output).Expect(1);

        Assert.Matches(@"contraction: refuted at phi = \S+, vx = \S+, vz = \S+, phi_dot = \S+, w = ", run.Output);
        Assert.Equal("kept", File.ReadAllText(output));
    }

    [Fact]
    public void An_edit_that_leaves_the_claims_true_is_reported_and_can_be_sealed_again()
    {
        string path = Saved(Pvtol with { Tubes = new Dictionary<string, double> { ["position"] = 1 } });

        JsonElement result = Tool.Json(0, "verify", path);
        Tool.Run("verify", path, "-o", path).Expect(0);

        Assert.Equal("wrong", result.GetProperty("digest").GetString());
        Assert.Contains("does not match its digest", result.GetProperty("warnings")[0].GetString());
        Assert.True(CertificateFile.Load(path).IsProved);
    }

    [Fact]
    public void Refinement_repairs_a_file_and_plots_its_sweep()
    {
        string output = scratch.PathOf("refined.rccm.json"), plot = scratch.PathOf("lambda.svg");

        JsonElement result =
            Tool.Json(0, "verify", Saved(Pvtol with { Lambda = 2 }), "--refine", "--sweep", "3", "--plot", plot, "-o", output);

        Assert.Equal(Pvtol.Tubes["state"], CertificateFile.Load(output).Tubes["state"], 0.01);
        Assert.InRange(result.GetProperty("paper_tubes").GetProperty("state").GetDouble(), 2 * Pvtol.Tubes["state"], 100);
        Assert.Equal(3, result.GetProperty("sweep").GetArrayLength());
        Assert.Contains("scale-free, proved", XDocument.Load(plot).Root!.Value);
        Assert.Equal("intact", Tool.Json(0, "verify", output).GetProperty("digest").GetString());
    }

    [Fact]
    public void The_default_certificate_has_a_delay_margin_and_closes_a_hover_on_the_default_vehicle()
    {
        JsonElement vehicle = Tool.Json(0, "verify", "flight", "--vehicle", "quad500").GetProperty("vehicle");
        double Least(string lead) => vehicle.GetProperty(lead).GetProperty("least").GetDouble();

        Assert.InRange(Least("with_lead"), Math.Max(0, Least("without_lead")), 0.2);
        Assert.InRange(vehicle.GetProperty("preflight_latency").GetDouble(), 0.03, 0.2);
        Assert.InRange(vehicle.GetProperty("hover_disturbance").GetDouble(), 1, 3);
    }

    [Theory]
    [InlineData("need --refine", "--lambda", "1")]
    [InlineData("need --refine", "--sweep", "4")]
    [InlineData("'quadrotor' is needed", "--vehicle", "quad500")]
    public void A_request_that_makes_no_sense_is_bad_usage(string cause, params string[] options) =>
        Assert.Contains(cause, Tool.Run(["verify", "pvtol-rccm-p", .. options]).Expect(2).Error);

    [Fact]
    public void A_plot_never_replaces_the_certificate()
    {
        string path = Saved(Pvtol);

        Tool.Run("verify", path, "--refine", "--plot", path).Expect(2);

        Assert.True(CertificateFile.Load(path).IsProved);
    }

    private string Saved(Certificate certificate) => scratch.Write("given.rccm.json", CertificateFile.Serialize(certificate));
}
