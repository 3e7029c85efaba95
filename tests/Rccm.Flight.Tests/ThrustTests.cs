using Rccm.Formats.Vehicles;
using Rccm.Trials;
using Rccm.Trials.Campaigns;

namespace Rccm.Flight.Tests;

public class ThrustTests
{
    public static MatrixTheoryData<string, double> HoverErrors => new(["px4", "ardupilot"], [0.7, 1.3]);

    public static MatrixTheoryData<string, double> MassErrors => new(["px4", "ardupilot"], [0.9, 1.1]);

    [Theory]
    [MemberData(nameof(HoverErrors))]
    public void A_hover_setting_that_is_30_percent_wrong_is_corrected_during_take_off(string autopilot, double factor)
    {
        Vehicle real =
            BuiltInVehicles.Quad500, told = real with { Thrust = real.Thrust with { Hover = factor * real.Thrust.Hover } };
        Scenario scenario = TestFlight.On(autopilot, vehicle: told).Really(_ => real).Told(each => each.FlyUncertified = true);
        TestFlight flight = new TestFlight(scenario).Until(FlightPhase.Track);

        Assert.InRange(flight.Ticks.Max(tick => tick.Truth.Height), 1.4, 1.5 + 0.2);
        Assert.Equal(real.Thrust.Hover, flight.Status.HoverThrottle, 0.01);
    }

    [Theory]
    [MemberData(nameof(MassErrors))]
    public void A_wrong_mass_and_a_sagging_battery_stay_in_the_tube(string autopilot, double factor)
    {
        // This pack loses about 6% of its thrust over the plan: a flight of ten minutes in one.
        TestFlight flight = new TestFlight(TestFlight.On(autopilot, Plans.Build(20, 20, 6, 1.5, 1)).Really(vehicle =>
            Variation.WithMassScaled(
                vehicle, factor) with
            { Battery = vehicle.Battery! with { CapacityAh = 0.5 } })).Until(FlightPhase.Hold);

        Assert.InRange(flight.LargestError, 0, flight.Status.Tube);
        Assert.InRange(flight.CertifiedShare, 0.95, 1);
        Assert.True(flight.Status.HoverThrottle > 1.03 * flight.Tracking.First().Status.HoverThrottle);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void Sixty_seconds_on_the_ground_leave_the_hover_estimate_unchanged(string autopilot)
    {
        TestFlight flight = new TestFlight(TestFlight.On(autopilot).Told(settings => settings.Arm = false)).For(30);
        flight.Autopilot.PilotTakesOff(height: 0);
        flight.For(30);

        Assert.Equal(FlightPhase.Ready, flight.Status.Phase);
        Assert.All(flight.Ticks, tick => Assert.Equal(BuiltInVehicles.Quad500.Thrust.Hover, tick.Status.HoverThrottle, 1e-12));
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_vehicle_too_heavy_to_lift_is_given_up_and_teaches_the_estimate_nothing(string autopilot)
    {
        Scenario scenario =
            TestFlight.On(autopilot).Really(vehicle => vehicle with { Thrust = vehicle.Thrust with { Hover = 0.95 } });
        var flight = TestFlight.Fly(scenario.WithParameter(autopilot == "px4" ? "MPC_THR_HOVER" : "MOT_THST_HOVER", 0.5));

        Assert.Equal((FlightOutcome.Aborted, Faults.NoLiftOff), (flight.Status.Outcome, flight.Status.Faults));
        Assert.Equal(BuiltInVehicles.Quad500.Thrust.Hover, flight.Status.HoverThrottle, 1e-12);
        Assert.False(flight.Autopilot.Armed);
    }

    [Theory]
    [InlineData(0, 0.75)]
    [InlineData(1, 0.612372)]
    [InlineData(0.5, 0.672604)]
    public void The_thrust_curve_gives_the_throttle_for_one_and_a_half_g(double expo, double throttle)
    {
        var model = new ThrustModel(new VehicleProfile { HoverThrottle = 0.5, ThrustExpo = expo }, gravity: 10);

        Assert.Equal(throttle, model.ThrottleFor(15), 1e-6);
        Assert.Equal(0, model.ThrottleFor(-1));
    }

    [Fact]
    public void A_falling_voltage_raises_the_throttle_and_a_failing_sensor_does_not()
    {
        var model = new ThrustModel(new VehicleProfile { HoverThrottle = 0.4 }, gravity: 10);
        double[] readings = [16, double.NaN, 0, 3, 90, .. Enumerable.Repeat(14.4, 300), 2];
        foreach ((int i, double volts) in readings.Index())
        {
            model.FollowVoltage(volts, 0.1 * i);
        }

        Assert.Equal(0.4 / 0.81, model.ThrottleFor(10), 1e-4);
    }
}
