using Rccm.Formats.Vehicles;
using Rccm.Mavlink;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Faults;

namespace Rccm.Sim.Tests.Autopilots;

public class Px4HabitTests
{
    private const uint Offboard = 0x0006_0000, Hold = 0x0304_0000, Return = 0x0504_0000, Land = 0x0604_0000;

    [Fact]
    public void Offboard_without_a_stream_is_first_accepted_and_then_refused_with_an_event()
    {
        var bench = new Bench(AutopilotKind.Px4);
        bench.Autopilot.PilotArms();
        bench.Command(MavCmd.DoSetMode, 1, 6).Run(0.1);

        Assert.Equal([MavResult.Accepted, MavResult.TemporarilyRejected], bench.Results());
        Assert.Equal((1, 0), (bench.Count(Event.MessageId), bench.Count(Statustext.MessageId)));
        Assert.NotEqual(Offboard, bench.AskHeartbeat().CustomMode);
    }

    [Theory]
    [InlineData(0, Return)]
    [InlineData(4, Land)]
    [InlineData(5, Hold)]
    public void A_lost_stream_is_flown_on_then_fails_safe_and_a_resumed_one_re_enters_offboard(int action, uint failsafe)
    {
        Bench bench = new Bench(AutopilotKind.Px4, ("COM_OBL_RC_ACT", action)).Engaged();
        bench.Setpoint = null;
        Assert.Equal(Offboard, bench.Run(0.95).AskHeartbeat().CustomMode);
        Assert.Equal(
            (failsafe, MavState.Critical), (bench.Run(0.1).AskHeartbeat().CustomMode, bench.AskHeartbeat().SystemStatus));

        bench.Stream(bench.Hover);
        Assert.Equal(Offboard, bench.Run(0.02).AskHeartbeat().CustomMode);
    }

    [Fact]
    public void A_commanded_mode_keeps_offboard_from_coming_back()
    {
        Bench bench = new Bench(AutopilotKind.Px4).Engaged().Command(MavCmd.DoSetMode, 1, 4, 3);

        Assert.Equal(Hold, bench.Run(2).AskHeartbeat().CustomMode);
    }

    [Theory]
    [InlineData(float.NaN, 128)]
    [InlineData(0.5, 192)]
    public void A_bad_setpoint_stops_the_motors(float thrust, uint mask)
    {
        Bench bench = new Bench(AutopilotKind.Px4).Engaged();
        bench.Setpoint = bench.Setpoint!.Value with { Thrust = thrust, TypeMask = (AttitudeTargetTypemask)mask };

        Assert.Equal(0, bench.Run(0.6).Vehicle.World.Airframe.Power.Thrust, 1e-3);
    }

    [Theory]
    [InlineData(0, 124, 126)]
    [InlineData(115_200, 14, 19)]
    public void Asking_for_250_hertz_is_accepted_and_gives_less(int baud, int least, int most)
    {
        Bench bench = new(new(AutopilotKind.Px4), link: new() { Baud = baud });

        Assert.Equal([MavResult.Accepted], bench.Command(MavCmd.SetMessageInterval, Odometry.MessageId, 4000).Run(1).Results());
        Assert.InRange(bench.Run(1).Count(Odometry.MessageId), least, most);
    }

    [Fact]
    public void An_integer_parameter_sent_as_a_number_is_stored_as_its_bits()
    {
        Bench bench = new(AutopilotKind.Px4);
        bench.Writer.Write(new ParamSet { ParamId = FixedText.Of("COM_OBL_RC_ACT"), Value = 4, ParamType = MavParamType.Int32 });

        Assert.Equal(1, bench.Run(0.02).Count(ParamValue.MessageId));
        Assert.Equal(1082130432, bench.Autopilot.Parameters.Find("COM_OBL_RC_ACT")!.Value);
    }

    [Fact]
    public void It_disarms_eleven_seconds_after_arming_if_it_does_not_take_off()
    {
        Bench bench = new Bench(AutopilotKind.Px4).Command(MavCmd.ComponentArmDisarm, 1);

        Assert.True(bench.Run(10.9).Autopilot.Armed);
        Assert.False(bench.Run(0.2).Autopilot.Armed);
    }

    [Fact]
    public void A_landing_is_detected_only_at_low_thrust_and_it_then_disarms()
    {
        Bench bench = new(AutopilotKind.Px4);
        bench.Stream(0.1);
        bench.Run(0.1).Command(MavCmd.DoSetMode, 1, 6).Command(MavCmd.ComponentArmDisarm, 1);
        Assert.False(bench.Run(20).Autopilot.Landed);

        bench.Stream(0.08);
        Assert.True(bench.Run(2.4).Autopilot is { Landed: true, Armed: true });
        Assert.False(bench.Run(0.2).Autopilot.Armed);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(6)]
    public void Return_and_land_end_gently_on_the_ground(int subMode)
    {
        Bench bench = new Bench(AutopilotKind.Px4).Engaged();
        bench.Stream(0.55, new(0, -0.5, 0));
        bench.Run(0.6).Stream(0.55);
        bench.Run(2).Command(MavCmd.DoSetMode, 1, 4, subMode).Run(55);

        Assert.False(bench.Autopilot.Armed || bench.Vehicle.World.Airframe.Crashed);
        Assert.Equal(subMode == 5, bench.Vehicle.Truth.PositionNed.Length < 0.5);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Odometry_says_which_frame_its_velocity_is_in(bool body)
    {
        Bench bench = new(
            new AutopilotSettings(AutopilotKind.Px4) { BodyFrameVelocity = body },
            new(BuiltInVehicles.Paper) { StartHeading = Math.PI / 2 });
        bench.Engaged().Stream(bench.Hover, new(0, -0.2, 0));
        bench.Run(0.5).Stream(bench.Hover);

        // Facing east with the nose down, it moves east, which is forward.
        Odometry m = bench.Run(2).Heard(Odometry.MessageId, Odometry.Read)[^1];
        Assert.Equal(body ? MavFrame.BodyFrd : MavFrame.LocalNed, m.ChildFrameId);
        Assert.InRange(body ? m.Vx : m.Vy, 1.8, 2.4);
        Assert.Equal(0, body ? m.Vy : m.Vx, 0.01);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_reset_moves_the_estimate_and_not_the_vehicle(bool counted)
    {
        Fault reset = new(counted ? FaultKind.EkfReset : FaultKind.EkfResetSilent, At: 0.1);
        Bench bench = new(new AutopilotSettings(AutopilotKind.Px4), new(BuiltInVehicles.Paper) { Faults = [reset] });
        bench.Vehicle.World.BeginTracking();

        Odometry m = bench.Run(0.2).Heard(Odometry.MessageId, Odometry.Read)[^1];
        Assert.Equal(2, float.Hypot(m.X, m.Y), 1e-5);
        Assert.Equal(30, double.RadiansToDegrees(2 * Math.Atan2(m.QZ, m.QW)), 1e-3);
        Assert.Equal((counted ? 1 : 0, 0.0), ((int)m.ResetCounter, Math.Round(bench.Vehicle.Truth.PositionNed.Length, 6)));
    }
}
