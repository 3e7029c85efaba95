using Rccm.Control;
using Rccm.Formats.Vehicles;
using Rccm.Trials;
using Rccm.Trials.Campaigns;

namespace Rccm.Flight.Tests;

public class ThrustTests
{
    public static MatrixTheoryData<string, double, bool> HoverErrors => new(["px4", "ardupilot"], [0.7, 1.3], [false, true]);

    public static MatrixTheoryData<string, double> MassErrors => new(["px4", "ardupilot"], [0.9, 1.1]);

    /// <summary>Where a draught is legal, as much of the error as could be one is left to the wind observer.</summary>
    [Theory]
    [MemberData(nameof(HoverErrors))]
    public void A_hover_setting_that_is_30_percent_wrong_is_corrected_during_take_off(string autopilot, double factor, bool calm)
    {
        Vehicle real =
            BuiltInVehicles.Quad500, told = real with { Thrust = real.Thrust with { Hover = factor * real.Thrust.Hover } };
        Scenario scenario = TestFlight.On(autopilot, vehicle: told).Really(_ => real).Told(each => each.FlyUncertified = true);
        scenario = calm ? scenario.Within(new(disturbanceBound: 0.02)) : scenario;
        TestFlight flight = new TestFlight(scenario).Until(FlightPhase.Track);
        double draught = calm ? 0 : Math.Sign(factor - 1) * scenario.Conditions.DisturbanceBound / scenario.Onboard.Gravity;

        Assert.InRange(flight.Ticks.Max(tick => tick.Truth.Height), 1.4, 1.5 + 0.2);
        Assert.Equal(
            real.Thrust.Command(real.Thrust.Share(real.Thrust.Hover) / (1 - draught)), flight.Status.HoverThrottle, 0.01);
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
    [InlineData(-1, 1.125)]
    [InlineData(-0.5, 0.875160)]
    public void The_thrust_curve_gives_the_throttle_for_one_and_a_half_g(double expo, double throttle)
    {
        var model = new ThrustModel(new VehicleProfile { HoverThrottle = 0.5, ThrustExpo = expo }, gravity: 10);

        Assert.Equal(throttle, model.ThrottleFor(15), 1e-6);
        Assert.Equal(0, model.ThrottleFor(-1));
    }

    [Theory]
    [InlineData(1, 0.6)]
    [InlineData(1, 1)]
    [InlineData(1, 1.8)]
    [InlineData(0.3, 1)]
    [InlineData(0.3, 1.5)]
    public void The_throttle_allows_for_the_packs_sag_and_its_charge(double charge, double load)
    {
        Battery pack = new(FullVoltage: 16.8, EmptyVoltage: 14, CapacityAh: 5, Resistance: 0.06, HoverCurrent: 17);
        Vehicle vehicle = BuiltInVehicles.Quad500 with { Battery = pack, Thrust = new(Hover: 0.4, Expo: 0.3) };
        var model = new ThrustModel(vehicle.ToProfile(), gravity: 10);
        model.FollowCharge(charge, dt: 1e6);

        double throttle = model.ThrottleFor(10 * load);

        // Thrust goes with the square of the loaded voltage, and current with thrust to the power 3/2.
        double volts = 14 + (charge * 2.8) - (0.06 * 17 * Math.Pow(load, 1.5));
        double share = vehicle.Thrust.Share(throttle) * Math.Pow(volts / pack.ReferenceVoltage, 2);
        Assert.Equal(load, share * vehicle.Thrust.ThrustToWeight, 1e-9);
        Assert.Equal(10 * load, model.ThrustOf(throttle), 1e-6);
    }

    [Fact]
    public void A_step_of_the_gauge_moves_the_throttle_slowly_and_a_voltage_sensor_takes_over_from_it()
    {
        var model = new ThrustModel(BuiltInVehicles.Quad500.ToProfile(), gravity: 10);
        double full = model.ThrottleFor(10);

        model.FollowCharge(0.3, dt: 1);
        double later = model.ThrottleFor(10);
        Assert.InRange(1 - (model.ThrustOf(full) / 10), ThrustEstimate.Slew / 2, ThrustEstimate.Slew);

        model.FollowVoltage(16, now: 0);
        model.FollowCharge(0.3, dt: 100);
        Assert.Equal(later, model.ThrottleFor(10));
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
