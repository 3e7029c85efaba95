using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;

namespace Rccm.Control.Tests;

public class PlanLimitsTests
{
    [Fact]
    public void A_shifted_thrust_vector_never_leaves_the_box_that_allows_for_it()
    {
        var random = new Random(10);
        double closest = 0;
        for (int i = 0; i < 100_000; i++)
        {
            var attitude = new Vec3(random.Between(5, 16), random.Between(-1, 1), random.Between(-1, 1));
            Vec3 rates = random.Vector(i % 2 == 0 ? 2 : 0.2), input = new(8 * rates.X, rates.Y, rates.Z);
            double shift = random.Between(0, 2.5), shiftRate = random.Between(0, i % 3 == 0 ? 0.01 : 6);

            // The box is wider than the point, which lies at its edge or inside.
            OperatingBox plan = OperatingBox.At(attitude, input).Widened(random.Next(2) * new Vec3(0.3, 0.02, 0.02), default);
            OperatingBox box = plan.WithThrustShifted(shift, shiftRate);
            var axis = new ThrustAxis(attitude.Y, attitude.Z);
            Vec3 thrust = (attitude.X * axis.DownNed).Plus(shift, random.Direction());
            var moved = new ThrustAxis(thrust / thrust.Length);
            Vec3 newInput = moved.InputFor(
                thrust.Length, axis.ThrustRateFor(attitude.X, input).Plus(shiftRate, random.Direction()));

            Assert.True(box.Contains(OperatingBox.At(new Vec3(thrust.Length, moved.Phi, moved.Theta), newInput)));
            closest = Math.Max(closest, Math.Abs(newInput.Y) / box.PhiDot.High);
        }

        Assert.InRange(closest, 0.98, 1);
    }

    [Theory]
    [InlineData("quadrotor-scheduled")]
    [InlineData("flat")]
    public void A_plan_must_leave_room_for_the_tubes_and_for_the_estimate(string name)
    {
        OnboardCertificate certificate = Fixtures.Named(name);
        double Steepest(PlanLimits limits) => Enumerable.Range(0, 1000).Select(step => step / 1000.0)
            .Last(pitch => limits.Admits(OperatingBox.At(new Vec3(10, 0, pitch), default)));

        double tubesOnly = Steepest(new PlanLimits(certificate, 1, 0, 0));

        // One of the two gains is zero, by the kind of metric. A shift of 0.5 m/s² turns a thrust of 10 m/s² by 0.05 rad.
        double tube = certificate.Tubes.Attitude.Z + Math.Asin(certificate.Tubes.Acceleration / 10);
        Assert.Equal(certificate.Envelope.Theta.High - tube, tubesOnly, 0.001);
        Assert.Equal(tubesOnly - 0.05, Steepest(new PlanLimits(certificate, 1)), 0.003);
    }

    [Theory]
    [InlineData(9.8, 0, 4, true)]
    [InlineData(9.8, 0, 10, false)]
    [InlineData(9.8, -10, 0, false)]
    [InlineData(2.5, 0, 0, true)]
    [InlineData(1.5, 0, 0, false)]
    public void A_plan_closes_only_within_the_controllers_limits_however_wide_the_envelope(
        double tau, double phiDot, double thetaDot, bool closes)
    {
        Certificate flat = CertificateFile.Load("flat");
        var wide = new Dictionary<string, Bounds>(flat.Envelope)
        {
            ["tau"] = new(0.5, 20),
            ["phi_dot"] = new(-20, 20),
            ["theta_dot"] = new(-20, 20),
        };

        var limits = new PlanLimits(OnboardCertificates.From(flat with { Envelope = wide }), 0.01, 0, 0);

        Assert.Equal(closes, limits.Admits(OperatingBox.At(new Vec3(tau, 0, 0), new Vec3(0, phiDot, thetaDot))));
    }

    [Theory]
    [InlineData(0.999, false)]
    [InlineData(1.001, true)]
    public void The_cone_changes_no_command_within_the_tilt_that_a_plan_may_ask(double share, bool outside)
    {
        (double sine, double cosine) = Math.SinCos(share * ThrustCone.SteepestTilt);
        Vec3 force = 15 * new Vec3(0.6 * sine, 0.8 * sine, cosine);

        Assert.Equal(outside, ThrustCone.Limit(ref force, new Extent(2, 20)));
    }

    [Theory]
    [InlineData("quadrotor-scheduled")]
    [InlineData("flat")]
    public void Too_large_a_disturbance_leaves_no_room_even_for_a_hover(string name)
    {
        var limits = new PlanLimits(Fixtures.Named(name), 5);

        Assert.False(limits.Admits(OperatingBox.At(new Vec3(9.81, 0, 0), default)));
    }

    [Fact]
    public void A_certificate_that_states_no_input_tubes_closes_no_plan() =>
        Assert.False(new PlanLimits(Fixtures.Gridded, 0.01).Admits(OperatingBox.At(new Vec3(9.81, 0, 0), default)));
}
