using Rccm.Control;
using Rccm.Formats.Vehicles;
using Rccm.Mavlink;
using Rccm.Sim.Faults;
using Rccm.Trials;

namespace Rccm.Flight.Tests;

/// <summary>The flight is held to what the vehicle really has, and starts where the vehicle really stands.</summary>
public class VehicleLimitTests
{
    /// <summary>It takes off from 4 m north of the origin, and is 0.5 m up there.</summary>
    private static Trajectory FromPad(double padHeight) => new(
        [new TrajectoryPiece(2, [4], [0], [-padHeight - PlanTerms.PadHeight], [])], null,
        new PlanTerms(FlightConditions.Usual, takesOff: true, lands: true));

    [Theory]
    [InlineData("px4", 0)]
    [InlineData("ardupilot", 0.55)]
    public void A_pack_with_too_little_for_the_plan_is_refused_even_if_its_gauge_reads_full(string autopilot, double gaugeError)
    {
        Scenario scenario = TestFlight.On(autopilot, Plans.Hover(400));
        var flight = new TestFlight(scenario with { World = scenario.World with { Charge = 0.45 } });
        flight.Autopilot.Airframe.Power.GaugeError = gaugeError;

        Assert.Equal(FlightOutcome.Refused, flight.ToTheEnd().Status.Outcome);
        Assert.Matches("has 4[45]% of its charge, and the plan needs 5[89]%", Assert.Single(flight.Loop.Refusals()));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(65535, -1)]
    [InlineData(12600, 100)]
    public void No_gauge_or_another_packs_voltage_is_not_taken_for_an_empty_pack(int millivolts, int percent)
    {
        var watch = new ChargeWatch(BuiltInVehicles.Quad500.ToProfile().Pack);
        watch.On(new SysStatus { VoltageBattery = (ushort)millivolts, BatteryRemaining = (sbyte)percent }, armed: false, 0);

        Assert.Equal(1, watch.Charge);
    }

    [Fact]
    public void One_low_reading_does_not_stop_a_flight()
    {
        TestFlight flight = new TestFlight(TestFlight.On("px4")).Until(FlightPhase.Track);
        flight.Autopilot.Airframe.Power.GaugeError = -1;
        flight.For(0.5).Autopilot.Airframe.Power.GaugeError = 0;

        Assert.Equal(FlightOutcome.Completed, flight.Until(FlightPhase.Done).Status.Outcome);
    }

    [Fact]
    public void The_way_up_to_the_plan_keeps_the_limit_on_climb()
    {
        Vehicle slow = BuiltInVehicles.Quad500 with { Limits = (0.8, null, null) };
        TestFlight flight = new TestFlight(TestFlight.On("px4", Plans.Hover(1, height: 6), slow)).Until(FlightPhase.Track);

        Assert.InRange(flight.Ticks.Max(tick => -tick.Truth.VelocityNed.Z), 0.6, 1.2);
    }

    [Fact]
    public void From_the_vehicle_it_is_the_take_off_point_that_is_put_under_it()
    {
        Scenario scenario = TestFlight.On("px4", FromPad(3)).Told(settings => settings.PlanFromVehicle = true);
        TestFlight flight = new TestFlight(scenario with { World = scenario.World with { StartNed = new(-7, 2, 0) } })
            .Until(FlightPhase.Track);

        Assert.Equal(0, (flight.Status.ReferencePositionNed - new Vec3(-7, 2, -0.5)).Length, 0.01);
    }

    [Fact]
    public void A_vehicle_that_stands_higher_than_the_take_off_point_is_refused()
    {
        Scenario scenario = TestFlight.On("px4", FromPad(-0.4));

        Assert.Contains("0.4 m below where the vehicle stands", Assert.Single(TestFlight.Fly(scenario).Loop.Refusals()));
    }

    [Fact]
    public void One_that_stands_elsewhere_is_told_so_and_climbs_before_it_crosses()
    {
        Scenario scenario = TestFlight.On("px4", FromPad(0));
        TestFlight flight =
            new TestFlight(scenario with { World = scenario.World with { StartNed = default } }).Until(FlightPhase.Enter);

        Assert.Contains("rccm: ready (off the plan's take-off point)", flight.Texts);
        Assert.InRange(flight.Ticks[^1].Truth.Height, 1.3, 2);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_freeze_of_the_state_is_not_blamed_on_the_rate_loop(string autopilot)
    {
        var flight =
            TestFlight.Fly(TestFlight.On(autopilot).Suffering(new Fault(FaultKind.StateFreeze, 2.5) { Duration = 0.12 }));

        Assert.Contains(flight.Tracking, tick => tick.Status.Doubts.HasFlag(Doubts.StateStale));
        Assert.DoesNotContain(flight.Loop.Causes(), cause => cause.Contains("oscillating"));
    }
}
