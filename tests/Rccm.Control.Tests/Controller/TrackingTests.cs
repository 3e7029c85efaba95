using static Rccm.Control.Tests.Fixtures;

namespace Rccm.Control.Tests;

public class TrackingTests
{
    private static Vec3 TurningWind(double t) => 0.95 * new Vec3(Math.Cos(t) * 0.8, Math.Sin(t) * 0.8, 0.6);

    [Theory]
    [InlineData("flight")]
    [InlineData("flat")]
    public void In_wind_every_tick_is_certified_and_inside_the_tube(string name)
    {
        var flight = new TestFlight(Named(name), new ControllerSettings()) { Wind = TurningWind };

        List<TestFlight.Sample> samples = flight.Fly(10);

        Assert.All(samples, sample => Assert.Equal(GuaranteeFaults.None, sample.Output.Faults));
        Assert.InRange(samples.Max(sample => sample.Error), 0.1 * flight.Controller.PositionTube, flight.Controller.PositionTube);
    }

    [Theory]
    [InlineData(1.0, 0)]
    [InlineData(Math.PI, 0)]
    [InlineData(-Math.PI, 0)]
    [InlineData(3.0, 0.5)]
    [InlineData(-3.0, -0.5)]
    public void Tracking_is_the_same_at_any_heading(double heading, double yawRate)
    {
        static List<TestFlight.Sample> Fly(double heading, double yawRate) =>
            new TestFlight(Polynomial, new ControllerSettings { Lead = 0.06 })
            {
                RateLag = 0.06,
                Wind = TurningWind,
                Attitude = Quat.FromRollPitchYaw(0, 0, heading),
                Plan = t => Figure.At(t, 1, heading, yawRate),
            }.Fly(4);

        List<TestFlight.Sample> north = Fly(0, 0), turned = Fly(heading, yawRate);

        Assert.All(north.Zip(turned), pair => AssertNear(pair.First.Truth.PositionNed, pair.Second.Truth.PositionNed, 1e-3));
        Assert.Equal(0, PortableMath.WrapPi(turned[^1].Truth.Attitude.Heading - heading - (4 * yawRate)), 0.03);
    }

    [Fact]
    public void The_heading_turns_the_short_way_across_south()
    {
        var flight = new TestFlight(Polynomial, new ControllerSettings())
        {
            Attitude = Quat.FromRollPitchYaw(0, 0, 3),
            Plan = _ => ReferencePoint.Hold(Vec3.Zero, -3),
        };

        Assert.All(flight.Fly(3), sample => Assert.InRange(sample.Output.RatesFrd.Z, 0, 0.6));
        Assert.Equal(-3, flight.Attitude.Heading, 0.002);
    }

    [Fact]
    public void A_quaternion_and_its_negative_give_the_same_commands()
    {
        static ControlOutput[] Fly(Func<double> sign) =>
        [
            .. new TestFlight(Polynomial, new ControllerSettings { Lead = 0.05 })
            {
                Wind = TurningWind,
                RateLag = 0.05,
                Estimator = x => x with { Attitude = x.Attitude.Times(new Quat(sign(), 0, 0, 0)) },
            }.Fly(2).Select(sample => sample.Output),
        ];

        var random = new Random(6);

        Assert.Equal(Fly(() => 1), Fly(() => random.Next(2) == 0 ? 1 : -1));
    }

    [Theory]
    [InlineData("flight")]
    [InlineData("flat")]
    public void The_lead_cancels_first_order_lags(string name)
    {
        double Error(ControllerSettings settings) =>
            new TestFlight(Named(name), settings) { RateLag = 0.08, ThrustLag = 0.04, Plan = t => Figure.At(t, 2) }
                .Fly(8).Max(sample => sample.Error);

        double without = Error(new ControllerSettings()), with = Error(new ControllerSettings { Lead = 0.08, ThrustLag = 0.04 });

        Assert.InRange(with, 0, 0.002);
        Assert.InRange(with, 0, without / 5);
    }

    [Fact]
    public void Drag_is_fed_forward()
    {
        static double Error(DragModel model) =>
            new TestFlight(Polynomial, new ControllerSettings { Drag = model }) { Drag = (0.8, 0.2, 0.05) }
                .Fly(8).Max(sample => sample.Error);

        Assert.InRange(Error(new DragModel(0.8, 0.2, 0.05)), 0, 0.002);
        Assert.InRange(Error(DragModel.None), 0.05, 1);
    }

    [Theory]
    [InlineData("flight")]
    [InlineData("flat")]
    public void From_far_away_and_steeply_tilted_the_vehicle_comes_back_without_turning_over(string name)
    {
        var random = new Random(7);
        for (int run = 0; run < 8; run++)
        {
            var flight = new TestFlight(Named(name), new ControllerSettings { Lead = 0.06 })
            {
                RateLag = 0.06,
                Position = random.Vector(6),
                Velocity = random.Vector(4),
                Attitude = Quat.FromRollPitchYaw(random.Between(-1, 1), random.Between(-0.8, 0.8), random.Between(-3, 3)),
                Plan = _ => ReferencePoint.Hold(Vec3.Zero, 0),
            };

            List<TestFlight.Sample> samples = flight.Fly(14);

            Assert.InRange(samples.Max(sample => sample.Truth.Attitude.Tilt), 0, 80 * PortableMath.RadiansPerDegree);
            Assert.False(samples[0].Output.IsCertified);
            Assert.True(samples[^1].Output.IsCertified);
            Assert.InRange(samples[^1].Error, 0, 0.01);
        }
    }

    [Theory]
    [InlineData("flight")]
    [InlineData("flat")]
    public void A_step_allocates_nothing(string name)
    {
        var controller = new QuadrotorController(Named(name), new ControllerSettings { Lead = 0.05 }) { ObserversRunning = true };
        var estimate = new StateEstimate { PositionNed = new Vec3(0.1, 0, 0), Attitude = Quat.FromRollPitchYaw(0.1, 0.2, 1) };
        controller.Step(estimate, Figure.At(0), Dt);

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int tick = 0; tick < 500; tick++)
        {
            controller.Step(estimate, Figure.At(tick * Dt), Dt);
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }
}
