using Rccm.Formats.Certificates;
using Rccm.Mavlink;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Geometry;
using Rccm.Sim.Sensors;
using Rccm.Trials;

namespace Rccm.Flight.Tests;

public class PreflightTests
{
    [Theory]
    [InlineData("ardupilot", "GUID_OPTIONS", 0, "GUID_OPTIONS is 0; set it to 8")]
    [InlineData("ardupilot", "GUID_OPTIONS", 5, "GUID_OPTIONS is 5; set it to 13")]
    [InlineData("ardupilot", "ATC_ANGLE_BOOST", 1, "ATC_ANGLE_BOOST is 1; set it to 0")]
    [InlineData("ardupilot", "ATC_ACCEL_P_MAX", 110000, "ATC_ACCEL_P_MAX is 110000; set it to 0")]
    [InlineData("ardupilot", "GUID_TIMEOUT", 3, "GUID_TIMEOUT is 3; set it to 0.30")]
    [InlineData("px4", "COM_OF_LOSS_T", 1, "COM_OF_LOSS_T is 1; set it to 0.30")]
    [InlineData("px4", "COM_OBL_RC_ACT", 3, "COM_OBL_RC_ACT is 3; set it to 5")]
    [InlineData("px4", "THR_MDL_FAC", 0.9, "THR_MDL_FAC is 0.90; set it to 0")]
    public void A_wrong_parameter_is_refused_by_name_with_the_value_to_set(
        string autopilot, string name, double value, string words)
    {
        TestFlight flight = AssertRefused(TestFlight.On(autopilot).WithParameter(name, value), words);

        Assert.Contains(flight.Texts, text => text.StartsWith($"rccm: set {name} to ", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("px4", false, "COM_OBL_RC_ACT", 5)]
    [InlineData("ardupilot", false, "ATC_ACCEL_R_MAX", 0)]
    [InlineData("ardupilot", true, "ATC_ACC_R_MAX", 0)]
    public void Stock_parameters_are_corrected_when_told_to(string autopilot, bool laterVersion, string name, double value)
    {
        Scenario scenario = TestFlight.On(autopilot).Told(settings => settings.SetParameters = true);
        TestFlight flight =
            new TestFlight(scenario with { Autopilot = new(scenario.Autopilot.Kind) { ShortParameterNames = laterVersion } });

        Assert.Equal(value, flight.Until(FlightPhase.Ready).Autopilot.Parameters.Find(name)!.Value);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_115200_baud_link_is_refused_and_a_921600_baud_link_flies(string autopilot)
    {
        AssertRefused(TestFlight.On(autopilot) with { Link = new() { Baud = 115200 } }, "use 921600 baud");

        Assert.Equal(1, TestFlight.Fly(TestFlight.On(autopilot) with { Link = new() { Baud = 921600 } }).CertifiedShare);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void Latency_past_the_delay_margin_is_refused(string autopilot) =>
        AssertRefused(TestFlight.On(autopilot) with { Link = new() { Delay = 0.035 } }, "the delay margin leaves");

    [Fact]
    public void A_certificate_too_stiff_for_the_rate_loop_is_refused_and_would_indeed_shake()
    {
        Scenario stiff = TestFlight.On("px4", certificate: CertificateFile.Load("quadrotor-ccm")).Told(
            settings => settings.FlyUncertified = true);

        AssertRefused(stiff, "too stiff");
        Assert.Equal(
            FlightOutcome.Aborted, TestFlight.Fly(stiff.Told(settings => settings.IgnoreLinkLimits = true)).Status.Outcome);
    }

    /// <summary>A microcontroller cannot prove a loop, so this is what it has unless its image carries the proof.</summary>
    [Fact]
    public void A_loop_with_no_proof_is_refused_and_when_flown_anyway_certifies_nothing()
    {
        Scenario scenario = TestFlight.On("px4");
        scenario = scenario with { Onboard = scenario.Onboard.With(scenario.Onboard.Loop, Control.LoopProof.None(0)) };

        AssertRefused(scenario, "not shown to be stable");
        var flight = TestFlight.Fly(scenario.Told(settings => settings.FlyUncertified = settings.IgnoreLinkLimits = true));
        Assert.Equal((FlightOutcome.Completed, 0), (flight.Status.Outcome, flight.CertifiedShare));
    }

    [Fact]
    public void An_unproved_certificate_is_refused_and_when_flown_anyway_certifies_nothing()
    {
        Scenario scenario =
            TestFlight.On("px4", certificate: CertificateFile.Load(Needs.Shared("reference/quadrotor-gridded.rccm.json")));
        scenario = scenario with { Autopilot = new AutopilotSettings(AutopilotKind.Ideal).Prepared() };

        AssertRefused(scenario, "has no proof");
        var flight = TestFlight.Fly(scenario.Told(settings => settings.FlyUncertified = true));
        Assert.All(flight.Tracking, tick => Assert.True(tick.Status.Doubts.HasFlag(Doubts.Unproved)));
        Assert.Equal(FlightOutcome.Completed, flight.Status.Outcome);
    }

    [Fact]
    public void A_plan_that_does_not_close_is_refused_with_the_time() =>
        AssertRefused(TestFlight.On("px4", Plans.Violent), "At 0.");

    [Fact]
    public void A_plan_under_the_ground_is_refused() =>
        AssertRefused(TestFlight.On("px4", Plans.Build(8, 1, 0, height: 1, climb: -3)), "2.0 m below");

    [Fact]
    public void A_plan_far_away_is_refused_unless_it_is_measured_from_the_vehicle()
    {
        Scenario far = TestFlight.On("px4");
        far = far with { World = far.World with { StartNed = new Vector3D(60, -80, 0) } };

        AssertRefused(far, "starts 100 m from the vehicle");
        TestFlight flight = new TestFlight(far.Told(settings => settings.PlanFromVehicle = true)).Until(FlightPhase.Land);
        Assert.InRange((flight.Ticks[^1].Truth.PositionNed - new Vector3D(66, -80, -2.5)).Length, 0, 0.2);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void An_estimator_that_never_starts_is_waited_for_and_then_refused(string autopilot)
    {
        Scenario scenario = TestFlight.On(autopilot).Told(settings => settings.PreflightTimeout = 8);
        TestFlight flight =
            AssertRefused(scenario with { Autopilot = scenario.Autopilot with { BootSeconds = 100 } }, "estimator");

        Assert.Equal(8, flight.Status.Time, 0.1);
    }

    [Fact]
    public void Another_system_is_not_obeyed() => AssertRefused(
        TestFlight.On("px4").Told(
            settings => (settings.TargetSystem, settings.PreflightTimeout) = (7, 3)), "No heartbeat comes from system 7");

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_check_alone_passes_without_touching_the_vehicle(string autopilot)
    {
        var flight = TestFlight.Fly(TestFlight.On(autopilot).Told(settings => settings.CheckOnly = true));

        Assert.Equal(FlightOutcome.Checked, flight.Status.Outcome);
        Assert.Empty(flight.Loop.Refusals());
        Assert.Contains("latency", flight.Loop.LinkSummary());
        AssertUntouched(flight);
    }

    [Theory]
    [MemberData(nameof(TestFlight.Autopilots), MemberType = typeof(TestFlight))]
    public void A_plan_in_latitude_and_longitude_is_tied_to_the_vehicles_own_origin(string autopilot)
    {
        // 0.0001° is 11.1 m of latitude anywhere, and that times the cosine of the latitude in longitude.
        var origin = new Control.EarthOrigin(Site.Default.LatitudeDeg + 0.0001, Site.Default.LongitudeDeg - 0.0001);
        Scenario scenario = TestFlight.On(autopilot, new([Plans.Hover(1).Piece(0)], origin));
        var flight = new TestFlight(scenario with { World = scenario.World with { Site = Site.Default } });
        var expected = new Vector3D(11.13, -11.13 * Math.Cos(double.DegreesToRadians(Site.Default.LatitudeDeg)), -1.5);

        Assert.InRange((flight.Until(FlightPhase.Hold).Ticks[^1].Truth.PositionNed - expected).Length, 0, 0.15);
    }

    private static TestFlight AssertRefused(Scenario scenario, string words)
    {
        var flight = TestFlight.Fly(scenario);

        Assert.Equal(FlightOutcome.Refused, flight.Status.Outcome);
        Assert.Contains(words, string.Join('\n', flight.Loop.Refusals()));
        AssertUntouched(flight);
        return flight;
    }

    private static void AssertUntouched(TestFlight flight)
    {
        Assert.Equal((0, double.NegativeInfinity), (flight.ParameterWrites, flight.LastSetpointAt));
        Assert.All(
            flight.Commands, sent => Assert.True(sent.Command.Command is MavCmd.RequestMessage or MavCmd.SetMessageInterval));
    }
}
