using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Synthesis.Analysis;
using Rccm.Synthesis.Proof;
using Rccm.Synthesis.Proof.Arithmetic;
using Rccm.Synthesis.Proof.Loop;

namespace Rccm.Synthesis.Tests.Proof;

public class LoopProverTests
{
    private static readonly LoopClaim Claim = CertificateFile.Load("flat").Loop!;

    /// <summary>
    /// A steady drift ρ leaves the surprise ρ/l₂, which it approaches from below, since the observer does not ring.
    /// </summary>
    [Fact]
    public void A_gain_that_is_known_in_closed_form_is_enclosed_tightly()
    {
        LoopGains gains = LoopGains.Usual(new Vec3(64, 48, 12), 0);

        Interval peak = new PeakGains(new LoopEquations(gains, 0.1, 0.002)).Of(ClaimedOutput.VelocityInnovation, LoopInput.Drift);

        Assert.InRange(1 / gains.Wind, peak.Low, peak.High);
        Assert.InRange(peak.High / peak.Low, 1, 1.04);
    }

    [Fact]
    public void The_exponential_holds_a_rotation_at_every_time_in_its_range()
    {
        Interval[][] turn = IntervalMatrix.Exp([[0, 3], [-3, 0]], new Interval(0.1, 0.1001));

        Assert.All([0.1, 0.10005, 0.1001], t => Assert.InRange(Math.Sin(3 * t), turn[0][1].Low, turn[0][1].High));
        Assert.InRange(turn[0][1].High - turn[0][1].Low, 0, 1e-3);
    }

    [Fact]
    public void One_claim_that_is_a_twentieth_too_small_is_refuted_by_name()
    {
        double[][][] peaks = [.. Claim.Peaks.Select(output => output.Select(row => row.ToArray()).ToArray())];
        peaks[(int)ClaimedOutput.Turning][2][(int)LoopInput.Tilt] *= 0.95;

        Finding failure = Assert.Single(LoopProver.Decide(Claim with { Peaks = peaks }), each => each.Verdict != Verdict.Proved);

        Assert.Equal(("loop turning", Verdict.Refuted), (failure.Inequality, failure.Verdict));
        Assert.Contains("0.12 s its gain from tilt", failure.Reason);
    }

    [Fact]
    public void Claims_that_leave_out_the_lag_are_refuted() => Assert.Equal(
        Verdict.Refuted,
        LoopProver.Decide(
            Claim with { Peaks = [.. Claim.Peaks.Select(output => output.Select(_ => output[0]).ToArray())] })[0].Verdict);

    [Fact]
    public void Claims_for_another_observer_are_refuted() => Assert.Equal(
        Verdict.Refuted, LoopProver.Decide(Claim with { Gains = LoopGains.Usual(Claim.Gains.Feedback, 0) })[0].Verdict);

    [Theory]
    [InlineData(500, 10, 10)]
    [InlineData(1e6, 1e5, 1e3)]
    public void A_loop_that_is_unstable_or_too_stiff_is_never_proved(double position, double velocity, double lean) =>
        Assert.Equal(
        Verdict.Undecided,
        Assert.Single(LoopProver.Decide(LoopProver.Claim(LoopGains.Usual(new Vec3(position, velocity, lean), 0)))).Verdict);

    [Fact]
    public void A_certificate_for_the_model_only_gains_a_loop_around_its_own_feedback()
    {
        Certificate old = CertificateFile.Load("quadrotor-scheduled");

        Certificate refined = LoopRefinement.Run(old, null, TestContext.Current.CancellationToken).Sealed!;

        Certificate reread = CertificateFile.Parse(CertificateFile.Serialize(refined), "refined");
        Assert.True(reread is { IsProved: true, Loop: not null });
        Assert.Equal(old.W, reread.W);
        Assert.InRange(reread.Loop.Gains.Feedback.Z, 5, 25);
        Assert.False((reread with { Loop = Claim }).IsIntact);
    }
}
