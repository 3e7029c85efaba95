using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;

namespace Rccm.Formats.Tests.Onboard;

public class OnboardCertificatesTests
{
    [Fact]
    public void A_file_that_was_edited_after_it_was_sealed_is_refused()
    {
        using var scratch = new Scratch();
        Certificate original = CertificateFile.Seal(CertificateFile.Load("flight"));
        string path = scratch.Write(
            "edited.rccm.json", CertificateFile.Serialize(original with { Lambda = 2 * original.Lambda }));

        Assert.Contains(
            "does not match its digest", Assert.Throws<RefusalException>(() => OnboardCertificates.Load(path)).Message);
    }

    [Fact]
    public void A_certificate_without_a_proof_loads_as_not_proved() =>
        Assert.False(
            OnboardCertificates.From(CertificateFile.Seal(CertificateFile.Load("flight") with { Proof = null })).IsProved);

    [Fact]
    public void Another_plant_is_refused_by_name() =>
        Assert.Contains("'pvtol'", Assert.Throws<InputException>(() => OnboardCertificates.Load("pvtol-rccm")).Message);

    [Fact]
    public void An_envelope_that_leaves_out_a_limit_is_refused()
    {
        Certificate whole = CertificateFile.Load("flight");
        Certificate partial = whole with { Envelope = whole.Envelope.Where(pair => pair.Key != "phi_dot").ToDictionary() };

        Assert.Contains(
            "'envelope' needs 'phi_dot'", Assert.Throws<InputException>(() => OnboardCertificates.From(partial)).Message);
    }

    [Fact]
    public void A_proof_that_bounds_no_position_is_refused()
    {
        Certificate whole = CertificateFile.Load("flight");
        Certificate partial = CertificateFile.Seal(
            whole with { Tubes = whole.Tubes.Where(pair => pair.Key != "position").ToDictionary() });

        Assert.Contains(
            "'tubes' needs 'position'", Assert.Throws<InputException>(() => OnboardCertificates.From(partial)).Message);
    }

    [Fact]
    public void The_closed_form_feedback_is_the_loops_own()
    {
        OnboardCertificate flat = OnboardCertificates.Load("flat");

        Assert.Equal(0, (flat.Flat!.Feedback + flat.Loop!.Feedback).Length, 1e-6);
        Assert.Equal(0, flat.Loop.Leash);
    }

    [Fact]
    public void A_closed_form_metric_that_differs_between_axes_is_refused()
    {
        Certificate flat = CertificateFile.Load("flat");
        double[][] w = [.. flat.W[0].Select(row => row.ToArray())];
        w[2][2] *= 2;

        Assert.Throws<InputException>(() => OnboardCertificates.From(flat with { W = [w] }));
    }
}
