using Rccm.Formats.Certificates;
using Rccm.Formats.Onboard;
using static Rccm.Control.Tests.Fixtures;

namespace Rccm.Control.Tests;

public class GuaranteeTests
{
    private static readonly StateEstimate AtRest = new() { Attitude = Quat.Identity };

    [Theory]
    [InlineData("flight")]
    [InlineData("flat")]
    public void The_energy_is_that_of_the_present_state_and_never_below_it(string name)
    {
        var random = new Random(8);
        OnboardCertificate certificate = Named(name);
        var controller = new QuadrotorController(certificate, new ControllerSettings { Lead = 0.1 });
        CertifiedLaw exact = certificate.CreateLaw();
        for (int i = 0; i < 500; i++)
        {
            controller.Reset(random.Between(9, 11));
            var estimate = new StateEstimate
            {
                PositionNed = random.Vector(0.15),
                VelocityNed = random.Vector(0.3),
                Attitude = Quat.FromRotationVector(random.Vector(0.15)),
                RatesFrd = random.Vector(1),
            };

            ControlOutput output = controller.Step(estimate, default, Dt);

            Assert.InRange(output.Energy / exact.Control(controller.State, controller.Nominal, Dt, out _).Energy, 1 - 1e-6, 1.1);
        }
    }

    [Theory]
    [InlineData("flight")]
    [InlineData("flat")]
    public void A_vehicle_outside_the_tube_is_not_certified_though_the_lead_sees_it_back_inside(string name)
    {
        // With this lead the predicted position is on the reference.
        var controller = new QuadrotorController(Named(name), new ControllerSettings { Lead = 1 });
        var error = new Vec3(1.01 * controller.PositionTube, 0, 0);

        ControlOutput output = controller.Step(AtRest with { PositionNed = error, VelocityNed = -error }, default, Dt);

        Assert.True(output.Faults.HasFlag(GuaranteeFaults.OutsideTube));
    }

    [Theory]
    [InlineData("flight")]
    [InlineData("flat")]
    public void In_a_rising_wind_the_guarantee_is_withdrawn_no_later_than_the_tube_is_left(string name)
    {
        var flight = new TestFlight(Named(name), new ControllerSettings { Lead = 0.06 })
        {
            RateLag = 0.06,
            Wind = t => new Vec3(0.3 * t, 0.2 * t, 0),
        };

        List<TestFlight.Sample> samples = flight.Fly(8);

        Assert.All(samples.Take(600), sample => Assert.True(sample.Output.IsCertified));
        Assert.Contains(samples, sample => sample.Error > flight.Controller.PositionTube);
        Assert.DoesNotContain(samples, sample => sample.Error > flight.Controller.PositionTube && sample.Output.IsCertified);
    }

    [Fact]
    public void A_reference_inside_the_envelope_whose_tubes_are_not_is_not_certified()
    {
        double pitch = 0.95 * Polynomial.Envelope.Theta.High;
        var controller = new QuadrotorController(Polynomial, new ControllerSettings());
        controller.Reset(Polynomial.Gravity / Math.Cos(pitch));
        var reference = new ReferencePoint { AccelerationNed = new Vec3(-Polynomial.Gravity * Math.Tan(pitch), 0, 0) };

        ControlOutput output = controller.Step(AtRest with { Attitude = Quat.FromRollPitchYaw(0, pitch, 0) }, reference, Dt);

        Assert.Equal(GuaranteeFaults.ReferenceOutsideEnvelope, output.Faults);
    }

    [Theory]
    [InlineData("flight")]
    [InlineData("flat")]
    public void An_input_outside_the_envelope_is_reported(string name)
    {
        var controller = new QuadrotorController(Named(name), new ControllerSettings { Lead = 0.1 });

        ControlOutput output = controller.Step(AtRest with { RatesFrd = new Vec3(6, 0, 0) }, default, Dt);

        Assert.True(output.Faults.HasFlag(GuaranteeFaults.InputOutsideEnvelope));
        Assert.False(output.Faults.HasFlag(GuaranteeFaults.OutsideTube));
    }

