using Rccm.Control;
using Rccm.Formats.Certificates;
using Rccm.Formats.Plans;
using Rccm.Formats.Vehicles;
using Rccm.Mavlink;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Links;
using Rccm.Trials;
using static Rccm.Flight.FlightPhase;

namespace Rccm.Flight.Tests;

public class MissionTests
{
    [Theory]
    [InlineData("ideal", "flight")]
    [InlineData("px4", "flight")]
    [InlineData("ardupilot", "flight")]
    [InlineData("px4", "flat")]
    public void A_mission_goes_from_arming_to_disarming_certified_all_along_the_plan(string autopilot, string certificate)
    {
        var flight = TestFlight.Fly(TestFlight.On(autopilot, certificate: CertificateFile.Load(certificate)));

        Assert.Equal([Wait, Ready, Arm, Spool, TakeOff, Enter, Track, Hold, Land, Done], flight.Phases);
        Assert.Equal(FlightOutcome.Completed, flight.Status.Outcome);
        Assert.False(flight.Autopilot.Armed || flight.Autopilot.Airframe.Crashed);
        Assert.InRange(flight.LargestError, 0.002, 0.2);
        Assert.Equal(1, flight.CertifiedShare);
        Assert.Equal(0, flight.ParameterWrites);
        Assert.All(flight.Ticks.Where(tick => tick.Status.Certified), tick => Assert.True(tick.Status.Phase is Track or Hold));
    }

    [Fact]
    public void The_papers_plan_is_flown_within_its_published_tube_but_only_on_request()
    {
        Trajectory plan = PlanFile.Load(Needs.Shared("reference/quadrotor-rccm-p-plan-nwu.csv"));
        Scenario scenario = TestFlight.On("ideal", plan, BuiltInVehicles.Paper);

        Assert.Equal(FlightOutcome.Refused, TestFlight.Fly(scenario).Status.Outcome);
        var flight = TestFlight.Fly(scenario.Told(settings => settings.FlyUncertified = true));
        Assert.InRange(flight.LargestError, 0.002, 0.32);
        Assert.Contains(flight.Tracking, tick => tick.Status.Doubts.HasFlag(Doubts.OutsideEnvelope));
    }

    [Theory]
    [InlineData("px4", 90, false)]
    [InlineData("px4", 180, true)]
    [InlineData("ardupilot", -179.9, true)]
    [InlineData("ardupilot", 37, false)]
    public void Tracking_is_the_same_at_any_heading_and_for_either_sign_of_the_quaternion(
        string autopilot, double degrees, bool negated)
    {
        Scenario north = TestFlight.On(autopilot);
        Scenario turned = north with
        {
            World = north.World with { StartHeading = double.DegreesToRadians(degrees) },
            Autopilot = north.Autopilot with { NegatedQuaternion = negated },
        };

        AssertFlownAlike(north, turned, within: 0.003);
    }

    [Fact]
    public void Both_velocity_frames_of_odometry_fly_alike()
    {
        Scenario world = TestFlight.On("px4");
        world = world with { World = world.World with { StartHeading = 2 } };

        AssertFlownAlike(world, world with { Autopilot = world.Autopilot with { BodyFrameVelocity = true } }, within: 1e-4);
    }

    [Fact]
    public void A_plan_that_turns_through_south_is_followed_the_short_way()
    {
        Scenario scenario = TestFlight.On("px4", Plans.Build(5.5, 6, 1.5, 1.5, 1, yaw: [2.5, 0.25]));
        TestFlight flight = new TestFlight(scenario with { World = scenario.World with { StartHeading = -2.8 } }).Until(Land);

        Assert.InRange(flight.LargestError, 0, 0.15);
        Assert.All(flight.Ticks, tick => Assert.True(Math.Abs(tick.Truth.Attitude.Heading) > 2.2));
        Assert.Equal(2.5 + (0.25 * 5.5) - Math.Tau, flight.Ticks[^1].Truth.Attitude.Heading, 0.1);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_late_and_lossy_link_within_the_margin_still_tracks(string autopilot)
    {
        var link = new LinkQuality { Delay = 0.015, Jitter = 0.003, Loss = 0.03, Reordering = 0.02, Corruption = 0.001 };
        var flight = TestFlight.Fly(TestFlight.On(autopilot, vehicle: TestFlight.FarFromItsAutopilot) with { Link = link });

        Assert.Equal(FlightOutcome.Completed, flight.Status.Outcome);
        Assert.InRange(flight.LargestError, 0, 0.15);
        Assert.InRange(flight.CertifiedShare, 0.9, 1);
    }

    [Fact]
    public void A_plan_at_height_zero_is_raised_and_the_pilot_is_told()
    {
        TestFlight flight = new TestFlight(TestFlight.On("px4", Plans.Build(4, 1, 0.3, height: 0, climb: 0))).Until(Hold);

        Assert.All(flight.Tracking, tick => Assert.Equal(1, tick.Truth.Height, 0.1));
        Assert.Contains(flight.Texts, text => text.Contains("raised to 1 m"));
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_mission_can_end_in_the_autopilots_hold(string autopilot)
    {
        var flight = TestFlight.Fly(TestFlight.On(autopilot, Plans.Hover(1)).Told(settings => settings.Land = false));

        Assert.Equal((FlightOutcome.Completed, FlightMode.Hold), (flight.Status.Outcome, flight.Autopilot.Mode));
    }

    [Fact]
    public void The_ground_station_sees_the_guarantee_come_and_go()
    {
        var flight =
            TestFlight.Fly(TestFlight.On("px4").Suffering(new Sim.Faults.Fault(Sim.Faults.FaultKind.Gust, 1) { Duration = 0.5 }));
        double withdrawn = flight.Tracking.First(tick => !tick.Status.Certified).Status.Time;
        (double Time, NamedValueFloat Value)[] shown = [.. flight.Values.Where(value => value.Value.Name.Is("rccm_cert"))];

        Assert.Contains(shown, value => value.Time < withdrawn && value.Value.Value == 1);
        Assert.Contains(shown, value => value.Time == withdrawn && value.Value.Value == 0);
        Assert.Single(flight.Texts, text => text.StartsWith("rccm: NOT certified: ", StringComparison.Ordinal));
        Assert.Equal(2, flight.Texts.Count(text => text == "rccm: certified"));
    }

    private static void AssertFlownAlike(Scenario first, Scenario second, double within)
    {
        Tick[] one = [.. new TestFlight(first).Until(Hold).Tracking], other = [.. new TestFlight(second).Until(Hold).Tracking];

        Assert.All(one.Zip(other),
            pair => Assert.InRange((pair.First.Truth.PositionNed - pair.Second.Truth.PositionNed).Length, 0, within));
    }
}
