using Rccm.Mavlink;
using Rccm.Sim.Autopilots;

namespace Rccm.Sim.Tests.Autopilots;

public class ArduCopterHabitTests
{
    private const uint Guided = 4;

    private static readonly (string, double) DirectThrust = ("GUID_OPTIONS", 8);

    [Fact]
    public void Nothing_but_heartbeats_streams_unasked_and_there_is_no_odometry()
    {
        Bench bench = new Bench(AutopilotKind.Ardupilot).Run(2);
        Assert.Equal((2, 0), (bench.Count(Heartbeat.MessageId), bench.Count(LocalPositionNed.MessageId)));

        Assert.Equal([MavResult.Failed], bench.Command(MavCmd.SetMessageInterval, Odometry.MessageId, 4000).Run(0.1).Results());
    }

    [Theory]
    [InlineData(4000, 250)]
    [InlineData(3000, 333)]
    public void States_come_on_the_grid_of_its_loop_and_no_faster_than_333_hertz(float interval, int hertz)
    {
        Bench bench = new Bench(AutopilotKind.Ardupilot).Command(MavCmd.SetMessageInterval, LocalPositionNed.MessageId, interval)
            .Run(0.1);

        List<uint> stamps = bench.Run(1).Heard(LocalPositionNed.MessageId, frame => LocalPositionNed.Read(frame).TimeBootMs);
        Assert.InRange(stamps.Count, hertz - 1, hertz + 1);
        Assert.Equal([2u, 3u, 5u], stamps.Zip(stamps.Skip(1), (a, b) => b - a).Distinct().Order());
    }

    [Fact]
    public void Thrust_means_climb_rate_with_the_stock_options()
    {
        Bench bench = new Bench(AutopilotKind.Ardupilot).Engaged();
        bench.Stream(0.7);

        Assert.Equal(-1, bench.Run(6).Vehicle.Truth.VelocityNed.Z, 0.03);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Angle_boost_divides_thrust_by_the_cosine_of_the_tilt(int boost)
    {
        Bench bench = new Bench(AutopilotKind.Ardupilot, DirectThrust, ("ATC_ANGLE_BOOST", boost)).Engaged();
        bench.Stream(0.5, new(1, 0, 0));
        bench.Run(0.6).Stream(0.5);

        var airframe = bench.Run(1).Vehicle.World.Airframe;
        Assert.Equal(0.6, airframe.State.Attitude.Tilt, 0.01);
        Assert.Equal(airframe.Vehicle.Thrust.Share(boost == 0 ? 0.5 : 0.5 / Math.Cos(0.6)), airframe.Power.Demand.Sum / 4, 0.005);
    }

    [Fact]
    public void A_lost_stream_is_flown_on_and_then_it_levels_without_braking_or_changing_mode()
    {
        Bench bench = new Bench(AutopilotKind.Ardupilot, DirectThrust).Engaged();
        bench.Stream(0.5, new(0, -0.1, 0));
        bench.Run(0.1).Setpoint = null;
        Assert.Equal(0.3, bench.Run(2.95).Vehicle.Truth.Attitude.Tilt, 0.02);

        Assert.Equal(Guided, bench.Run(2).AskHeartbeat().CustomMode);
        Assert.True(bench.Vehicle.Truth is { Attitude.Tilt: < 0.01, VelocityNed: { X: > 2, Z: > -0.2 and < 0.2 } });
    }

    [Fact]
    public void A_partial_rate_mask_silently_makes_it_hold_still()
    {
        Bench bench = new Bench(AutopilotKind.Ardupilot, DirectThrust).Engaged();
        bench.Stream(0.9, new(1, 0, 0));
        bench.Setpoint = bench.Setpoint!.Value with { TypeMask = (AttitudeTargetTypemask)132 };

        Assert.Equal(20, bench.Run(3).Vehicle.Truth.Height, 0.1);
        Assert.Equal((0, Guided), (bench.Count(Statustext.MessageId), bench.AskHeartbeat().CustomMode));
    }

    [Fact]
    public void A_mode_set_during_boot_is_acknowledged_and_dropped()
    {
        Bench bench = new Bench(new AutopilotSettings(AutopilotKind.Ardupilot) { BootSeconds = 42 })
            .Command(MavCmd.DoSetMode, 1, Guided);

        Assert.Equal([MavResult.Accepted, MavResult.Failed], bench.Command(MavCmd.ComponentArmDisarm, 1).Run(0.1).Results());
        Assert.NotEqual(Guided, bench.Run(42).AskHeartbeat().CustomMode);
    }

    [Fact]
    public void Thrust_reaches_the_motors_two_and_a_half_seconds_after_arming()
    {
        Bench bench = new Bench(AutopilotKind.Ardupilot, DirectThrust).Command(MavCmd.DoSetMode, 1, Guided);
        bench.Command(MavCmd.ComponentArmDisarm, 1).Stream(0.3);

        Assert.Equal(0, bench.Run(2.48).Vehicle.World.Airframe.Power.Thrust);
        Assert.True(bench.Run(0.04).Vehicle.World.Airframe.Power.Thrust > 0);
    }

    [Fact]
    public void It_takes_off_and_lands_by_command()
    {
        Bench bench = new Bench(AutopilotKind.Ardupilot).Command(MavCmd.DoSetMode, 1, Guided)
            .Command(MavCmd.ComponentArmDisarm, 1);
        bench.Writer.Write(new CommandLong { Command = MavCmd.NavTakeoff, Param7 = 3 });
        Assert.Equal(3, bench.Run(10).Vehicle.Truth.Height, 0.05);

        bench.Command(MavCmd.DoSetMode, 1, 9).Run(8);
        Assert.False(bench.Autopilot.Armed || bench.Vehicle.World.Airframe.Crashed);
    }

    [Fact]
    public void An_integer_parameter_travels_as_a_number()
    {
        Bench bench = new(AutopilotKind.Ardupilot);
        bench.Writer.Write(new ParamSet { ParamId = FixedText.Of("GUID_OPTIONS"), Value = 8, ParamType = MavParamType.Real32 });

        Assert.Equal(8, bench.Run(0.02).Heard(ParamValue.MessageId, ParamValue.Read).Single().Value);
    }
}
