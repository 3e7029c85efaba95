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
        TestFlight before = Observed(new Vec3(0, 0, 0.7), bound: 0.01), during = Observed(new Vec3(0, 0, 0.7), bound: 0.01);
        before.Controller.Loop.Trimming = true;
        before.Plan = during.Plan = _ => default;

        before.Fly(6);
        during.Fly(6);

        Assert.InRange(before.Controller.Loop.Readings.ThrustGain, 9.8 / 10.5, 0.94);
        Assert.InRange(during.Controller.Loop.Readings.ThrustGain, 1 - (6 * ThrustEstimate.Slew), 0.99);
    }

    [Theory]
    [InlineData(0.95, 1)]
    [InlineData(-0.95, 1)]
    [InlineData(2, (1 + (1 / 9.81)) * 9.81 / 11.81)]
    public void Only_so_much_of_a_steady_draught_is_learnt_as_thrust_as_the_conditions_rule_out(double down, double gain)
    {
        TestFlight flight = Observed(new Vec3(0, 0, down));
        (flight.Controller.Loop.Trimming, flight.Plan) = (true, _ => default);
        flight.Fly(10);
        flight.Controller.Loop.Trimming = false;

        flight.Fly(30);

        Assert.Equal(gain, flight.Controller.Loop.Readings.ThrustGain, 0.002);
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

    private static TestFlight Observed(Vec3 wind, double bound = 1)
    {
        var settings = new ControllerSettings
        {
            Lead = 0.06,
            ThrustLag = 0.04,
            Drag = new DragModel(0.3, 0.1, 0),
            DisturbanceBound = bound,
        };
        return new TestFlight(Polynomial, settings)
        {
            RateLag = 0.06,
            ThrustLag = 0.04,
            Drag = (0.3, 0.1, 0),
            Wind = _ => wind,
        };
    }
}
