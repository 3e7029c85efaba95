using System.Diagnostics;
using Rccm.Boards.Images;
using Rccm.Flight;
using Rccm.Nano;
using Rccm.Sim.Autopilots;

namespace Rccm.Boards.Tests.Nano;

/// <summary>The microcontroller's host loop, run on .NET.</summary>
public sealed class FlightHostTests
{
    private const long PeriodMicros = 20_000;

    private static readonly Payload Mission = Payloads.Nano("flat", new() { Period = 1e-6 * PeriodMicros, Arm = true });

    [Theory]
    [InlineData("px4")]
    [InlineData("ardupilot")]
    public void It_flies_a_mission_at_50_Hz_inside_the_tube_when_ticks_take_most_of_the_period(string autopilot)
    {
        // The tick is part of the latency, which the tube must allow for.
        Payload slow = Mission with { Vehicle = Mission.Vehicle with { Tolerances = new(new() { Latency = 0.05 }) } };
        SimulatedWire wire = new SimulatedWire(slow, Enum.Parse<AutopilotKind>(autopilot, true)) { TickMicros = Load(19_000) }
            .Fly();

        Assert.Equal(FlightOutcome.Completed, wire.Loop.Status.Outcome);
        Assert.InRange(wire.Errors.Max(), 0, wire.Loop.Status.Tube);
        Assert.Contains(Doubts.None, wire.Statuses.Select(status => status.Doubts).Distinct());
    }

    [Fact]
    public void At_25_Hz_the_latency_is_too_long_and_nothing_is_certified()
    {
        Payload slow = Mission with { Settings = new() { Period = 0.04, Arm = true } };

        SimulatedWire wire = new SimulatedWire(slow, AutopilotKind.Px4) { TickMicros = Load(38_000) }.Fly();

        Assert.DoesNotContain(wire.Statuses, status => status.Certified);
        Assert.True(wire.Loop.Status.Outcome == FlightOutcome.Refused
            || wire.Statuses.Any(status => status.Doubts.HasFlag(Doubts.LinkSlow)));
    }

    [Fact]
    public void One_long_pause_does_not_end_the_flight()
    {
        var wire = new SimulatedWire(Mission, AutopilotKind.Px4);
        wire.TickMicros = _ => wire.Errors.Count == 50 ? 3 * PeriodMicros : 0;

        Assert.Equal(FlightOutcome.Completed, wire.Fly().Loop.Status.Outcome);
    }

    [Fact]
    public void A_board_that_would_be_too_slow_in_flight_never_arms()
    {
        SimulatedWire wire = new SimulatedWire(Mission, AutopilotKind.Px4) { TickMicros = Load(32_000) }.Fly();

        Assert.True(wire.Host.TooSlow);
        Assert.DoesNotContain(wire.Statuses, status => status.Commanding);
    }

    [Fact]
    public void A_board_that_falls_behind_in_the_air_hands_over_within_half_a_second()
    {
        var wire = new SimulatedWire(Mission, AutopilotKind.Px4)
        {
            TickMicros = phase => phase == FlightPhase.Track ? 2 * PeriodMicros : 0,
        };

        wire.Fly();

        Assert.Equal((true, FlightOutcome.Stopped), (wire.Host.TooSlow, wire.Loop.Status.Outcome));
        Assert.InRange(wire.Loop.Status.PlanTime, 0.1, 0.5);
    }

    [Fact]
    public void An_exception_in_the_air_is_passed_on_after_the_autopilot_has_been_asked_to_hold()
    {
        var wire = new SimulatedWire(Mission, AutopilotKind.Px4);
        int failures = 0;
        wire.OnSend = (_, frames) => wire.Errors.Count == 50 && failures++ == 0 ? throw new InvalidCastException() : frames;

        Assert.Throws<InvalidCastException>(wire.Fly);

        // Sooner than the autopilot's own timeout of 0.3 s would have done it.
        Assert.InRange(wire.Vehicle.World.SecondsTracked, 0.98, 1.25);
        var watch = new AutopilotWatch(Mission.Settings);
        wire.Heard.ForEach(bytes => watch.Receive(bytes, bytes.Length, 0));
        Assert.Equal((ArmState.Armed, false), (watch.ArmStateAt(0), watch.Engaged));
    }

    [Fact]
    public void A_vehicle_that_is_not_yet_ours_is_left_alone_after_an_exception()
    {
        var wire = new SimulatedWire(Mission, AutopilotKind.Px4) { OnSend = (_, _) => throw new InvalidCastException() };

        Assert.Throws<InvalidCastException>(wire.Fly);

        Assert.Single(wire.Heard);
    }

    [Fact]
    public void The_UART_adapter_passes_bytes_and_does_not_wait_for_any()
    {
        using var scratch = new Scratch();
        string terminal = scratch.PathOf("tty");
        using var echo = new Background(
            new ProcessStartInfo(Needs.Program("socat"), [$"pty,raw,echo=0,link={terminal}", "pipe"]));
        Background.Until(() => File.Exists(terminal));
        using var port = new UartPort(terminal, 921600);
        byte[] buffer = new byte[3];
        List<byte> echoed = [];

        Assert.Equal(0, port.Read(buffer));
        port.Write([0xfd, 0, 10, 13, 5, 99], 5);
        Background.Until(() =>
        {
            echoed.AddRange(buffer[..port.Read(buffer)]);
            return echoed.Count >= 5;
        });

        Assert.Equal([0xfd, 0, 10, 13, 5], echoed);
    }

    /// <summary>A board on which, as on the interpreter, a tick without the controller costs 45% of one with it.</summary>
    private static Func<FlightPhase, long> Load(long flyingMicros) =>
        phase => (phase & Supervisor.InControl) != 0 ? flyingMicros : flyingMicros * 45 / 100;
}
