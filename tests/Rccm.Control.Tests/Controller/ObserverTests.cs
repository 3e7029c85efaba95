using static Rccm.Control.Tests.Fixtures;

namespace Rccm.Control.Tests;

public class ObserverTests
{
    [Fact]
    public void A_steady_wind_is_learnt_and_leaves_no_error()
    {
        var wind = new Vec3(0.3, -0.2, 0.25);
        TestFlight flight = Observed(wind);

        List<TestFlight.Sample> samples = flight.Fly(10);

        AssertNear(wind, flight.Controller.DisturbanceEstimateNed, 0.01);
        Assert.InRange(samples[^1].Error, 0, 0.003);
    }

    [Fact]
    public void The_estimate_never_takes_more_than_the_room_that_plans_keep_for_it()
    {
        TestFlight flight = Observed(default);
        flight.Wind = t => new Vec3(t < 3 ? 3 : -3, Math.Sin(5 * t), 0);
        Vec3 last = default;
        double largest = 0;
        for (int tick = 0; tick < 1500; tick++)
        {
            flight.Fly(Dt);
            Vec3 estimate = flight.Controller.DisturbanceEstimateNed;
            Assert.InRange((estimate - last).Length / Dt, 0, ControllerSettings.DefaultEstimateRateLimit + 1e-9);
            (last, largest) = (estimate, Math.Max(largest, estimate.Length));
        }

        Assert.Equal(ControllerSettings.DefaultEstimateLimit, largest, 1e-9);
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
        AssertNear(-offset, observed.Controller.VelocityOffsetNed, 0.005);
        AssertNear(Vec3.Zero, blind.Controller.VelocityOffsetNed, 0);
    }

    [Fact]
    public void A_jump_of_the_estimate_that_is_announced_is_not_taken_for_motion()
    {
        var jump = new Vec3(2, 0, 0);
        TestFlight flight = Observed(default);
        flight.Fly(1);

        flight.Estimator = truth => truth with { PositionNed = truth.PositionNed + jump };
        flight.Controller.SkipJump();
        flight.Fly(0.5);

        AssertNear(Vec3.Zero, flight.Controller.VelocityOffsetNed, 1e-3);
    }

    [Fact]
    public void The_distance_flown_during_a_stall_is_not_taken_for_an_offset()
    {
        var controller = new QuadrotorController(Polynomial, new ControllerSettings()) { ObserversRunning = true };
        var cruising = new StateEstimate { VelocityNed = new Vec3(5, 0, 0), Attitude = Quat.Identity };
        controller.Step(cruising, default, Dt);

        controller.Step(cruising with { PositionNed = new Vec3(2.5, 0, 0) }, default, 0.5);

        AssertNear(Vec3.Zero, controller.VelocityOffsetNed, 0);
    }

    private static TestFlight Observed(Vec3 wind)
    {
        var settings = new ControllerSettings { Lead = 0.06, ThrustLag = 0.04, Drag = new DragModel(0.3, 0.1, 0) };
        var flight = new TestFlight(Polynomial, settings)
        {
            RateLag = 0.06,
            ThrustLag = 0.04,
            Drag = (0.3, 0.1, 0),
            Wind = _ => wind,
        };
        flight.Controller.ObserversRunning = true;
        return flight;
    }
}