    [Fact]
    public void Thrust_at_its_limit_is_not_certified_and_does_not_wind_up()
    {
        var controller = new QuadrotorController(Polynomial, new ControllerSettings { MaxThrust = 10 });
        StateEstimate below = AtRest with { PositionNed = new Vec3(0, 0, 0.05) };
        ControlOutput[] low = [.. Enumerable.Range(0, 500).Select(_ => controller.Step(below, default, Dt))];

        ControlOutput released = controller.Step(AtRest, default, Dt);

        Assert.Equal((10, GuaranteeFaults.Saturated), (low[^1].Thrust, low[^1].Faults));
        Assert.True(released.Thrust < 10);
    }

    [Fact]
    public void An_edited_certificate_and_a_law_without_one_are_never_certified()
    {
        Certificate original = CertificateFile.Load("flight");
        var edited = new QuadrotorController(
            OnboardCertificates.From(original with { Mu = 2 * original.Mu }), new ControllerSettings());
        var baseline = new QuadrotorController(Polynomial, new ControllerSettings(), new OpenLoop());

        Assert.True(new QuadrotorController(Polynomial, new ControllerSettings()).Step(AtRest, default, Dt).IsCertified);
        Assert.Equal(GuaranteeFaults.Unproved, edited.Step(AtRest, default, Dt).Faults);
        Assert.Equal(GuaranteeFaults.Unproved, baseline.Step(AtRest, default, Dt).Faults);
    }

    [Theory]
    [InlineData("flight")]
    [InlineData("flat")]
    public void No_input_makes_a_command_that_is_not_finite_or_harms_later_ticks(string name)
    {
        double[] odd = [double.NaN, double.PositiveInfinity, double.NegativeInfinity, 1e300, -1e150, 5e7, -1e4, 1e-320, 0];
        var random = new Random(9);
        double Any() => random.Next(25) == 0 ? odd[random.Next(odd.Length)] : random.Between(-1, 1);
        Vec3 Vector() => new(Any(), Any(), Any());
        var settings = new ControllerSettings { Lead = 0.06, ThrustLag = 0.04, Drag = new DragModel(0.3, 0.1, 0.02) };
        var flight = new TestFlight(Named(name), settings) { RateLag = 0.06, ThrustLag = 0.04, Plan = _ => default };
        flight.Controller.ObserversRunning = true;

        for (int i = 0; i < 20_000; i++)
        {
            var estimate = new StateEstimate
            {
                PositionNed = Vector(),
                VelocityNed = Vector(),
                RatesFrd = Vector(),
                Attitude = new Quat(Any(), Any(), Any(), Any()),
            };
            var reference = new ReferencePoint
            {
                PositionNed = Vector(),
                VelocityNed = Vector(),
                AccelerationNed = 12 * Vector(),
                JerkNed = Vector(),
                SnapNed = Vector(),
                Yaw = Any(),
            };

            ControlOutput output = flight.Controller.Step(estimate, reference, Dt * (1 + Any()));

            Assert.InRange(output.Thrust, settings.MinThrust, settings.MaxThrust);
            Assert.InRange(output.RatesFrd.Length, 0, settings.MaxTiltRate + settings.MaxYawRate);
            Assert.True(double.IsFinite(output.Energy));
        }

        flight.Controller.Step(AtRest with { PositionNed = new Vec3(double.NaN, 0, 0) }, default, Dt);
        Assert.True(flight.Fly(10)[^1].Output.IsCertified);
    }

    [Fact]
    public void An_output_that_no_controller_made_is_not_certified() => Assert.False(default(ControlOutput).IsCertified);

    [Fact]
    public void A_setting_out_of_range_is_refused_by_name()
    {
        var error = Assert.Throws<ArgumentException>(
            () => new QuadrotorController(Polynomial, new ControllerSettings { Lead = 70 }));

        Assert.Equal("Lead must be from 0 to 1, not 70.", error.Message);
    }

    private sealed class OpenLoop : QuadrotorLaw
    {
        public override LawResult Control(in ModelState state, in NominalPoint nominal, double dt, out Vec3 input)
        {
            input = nominal.Input;
            return LawResult.Uncertified;
        }
    }
}
