using static Rccm.Control.Tests.Fixtures;

namespace Rccm.Control.Tests;

public class ObserverTests
{
    [Theory]
    [InlineData(0.3, -0.2, 0.0)]
    [InlineData(4.0, 0.0, 0.0)]
    [InlineData(-6.0, 8.0, 0.0)]
    public void Any_steady_wind_that_can_be_leant_into_is_learnt_and_leaves_no_error(double north, double east, double down)
    {
        var wind = new Vec3(north, east, down);
        TestFlight flight = Observed(wind);
        flight.Plan = _ => default;

        List<TestFlight.Sample> samples = flight.Fly(10);

        AssertNear(wind, flight.Controller.Loop.Readings.DisturbanceNed, 0.01);
        Assert.InRange(samples[^1].Error, 0, 0.003);
    }

    [Fact]
    public void A_heavier_vehicle_is_learnt_quickly_before_the_plan_and_slowly_on_it()
    {
        TestFlight before = Observed(new Vec3(0, 0, 0.8)), during = Observed(new Vec3(0, 0, 0.8));
        before.Controller.Loop.Trimming = true;
        before.Plan = during.Plan = _ => default;

        before.Fly(6);
        during.Fly(6);

        Assert.InRange(before.Controller.Loop.Readings.ThrustGain, 9.8 / 10.6, 0.95);
        Assert.InRange(during.Controller.Loop.Readings.ThrustGain, 1 - (6 * ThrustEstimate.Slew), 0.99);
    }

    [Fact]
    public void An_offset_in_the_reported_velocity_is_learnt_and_leaves_no_error()
    {
        var offset = new Vec3(0.4, -0.3, 0.1);
        TestFlight observed = Observed(default), blind = Observed(default);
        observed.Estimator = blind.Estimator = truth => truth with { VelocityNed = truth.VelocityNed + offset };
        blind.Controller.ObserversRunning = false;

        Assert.InRange(observed.Fly(12)[^1].Error, 0, 0.005);
        Assert.InRange(blind.Fly(12)[^1].Error, 0.2, 1);
        AssertNear(-offset, observed.Controller.Loop.Readings.OffsetNed, 0.005);
        AssertNear(Vec3.Zero, blind.Controller.Loop.Readings.OffsetNed, 0);
    }

    [Fact]
    public void A_jump_of_the_estimate_that_is_announced_is_not_taken_for_motion()
    {
        var jump = new Vec3(2, 0, 0);
        TestFlight flight = Observed(default);
        flight.Fly(1);

        flight.Estimator = truth => truth with { PositionNed = truth.PositionNed + jump };
        flight.Controller.Loop.SkipJump();
        flight.Fly(0.5);

        AssertNear(Vec3.Zero, flight.Controller.Loop.Readings.OffsetNed, 1e-3);
    }

    [Fact]
    public void The_distance_flown_during_a_stall_is_not_taken_for_an_offset()
    {
        var controller = new QuadrotorController(Polynomial, new ControllerSettings()) { ObserversRunning = true };
        var cruising = new StateEstimate { VelocityNed = new Vec3(5, 0, 0), Attitude = Quat.Identity };
        controller.Step(cruising, default, Dt);

        controller.Step(cruising with { PositionNed = new Vec3(2.5, 0, 0) }, default, 0.5);

        AssertNear(Vec3.Zero, controller.Loop.Readings.OffsetNed, 0);
    }

    private static TestFlight Observed(Vec3 wind)
    {
        var settings = new ControllerSettings { Lead = 0.06, ThrustLag = 0.04, Drag = new DragModel(0.3, 0.1, 0) };
        return new TestFlight(Polynomial, settings)
        {
            RateLag = 0.06,
            ThrustLag = 0.04,
            Drag = (0.3, 0.1, 0),
            Wind = _ => wind,
        };
    }
}
