using Rccm.Formats.Certificates;
using Rccm.Synthesis.Design;
using Rccm.Synthesis.Proof;

namespace Rccm.Synthesis.Tests.Design;

/// <summary>The certificates in offline-synthesis/designs.</summary>
public sealed class BuiltInDesignTests
{
    public static TheoryData<string> Names => [.. DesignFile.BuiltIns.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_design_has_a_sealed_certificate_on_its_envelope(string name)
    {
        MetricDesign design = DesignFile.Load(name);
        Certificate certificate = CertificateFile.Load(name);

        Assert.True(certificate.IsProved);
        Assert.Equal((design.Plant.Name, design.Method), (certificate.PlantName, certificate.Method));
        Assert.All(design.Envelope, range => Assert.Equal(range.Value, certificate.Envelope[range.Key.Name]));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_certificate_is_what_its_design_gives(string name)
    {
        Needs.Variable("RCCM_LONG_TESTS");
        using var scratch = new Scratch();
        CancellationToken cancel = TestContext.Current.CancellationToken;

        IReadOnlyDictionary<string, double> tubes = Designer.Synthesize(name, scratch.PathOf("new.rccm.json"), cancel);

        // Another processor rounds differently, and the tubes that a design does not weigh are only loosely determined.
        IReadOnlyDictionary<string, double> shipped = CertificateFile.Load(name).Tubes;
        Assert.Equal(shipped.Keys, tubes.Keys);
        Assert.Equal(shipped["position"], tubes["position"], 0.01 * shipped["position"]);
        Assert.All(shipped, tube => Assert.Equal(tube.Value, tubes[tube.Key], 0.05 * tube.Value));
        Assert.Equal(Verdict.Proved, Verification.Of(scratch.PathOf("new.rccm.json"), cancel).Verdict);
    }

    [Theory]
    [InlineData("flight", 0.30)]
    [InlineData("quadrotor-rccm-p", 0.23)]
    [InlineData("pvtol-rccm-p", 1.03 * 0.571)]
    [InlineData("pvtol-rccm", 1.03 * 1.411)]
    public void The_position_tube_is_as_small_as_promised(string name, double most) => Assert.InRange(Position(name), 0, most);

    [Fact]
    public void The_pvtols_methods_come_in_the_papers_order()
    {
        Assert.True(Position("pvtol-rccm-p") < Position("pvtol-rccm"));
        Assert.True(Position("pvtol-rccm") < Position("pvtol-ccm"));
    }

    [Fact]
    public void The_pvtols_baseline_is_no_worse_than_the_published_one() => Assert.InRange(Position("pvtol-ccm"), 0, 4.26);

    [Fact]
    public void The_closed_form_beats_the_polynomial_metric() => Assert.True(Position("flat") < Position("flight"));

    [Theory]
    [InlineData("phi", 18 * Math.PI / 180)]
    [InlineData("theta", 18 * Math.PI / 180)]
    [InlineData("phi_dot", 0.8)]
    [InlineData("theta_dot", 0.8)]
    public void On_the_model_the_scheduled_design_leaves_the_plan_room_in_the_papers_wind(string variable, double least)
    {
        Certificate scheduled = CertificateFile.Load("quadrotor-scheduled");

        Assert.True(scheduled.Envelope[variable].High - scheduled.Tubes[variable] >= least);
    }

    private static double Position(string name) => CertificateFile.Load(name).Tubes["position"];
}
