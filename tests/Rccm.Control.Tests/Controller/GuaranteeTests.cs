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
    public void A_start_off_the_reference_is_certified_only_once_it_has_died_away(string name)
    {
        var flight =
            new TestFlight(Named(name), new ControllerSettings()) { Position = new Vec3(0.03, 0, 0), Plan = _ => default };

        List<TestFlight.Sample> samples = flight.Fly(5);

        Assert.Equal(GuaranteeFaults.Settling, samples[0].Output.Faults);
        Assert.Equal(LoopProof.SettlingTime, Dt * samples.FindIndex(sample => sample.Output.IsCertified), 2 * Dt);
        Assert.True(samples[^1].Output.IsCertified);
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
    public void A_gust_beyond_the_conditions_is_named_well_before_the_tube_is_reached(string name)
    {
        var flight = new TestFlight(Named(name), new ControllerSettings { Lead = 0.06 })
        {
            RateLag = 0.06,
            Wind = t => new Vec3(t < 2 ? 0.9 : -7, 0, 0),
        };

        List<TestFlight.Sample> samples = flight.Fly(4);

        int doubted = samples.FindIndex(sample => !sample.Output.IsCertified);
        Assert.Equal(GuaranteeFaults.WindOutsideConditions, samples[doubted].Output.Faults);
        Assert.InRange(Dt * doubted, 2, 2.2);
        Assert.InRange(samples[doubted].Error, 0, flight.Controller.PositionTube / 4);
        Assert.Contains(samples, sample => sample.Error > flight.Controller.PositionTube);
    }

    [Theory]
    [InlineData(1.0, 0.0, 1.0, true)]
    [InlineData(0.0, 3.0, 0.0, false)]
    [InlineData(0.0, 0.0, 2.5, false)]
    public void A_steady_wind_beyond_the_conditions_is_cancelled_and_still_not_certified(
        double north, double east, double down, bool within)
    {
        Vec3 wind = new Vec3(north, east, down) is var push && within ? push / push.Length : push;
        var flight =
            new TestFlight(Polynomial, new ControllerSettings()) { Wind = t => Math.Min(t / 3, 1) * wind, Plan = _ => default };

        List<TestFlight.Sample> samples = flight.Fly(8);

        Assert.Equal(within, samples[(int)(5 / Dt)].Output.IsCertified);
        Assert.InRange(samples[^1].Error, 0, 0.05);
    }

    [Fact]
    public void A_rate_loop_that_is_slower_than_stated_is_named()
    {
        var flight = new TestFlight(Polynomial, new ControllerSettings { Lead = 0.02 })
        {
            RateLag = 0.15,
            Wind = t => new Vec3(Math.Sign(Math.Sin(4 * t)), 0, 0),
        };

        Assert.Equal(
            GuaranteeFaults.RateLoopOutsideConditions, flight.Fly(5).First(sample => !sample.Output.IsCertified).Output.Faults);
    }

    [Fact]
    public void A_position_that_slides_against_the_velocity_is_named()
    {
        var flight = new TestFlight(Polynomial, new ControllerSettings()) { Plan = _ => default };
        flight.Estimator = truth =>
            truth with { PositionNed = truth.PositionNed + new Vec3(0.5 * Math.Max(flight.Time - 1, 0), 0, 0) };

        Assert.Equal(
            GuaranteeFaults.EstimateOutsideConditions, flight.Fly(3).First(sample => !sample.Output.IsCertified).Output.Faults);
    }

    [Fact]
    public void A_loop_that_is_slower_than_any_that_was_proved_is_never_certified() => Assert.Equal(
        GuaranteeFaults.ReferenceOutsideEnvelope,
        new QuadrotorController(Polynomial, new ControllerSettings { Lead = 0.3 }).Step(AtRest, default, Dt).Faults);

    [Fact]
    public void A_law_that_goes_wild_is_held_to_the_leash_and_the_vehicle_to_its_tube()
    {
        var controller = new QuadrotorController(Polynomial, new ControllerSettings(), new Wild());
        var flight = new TestFlight(controller, Polynomial.Gravity);

        List<TestFlight.Sample> samples = flight.Fly(8);

        Assert.True(controller.Loop.Readings.IsLeashed);
        Assert.InRange(samples.Max(sample => sample.Error), controller.Loop.Budget.Law / 2, controller.Loop.Budget.Law + 0.002);
    }

    [Fact]
    public void On_the_model_a_reference_inside_the_envelope_whose_tubes_are_not_is_not_certified()
    {
        double pitch = 0.95 * ModelOnly.Envelope.Theta.High;
        var controller = new QuadrotorController(ModelOnly, new ControllerSettings());
        controller.Reset(ModelOnly.Gravity / Math.Cos(pitch));
        var reference = new ReferencePoint { AccelerationNed = new Vec3(-ModelOnly.Gravity * Math.Tan(pitch), 0, 0) };

        ControlOutput output = controller.Step(AtRest with { Attitude = Quat.FromRollPitchYaw(0, pitch, 0) }, reference, Dt);

        Assert.Equal(GuaranteeFaults.ReferenceOutsideEnvelope, output.Faults);
    }

    [Fact]
    public void On_the_model_an_input_outside_the_envelope_is_reported()
    {
        var controller = new QuadrotorController(ModelOnly, new ControllerSettings());

        ControlOutput output = controller.Step(AtRest with { VelocityNed = new Vec3(1.5, 0, 0) }, default, Dt);

        Assert.True(output.Faults.HasFlag(GuaranteeFaults.InputOutsideEnvelope));
    }

    [Fact]
    public void Thrust_at_its_limit_is_not_certified_and_does_not_wind_up()
    {
        var flight = new TestFlight(Polynomial, new ControllerSettings { MaxThrust = 10.3 })
        {
            Plan = _ => default,
            Wind = t => new Vec3(0, 0, t < 1.5 ? 0.9 : 0),
        };

        List<TestFlight.Sample> samples = flight.Fly(12);

        Assert.Equal(10.3, samples[300].Output.Thrust, 1e-6);
        Assert.True(samples[300].Output.Faults.HasFlag(GuaranteeFaults.Saturated));
        Assert.InRange(samples.Min(sample => sample.Truth.PositionNed.Z), -0.15, 0);
        Assert.True(samples[^1].Output.IsCertified);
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
            Assert.InRange(output.RatesFrd.Length, 0, settings.MaxTiltRate + 2);
            Assert.True(double.IsFinite(output.Energy));
        }

        flight.Controller.Step(AtRest with { PositionNed = new Vec3(double.NaN, 0, 0) }, default, Dt);

        // It has learnt nonsense, and comes back from where that throws it at a walk.
        Assert.Equal(GuaranteeFaults.None, flight.Fly(120)[^1].Output.Faults);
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

    private sealed class Wild : QuadrotorLaw
    {
        public override LawResult Control(in ModelState state, in NominalPoint nominal, double dt, out Vec3 input)
        {
            input = new Vec3(0, 0, 50);
            return new LawResult(0, GuaranteeFaults.None, 1);
        }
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
