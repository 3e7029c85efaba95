using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using Rccm.Formats.Vehicles;
using Rccm.Synthesis.Analysis;

namespace Rccm.Synthesis.Tests.Analysis;

public class VehicleMarginTests
{
    private static readonly Certificate Flat = CertificateFile.Load("flat");
    private static readonly VehicleMargins Margins = VehicleMargins.Of(Flat, BuiltInVehicles.Quad500, "flat");

    /// <summary>
    /// The closed-form law makes each axis a triple integrator, which is stepped here in time with its lag and dead time.
    /// </summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_hover_settles_just_inside_the_delay_margin_and_diverges_just_outside(bool withLead)
    {
        RateLoop loop = BuiltInVehicles.Quad500.RateLoop;
        double critical = loop.Delay + (withLead ? Margins.WithLead : Margins.WithoutLead)!.Hover;
        double lead = withLead ? Margins.Lead : 0;

        Assert.InRange(Growth(loop.Lag, 0.96 * critical, lead), 0, 0.5);
        Assert.InRange(Growth(loop.Lag, 1.04 * critical, lead), 2, double.MaxValue);
    }

    [Fact]
    public void The_papers_controller_is_unstable_behind_a_stock_rate_loop()
    {
        VehicleMargins margins = VehicleMargins.Of(CertificateFile.Load("quadrotor-rccm-p"), BuiltInVehicles.Quad500, "paper");

        Assert.InRange(margins.WithoutLead!.Hover, double.MinValue, 0);
        Assert.InRange(margins.WithLead!.Least, double.MinValue, margins.WithLead.Hover);
        Assert.InRange(margins.HoverDisturbance, 0.1, 1);
    }

    [Fact]
    public void A_hover_closes_up_to_the_stated_disturbance_and_no_further()
    {
        OnboardCertificate onboard = OnboardCertificates.From(Flat);
        bool Closes(double bound) => new Flight.FileChecks(
            onboard, new Trajectory([new(1, [0], [0], [-1], [])]), BuiltInVehicles.Quad500.ToProfile(), new(bound)).WhyOpen == "";
        Vehicle weak = BuiltInVehicles.Quad500 with { Thrust = new ThrustCurve(Hover: 0.68, Expo: 0) };

        Assert.True(Closes(Margins.HoverDisturbance));
        Assert.False(Closes(1.001 * Margins.HoverDisturbance));
        Assert.InRange(VehicleMargins.Of(Flat, weak, "flat").HoverDisturbance, 0.1, 0.9 * Margins.HoverDisturbance);
    }

    /// <summary>How much the jerk grows in half a minute.</summary>
    private static double Growth(double lag, double delay, double lead)
    {
        const double Dt = 2e-4;
        Vec3 k = OnboardCertificates.From(Flat).Flat!.Feedback;
        var commands = new Queue<double>(new double[(int)(delay / Dt)]);
        double p = 1, v = 0, a = 0, jerk = 0;
        double[] largest = new double[6];
        for (double t = 0; t < 60; t += Dt)
        {
            commands.Enqueue(k.X * (p + lead * v) + k.Y * (v + lead * a) + k.Z * (a + lead * jerk));
            (p, v, a, jerk) = (p + Dt * v, v + Dt * a, a + Dt * jerk, jerk + Dt * (commands.Dequeue() - jerk) / lag);
            largest[(int)(t / 10)] = Math.Max(largest[(int)(t / 10)], Math.Abs(jerk));
        }

        return largest[5] / largest[2];
    }
}
