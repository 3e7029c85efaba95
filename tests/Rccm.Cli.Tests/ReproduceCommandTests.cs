using System.Text.Json;
using Rccm.Formats.Certificates;
using Rccm.Reproduction;
using Rccm.Reproduction.Flights;

namespace Rccm.Cli.Tests;

public sealed class ReproduceCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void One_experiment_prints_its_figures_and_writes_its_plots() => Reproduce("disturbance");

    [Theory]
    [InlineData("design")]
    [InlineData("pvtol-tubes")]
    [InlineData("tracking")]
    [InlineData("laws")]
    public void The_papers_results_are_reproduced(string experiment)
    {
        Needs.Variable("RCCM_LONG_TESTS");
        Reproduce(experiment);
    }

    [Theory]
    [InlineData("--scene")]
    [InlineData("--plan")]
    [InlineData("--published")]
    public void A_bad_file_is_refused_before_any_work(string option)
    {
        ProcessRun run = Tool.Run("reproduce", option, scratch.Write("bad.txt", "nonsense"), "--out", scratch.Folder).Expect(2);

        Assert.Contains("bad.txt", run.Error);
        Assert.DoesNotContain("reproduce: 0%", run.Error);
    }

    [Fact]
    public void A_difference_is_explained_only_if_it_goes_the_expected_way()
    {
        Chapter Compared(double ours) =>
            new("", "") { Comparisons = [new("tube", 1, ours, Expectation.NoLarger, "Ours is tighter.")] };

        Assert.Equal([true, true, false, false], new[] { 1.02, 0.5, 1.04, double.NaN }.Select(ours => Compared(ours).Holds));
        Assert.Equal([0, 1, 0], new[] { 1.02, 0.5, 1.04 }.Select(ours => Compared(ours).Causes().Count()));
        Assert.Contains("Not reproduced", Paper.Report([Compared(2)]).ToString());
    }

    /// <summary>In this wind the tubes fit in the envelope around a hover, so here each of them is a theorem.</summary>
    [Theory]
    [InlineData("pvtol-rccm-p", false)]
    [InlineData("pvtol-rccm-p", true)]
    [InlineData("pvtol-rccm", false)]
    [InlineData("pvtol-ccm", false)]
    public void The_onboard_geodesic_keeps_a_hovering_pvtol_in_its_tubes(string name, bool minNorm)
    {
        Certificate certificate = CertificateFile.Load(name);
        double wind =
            certificate.Envelope.Where(range => range.Key != "w").Min(range => range.Value.High / certificate.Tubes[range.Key]);
        double lift = certificate.PlantParameters["m"] * certificate.PlantParameters["g"] / 2;
        var flight = new ModelFlight(certificate, new(6, _ => (new double[6], [lift, lift])), time => [time < 4 ? wind : -wind]);

        Track track = (flight with { Feedback = minNorm ? Feedback.MinNorm : Feedback.Certified })
            .Fly(TestContext.Current.CancellationToken);

        Assert.All(
            certificate.Tubes.Where(tube => !minNorm || tube.Key != "input"),
            tube => Assert.InRange(track.LargestError(tube.Key), double.Epsilon, wind * tube.Value));
        Assert.InRange(
            track.Ticks.Max(tick => tick.Law.Energy), double.Epsilon, wind * wind * certificate.Mu!.Value / certificate.Lambda);
    }

    [Fact]
    public void Without_feedback_a_steady_wind_moves_the_vehicle_as_it_would_a_free_mass()
    {
        Certificate certificate = CertificateFile.Load("pvtol-rccm");
        double lift = certificate.PlantParameters["m"] * certificate.PlantParameters["g"] / 2;
        var flight =
            new ModelFlight(certificate, new(2, _ => (new double[6], [lift, lift])), _ => [0.5]) { Feedback = Feedback.None };

        Assert.Equal(1, flight.Fly(TestContext.Current.CancellationToken).LargestError("position"), 1e-9);
    }

    private void Reproduce(string experiment)
    {
        JsonElement result = Tool.Json(0, "reproduce", "--quick", "--only", experiment, "--out", scratch.Folder);

        JsonElement chapter = Assert.Single(result.GetProperty("experiments").EnumerateArray());
        Assert.NotEqual(0, chapter.GetProperty("comparisons").GetArrayLength() + chapter.GetProperty("checks").GetArrayLength());
        string page = File.ReadAllText(scratch.PathOf("report.html"));
        Assert.Contains("arXiv 2109.04453", page);
        Assert.Equal(experiment != "design", page.Contains("<svg", StringComparison.Ordinal));
    }
}
