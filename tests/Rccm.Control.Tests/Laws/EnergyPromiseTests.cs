using Rccm.Formats.Certificates;

namespace Rccm.Control.Tests;

/// <summary>Each law, with dE/dt measured by moving both ends of the geodesic along the dynamics.</summary>
public class EnergyPromiseTests
{
    private const double H = 1e-4;

    [Theory]
    [InlineData("flight", false)]
    [InlineData("quadrotor-scheduled", false)]
    [InlineData("quadrotor-scheduled", true)]
    [InlineData("flat", false)]
    public void The_energy_falls_as_promised_under_the_worst_disturbance(string name, bool minNorm)
    {
        OnboardCertificate certificate = Fixtures.Named(name);
        QuadrotorLaw law = minNorm ? certificate.CreateMinNormLaw() : certificate.CreateLaw();
        var random = new Random(5);
        int judged = 0, active = 0;
        for (int i = 0; i < 300; i++)
        {
            NominalPoint nominal = NominalPoint.From(
                Figure.At(random.Between(0, 20)), certificate.Gravity, DragModel.None, random.Vector(0.5), default);
            // The default law is the stiffer, and would ask for rates outside its envelope.
            double size = name == "flight" ? 0.07 : 0.1;
            Vec3 angles = random.Vector(size);
            var state = new ModelState(
                nominal.State.PositionNed + random.Vector(size),
                nominal.State.VelocityNed + random.Vector(2 * size),
                nominal.State.Attitude + new Vec3(10 * angles.X, angles.Y, angles.Z));
            LawResult result = law.Control(state, nominal, 0, out Vec3 input);

            // The worst push is ∂E/∂v over 2μ.
            double Nudged(Vec3 by) => law.Control(state with { VelocityNed = state.VelocityNed + by }, nominal, 0, out _).Energy;
            double Slope(Vec3 axis) => (Nudged(H * axis) - Nudged(-H * axis)) / (2 * H);
            Vec3 push = new Vec3(Slope(new(1, 0, 0)), Slope(new(0, 1, 0)), Slope(new(0, 0, 1))) / (2 * certificate.Mu);

            double Energy(double h) => law.Control(
                Moved(state, input, nominal.DisturbanceNed + push, certificate.Gravity, h),
                nominal with { State = Moved(nominal.State, nominal.Input, nominal.DisturbanceNed, certificate.Gravity, h) },
                0,
                out _).Energy;

            double promised = (certificate.Mu * push.LengthSquared) - (certificate.Lambda * result.Energy);
            double excess = (((Energy(H) - Energy(-H)) / (2 * H)) - promised) / (certificate.Lambda * result.Energy);
            if (result.Faults == GuaranteeFaults.None)
            {
                // The min-norm law does no more than it must: either nothing, or just enough.
                bool acted = minNorm && (input - nominal.Input).Length > 0;
                Assert.InRange(excess, acted ? -0.01 : double.NegativeInfinity, 0.01);
                (judged, active) = (judged + 1, active + (acted ? 1 : 0));
            }
        }

        Assert.InRange(judged, 200, 300);
        Assert.InRange(active, minNorm ? 20 : 0, judged);
    }

    [Fact]
    public void A_CCM_without_Y_brings_the_planar_VTOL_back_at_its_rate()
    {
        (Certificate certificate, MetricData metric) = Fixtures.Pvtol("ccm");
        var plant = new Pvtol();
        var law = new MinNormLaw(metric, plant, certificate.Lambda, mu: 0);
        double[] x =
            [0.5, -0.3, 0.1, 0.2, -0.1, 0], hover = [Pvtol.Weight / 2, Pvtol.Weight / 2], u = new double[2], rate = new double[6];
        const double Step = 0.001, Seconds = 3;

        double first = law.Control(x, new double[6], hover, [0], u).Energy, last = first;
        for (double t = 0; t < Seconds; t += Step)
        {
            plant.Evaluate(x, u, [0], rate);
            x = [.. x.Zip(rate, (value, slope) => value + (Step * slope))];
            last = law.Control(x, new double[6], hover, [0], u).Energy;
        }

        Assert.Empty(metric.Y);
        Assert.InRange(last / first, 0, 1.05 * Math.Exp(-2 * certificate.Lambda * Seconds));
    }

    private static ModelState Moved(ModelState x, Vec3 input, Vec3 disturbance, double gravity, double h) => new(
        x.PositionNed.Plus(h, x.VelocityNed),
        x.VelocityNed.Plus(h, new Vec3(0, 0, gravity) - x.ThrustNed + disturbance),
        x.Attitude.Plus(h, input));

    /// <summary>The paper's planar VTOL, with x = (p_x, p_z, φ, v_x, v_z, φ̇).</summary>
    private sealed class Pvtol : IPlantDynamics
    {
        public const double Weight = Mass * Gravity;
        private const double Gravity = 9.81, Mass = 0.486, Inertia = 0.00383, Arm = 0.25;

        public int DisturbanceCount => 1;

        public void Evaluate(double[] x, double[] u, double[] w, double[] derivative)
        {
            (double sin, double cos) = Math.SinCos(x[2]);
            derivative[0] = (x[3] * cos) - (x[4] * sin);
            derivative[1] = (x[3] * sin) + (x[4] * cos);
            derivative[2] = x[5];
            derivative[3] = (x[4] * x[5]) - (Gravity * sin) + (cos * w[0]);
            derivative[4] = -(x[3] * x[5]) - (Gravity * cos) + ((u[0] + u[1]) / Mass) - (sin * w[0]);
            derivative[5] = Arm / Inertia * (u[0] - u[1]);
        }
    }
}
