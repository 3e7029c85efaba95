using CsCheck;
using Rccm.Formats;
using Rccm.Formats.Certificates;
using Rccm.Synthesis.Analysis;
using Rccm.Synthesis.Proof;

namespace Rccm.Synthesis.Tests.Proof;

public class ProverTests
{
    private static readonly Certificate Pvtol = CertificateFile.Load("pvtol-rccm-p"), Ccm = CertificateFile.Load("quadrotor-ccm");

    public static TheoryData<string> BuiltIns => [.. CertificateFile.BuiltIns.Names];

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(BuiltIns))]
    public void Every_built_in_certificate_is_sealed_and_proved_again(string name)
    {
        Verification verification = Verification.Of(name, Cancel);

        Assert.Empty(verification.Failures);
        Assert.Equal(Verdict.Proved, verification.Verdict);
        Assert.True(verification.IsSealed);
        Assert.Equal(CertificateFile.Load(name).Tubes, verification.ProvedTubes);
    }

    [Theory]
    [InlineData("pvtol-rccm-p")]
    [InlineData("pvtol-ccm")]
    [InlineData("flat")]
    [InlineData("flight")]
    public void Each_tube_is_refuted_when_it_is_one_percent_smaller(string name)
    {
        Certificate certificate = CertificateFile.Load(name);

        ProofResult result =
            Verify(certificate with { Tubes = certificate.Tubes.ToDictionary(tube => tube.Key, tube => 0.99 * tube.Value) });

        Assert.Null(result.Sealed);
        Assert.Equal(
            certificate.Tubes.Keys.Select(tube => ($"tube {tube}", Verdict.Refuted)),
            result.Failures.Select(f => (f.Inequality, f.Verdict)));
    }

    [Fact]
    public void A_metric_that_is_not_positive_is_refuted_and_cannot_be_refined()
    {
        Certificate wide =
            Pvtol with { Envelope = With(Pvtol.Envelope, "vx", new Bounds(-40, 40)), W = [.. Pvtol.W.Select(Negated)] };

        foreach (ProofResult result in new[] { Verify(wide), Refinement.Run(wide, cancel: Cancel) })
        {
            Assert.Equal((Verdict.Refuted, "W > 0"), (result.Verdict, result.Failures[0].Inequality));
        }
    }

    [Theory]
    [InlineData("pvtol-rccm-p", "phi")]
    [InlineData("pvtol-rccm-p", "vx")]
    [InlineData("pvtol-rccm-p", "vz")]
    [InlineData("pvtol-rccm-p", "phi_dot")]
    [InlineData("pvtol-rccm-p", "w")]
    [InlineData("flight", "tau_dot")]
    [InlineData("flat", "theta")]
    public void An_envelope_that_leaves_a_variable_free_is_refused(string name, string variable)
    {
        Certificate certificate = CertificateFile.Load(name);

        Refused(
            certificate with { Envelope = certificate.Envelope.Where(range => range.Key != variable).ToDictionary() },
            $"needs '{variable}'");
    }

    [Fact]
    public void A_name_that_the_plant_does_not_know_is_never_passed_over()
    {
        Refused(Pvtol with { Tubes = With(Pvtol.Tubes, "postion", 1e-3) }, "unknown tube 'postion'. Did you mean 'position'?");
        Refused(Ccm with { Tubes = With(Ccm.Tubes, "jerk", 1e3) }, "unknown tube 'jerk'");
        Refused(Pvtol with { Envelope = With(Pvtol.Envelope, "theta", new Bounds(-1, 1)) }, "unknown envelope variable 'theta'");
        Refused(Pvtol with { PlantParameters = With(Pvtol.PlantParameters, "mass", 1) }, "unknown constant of the plant 'mass'");
        Refused(Pvtol with { PlantParameters = new Dictionary<string, double> { ["g"] = 9.81 } }, "needs a value for 'm'");
        Refused(Pvtol with { Basis = Pvtol.Basis with { Variables = ["phi", "u1"] } }, "unknown basis variable 'u1'");
        Refused(Pvtol with { PlantName = "pvotl" }, "Did you mean 'pvtol'?");
        Refused(Pvtol with { W = Ccm.W }, "needs W to be 6×6");
        Refused(CertificateFile.Load("flight") with { Method = CertificateMethod.Flat }, "needs a constant W and Y");
    }

    [Fact]
    public void Names_are_matched_in_any_letter_case()
    {
        static Dictionary<string, T> Shouted<T>(IReadOnlyDictionary<string, T> values) =>
            values.ToDictionary(pair => pair.Key.ToUpperInvariant(), pair => pair.Value);
        Certificate loud = Pvtol with
        {
            Tubes = Shouted(Pvtol.Tubes),
            Envelope = Shouted(Pvtol.Envelope),
            PlantParameters = Shouted(Pvtol.PlantParameters),
        };

        Assert.Equal(Verdict.Proved, Verify(loud).Verdict);
        Assert.Equal(Verdict.Refuted, Verify(loud with { PlantParameters = With(loud.PlantParameters, "J", 0.04) }).Verdict);
    }

    [Fact]
    public void A_constant_that_divides_by_zero_proves_nothing()
    {
        Certificate massless = Pvtol with { PlantParameters = With(Pvtol.PlantParameters, "m", 0) };

        Assert.Equal(Verdict.Undecided, Verify(massless).Verdict);
        Assert.Equal(Verdict.Undecided, Refinement.Run(massless, cancel: Cancel).Verdict);
    }

    [Fact]
    public void A_ccm_without_a_gain_gets_no_input_tube_and_may_not_lean_on_an_input_limit()
    {
        double[][][] w = Copy(Ccm.W);
        w[1][0][0] = 1e-9;

        Assert.Contains("no inequality bounds the input", Undecided(Ccm with { Tubes = With(Ccm.Tubes, "phi_dot", 1e9) }));
        Assert.Contains("depends on the input", Undecided(Ccm with { W = w }));
    }

    [Fact]
    public void A_ccm_with_a_gain_is_judged_with_that_gain()
    {
        Certificate idle = Ccm with { Y = [.. Ccm.W.Select(_ => new[] { new double[9], new double[9], new double[9] })] };
        Certificate robust = Pvtol with { Method = CertificateMethod.Ccm };

        Assert.Equal(("contraction", Verdict.Refuted), Verify(idle).Failures.Select(f => (f.Inequality, f.Verdict)).First());
        Assert.InRange(Refinement.Run(robust, cancel: Cancel).Sealed!.Lambda, robust.Lambda / 2, robust.Lambda * 0.7);
    }

    [Fact]
    public void A_ccm_that_states_no_mu_is_given_the_least_one()
    {
        Certificate ccm = CertificateFile.Load("pvtol-ccm") with { Tubes = new Dictionary<string, double> { ["state"] = 100 } };

        Assert.Equal(1, Verify(ccm with { Mu = null }).Sealed!.Mu!.Value / ccm.Mu!.Value, 0.002);
        Assert.Equal(Verdict.Refuted, Verify(ccm with { Mu = null, Tubes = With(ccm.Tubes, "state", 1) }).Verdict);
        Assert.Equal("disturbance gain", Verify(ccm with { Mu = 0.99 * ccm.Mu }).Failures.Single().Inequality);
    }

    [Fact]
    public void A_flat_metric_is_refuted_where_its_chart_is_singular()
    {
        Certificate flat = CertificateFile.Load("flat");

        Certificate steep = flat with { Envelope = With(flat.Envelope, "theta", new Bounds(-1, 1.6)) };

        Assert.Equal("flat chart", Verify(steep).Failures[0].Inequality);
    }

    [Fact]
    public void What_is_proved_is_sealed_and_stays_so_in_its_file()
    {
        Certificate draft = Pvtol with { Proof = null, StatedDigest = null, Lambda = 0.9999 * Pvtol.Lambda };

        Certificate saved = CertificateFile.Parse(CertificateFile.Serialize(Verify(draft).Sealed!), "saved");

        Assert.True(saved.IsProved);
        Assert.Equal(saved.StatedDigest, Verify(saved).Sealed!.StatedDigest);
    }

    [Theory]
    [InlineData("pvtol-rccm-p")]
    [InlineData("pvtol-ccm")]
    public void A_wild_coefficient_or_limit_gets_an_answer_and_no_exception(string name)
    {
        Certificate certificate = CertificateFile.Load(name);
        Gen<int> terms = Gen.OneOf(Gen.Const(0), Gen.Int[0, 14]);
        static Gen<double> Among(params double[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);
        Gen<double> values = Among(1e15, -1e15, 1e6, 1e-300), speeds = Among(2, 1e-9, 50, 1e15);
        Gen.Select(terms, Gen.Int[0, 5], values, speeds).ForAll(12, draw =>
        {
            (int term, int state, double value, double speed) = draw;
            double[][][] w = Copy(certificate.W);
            w[term][state][state] = value;
            Certificate wild = certificate with { W = w, Envelope = With(certificate.Envelope, "vz", new Bounds(-speed, speed)) };

            ProofResult refined = Refinement.Run(wild, cancel: Cancel);

            Assert.Equal(refined.Verdict == Verdict.Proved, refined.Failures.Count == 0);
            Assert.True(
                refined.Sealed is null || CertificateFile.Parse(CertificateFile.Serialize(refined.Sealed), name).IsProved);
        });
    }

    private static double[][][] Copy(double[][][] terms) =>
        [.. terms.Select(matrix => matrix.Select(row => row.ToArray()).ToArray())];

    private static ProofResult Verify(Certificate certificate) => Prover.Verify(certificate, cancel: Cancel);

    private static void Refused(Certificate certificate, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Verify(certificate)).Message);

    private static string Undecided(Certificate certificate)
    {
        ProofResult result = Verify(certificate);
        Assert.Equal(Verdict.Undecided, result.Verdict);
        return result.Failures.Single().Reason!;
    }

    private static double[][] Negated(double[][] matrix, int term) =>
        term == 0 ? matrix : [.. matrix.Select(row => row.Select(x => -x).ToArray())];

    private static Dictionary<string, T> With<T>(IReadOnlyDictionary<string, T> values, string name, T value) =>
        new(values) { [name] = value };
}
