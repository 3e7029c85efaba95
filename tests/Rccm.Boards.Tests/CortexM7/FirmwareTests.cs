using Rccm.Control;
using Rccm.Flight;
using Rccm.Guiding;
using Rccm.Guiding.Plans;
using Rccm.Guiding.Wire;
using Rccm.Mavlink;
using Rccm.Planning.Scenes;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Faults;

namespace Rccm.Boards.Tests.CortexM7;

/// <summary>The reference firmware flies on QEMU. Every flight is also compared with .NET's, byte for byte.</summary>
public sealed class FirmwareTests(Firmwares firmwares, ITestOutputHelper output) : IClassFixture<Firmwares>
{
    private const int MostFlash = 256_000, MostRam = 192_000, MostInstructions = 500_000, MostWithFlat = 100_000;

    /// <summary>RCCM_FLIGHT_STACK_BYTES.</summary>
    private const int MostStack = 8192;

    /// <summary>Half a second into the plan.</summary>
    private const int StrikeAt = 125;

    private static readonly byte[] Key = [.. Enumerable.Range(1, MavlinkSigner.KeyLength).Select(i => (byte)(7 * i))];

    [Theory]
    [InlineData("flat")]
    [InlineData("flight")]
    public void It_fits_its_flash_and_RAM(string certificate)
    {
        Firmware firmware = firmwares.With(certificate);

        output.WriteLine($"{certificate}: {firmware.FlashBytes} bytes of flash and {firmware.RamBytes} of RAM, "
            + $"of which the library takes {firmware.Library.FlashBytes} and {firmware.Library.RamBytes}.");
        Assert.InRange(firmware.FlashBytes, firmware.Library.FlashBytes, MostFlash);
        Assert.InRange(firmware.RamBytes, firmware.Library.RamBytes, MostRam);
    }

    [Theory]
    [InlineData("flat", "px4", false)]
    [InlineData("flat", "ardupilot", false)]
    [InlineData("flight", "px4", false)]
    [InlineData("flight", "ardupilot", false)]
    [InlineData("flat", "px4", true)]
    public void It_flies_a_whole_mission_in_wind_within_its_budget(string certificate, string autopilot, bool signs)
    {
        BoardFlight flight =
            new BoardFlight(firmwares.With(certificate), Kind(autopilot)) { Keys = signs ? (Key, Key) : null }.Fly();

        Assert.Equal((FlightOutcome.Completed, Failure.None), (flight.Last.Outcome, flight.Last.Failure));
        Assert.InRange(flight.Errors.Max(), 0, flight.Last.Tube);
        Assert.Contains(flight.Ticks, tick => tick.Certified != 0);
        AssertWithinBudget(flight, certificate, $"{autopilot}{(signs ? ", signed" : "")}");
    }

    [Theory]
    [InlineData("flight", "px4", "NanState", 0.08, "Gust")]
    [InlineData("flight", "ardupilot", "StateStall", 0.15, "EkfReset")]
    [InlineData("flat", "px4", "StateFreeze", 0.1, "PilotTakeover")]
    [InlineData("flat", "ardupilot", "NanState", 0.08, "LinkLoss")]
    public void Faults_of_the_vehicle_are_met_as_on_dotnet(
        string certificate, string autopilot, string brief, double seconds, string last)
    {
        Fault[] faults = [new(Enum.Parse<FaultKind>(brief), 0.3) { Duration = seconds }, new(Enum.Parse<FaultKind>(last), 1)];
        faults[1] = faults[1].Kind == FaultKind.Gust ? faults[1] with { Size = 3 } : faults[1];

        BoardFlight flight = new BoardFlight(firmwares.With(certificate), Kind(autopilot), faults).Fly();

        Assert.Equal((FlightPhase.Done, Failure.None), (flight.Last.Phase, flight.Last.Failure));
        Assert.True(flight.Last.Outcome != FlightOutcome.Completed || flight.Errors.Max() > flight.Last.Tube);
        AssertWithinBudget(flight, certificate, $"{autopilot}, {brief} and {last}");
    }

    [Fact]
    public void It_takes_a_signed_plan_in_flight_within_its_budget()
    {
        (Firmware firmware, Trajectory first) = (firmwares.Guided, firmwares.Guided.Payload.Plan);
        var space = new Airspace(new(firmware.Payload.Onboard, firmware.Payload.Vehicle, Scene.Empty), first);
        Leg leg = new Replanner(space, charge: 1).To(new Goal(new(1, 1, -1.3)) { Yaw = -1 }, new Timetable(0, first), 1.2);
        var parts = new Queue<byte[]>(new Offer(leg with { IsLast = true }, Course.IdOf(first), space.Problem.Tube).Parts);
        byte[] NextPart()
        {
            var writer = new MavlinkWriter(1, ChosenGuide.UsualComponent, FrameLayout.MaxLength);
            PlanWire.Send(writer, 1, 191, parts.Dequeue());
            return writer.Buffer[..writer.Length];
        }

        BoardFlight flight = new BoardFlight(firmware, AutopilotKind.Ardupilot)
        {
            Keys = (Key, Key),
            Passed = sofar => sofar.Errors.Count >= StrikeAt && parts.Count > 0 ? NextPart() : [],
        }.Fly();

        output.WriteLine($"flight, guided: {firmware.FlashBytes} bytes of flash and {firmware.RamBytes} of RAM.");
        Assert.Equal((FlightOutcome.Completed, Failure.None), (flight.Last.Outcome, flight.Last.Failure));
        Assert.InRange(double.Hypot(flight.Vehicle.Truth.PositionNed.X - 1, flight.Vehicle.Truth.PositionNed.Y - 1), 0, 0.25);
        Assert.InRange(flight.Errors.Max(), 0, flight.Last.Tube);
        AssertWithinBudget(flight, "flight", "ardupilot, signed and guided");
    }

    [Fact]
    public void Frames_that_are_signed_with_another_key_are_not_heard()
    {
        byte[] other = [.. Key.Reverse()];

        BoardFlight flight =
            new BoardFlight(firmwares.With("flat"), AutopilotKind.Px4) { Keys = (Key, other), Micros = 4_000_000 }.Fly();

        Assert.All(flight.Ticks, tick => Assert.Equal(FlightPhase.Wait, tick.Phase));
    }

    [Theory]
    [InlineData(Failure.BadIndex, "px4", false)]
    [InlineData(Failure.BadAccess, "ardupilot", false)]
    [InlineData(Failure.Exception, "px4", true)]
    [InlineData(Failure.ArenaFull, "ardupilot", false)]
    [InlineData(Failure.Hung, "px4", false)]
    public void A_failure_inside_the_library_hands_the_vehicle_over(Failure failure, string autopilot, bool signs)
    {
        BoardFlight flight = new BoardFlight(firmwares.Faulty, Kind(autopilot))
        {
            Wire = Strike((byte)failure),
            Keys = signs ? (Key, Key) : null,
        }.Fly();

        Assert.Equal((failure, FlightOutcome.Aborted), (flight.Last.Failure, flight.Last.Outcome));
        Assert.DoesNotContain(flight.Ticks, tick => tick.Failure != Failure.None && tick.Certified != 0);
        AssertHandedOver(flight, withinSeconds: 0.25);
    }

    [Fact]
    public void A_library_that_cannot_even_hand_over_falls_silent_and_claims_nothing()
    {
        BoardFlight flight = new BoardFlight(firmwares.Faulty, AutopilotKind.Px4) { Wire = Strike(Firmwares.Lasting) }.Fly();

        Assert.Equal(StrikeAt, flight.Errors.Count);
        Assert.Equal(
            (Failure.BadIndex, FlightOutcome.Aborted, 0, 0),
            (flight.Last.Failure, flight.Last.Outcome, flight.Last.Certified, flight.Last.Sent));
    }

    [Fact]
    public void The_firmware_can_ask_for_a_hand_over()
    {
        BoardFlight flight = new BoardFlight(firmwares.With("flat"), AutopilotKind.Ardupilot)
        {
            Orders = sofar => new(HandOver: sofar.Errors.Count == StrikeAt ? 1 : 0),
        }.Fly();

        Assert.Equal((Failure.None, FlightOutcome.Stopped), (flight.Last.Failure, flight.Last.Outcome));
        AssertHandedOver(flight, withinSeconds: 1);
    }

    [Fact]
    public void A_board_that_falls_behind_in_the_air_hands_the_vehicle_over()
    {
        BoardFlight flight = new BoardFlight(firmwares.With("flat"), AutopilotKind.Px4)
        {
            Orders = sofar => new(IdleMicros: sofar.Errors.Count >= StrikeAt ? 8000 : 0),
        }.Fly();

        Assert.Equal((Failure.TooSlow, FlightOutcome.Stopped), (flight.Last.Failure, flight.Last.Outcome));
        AssertHandedOver(flight, withinSeconds: 1.2);
    }

    [Fact]
    public void A_board_that_would_be_too_slow_for_the_law_never_takes_off()
    {
        // At 16 million instructions a second, the ticks that only wait fit the period.
        BoardFlight flight = new BoardFlight(firmwares.With("flight"), AutopilotKind.Px4) { Shift = 6 }.Fly();

        Assert.InRange(flight.Ticks.Average(tick => tick.TickMicros), 0, 2000);
        Assert.Equal(Failure.TooSlow, flight.Last.Failure);
        Assert.All(flight.Ticks, tick => Assert.True(tick.Phase is FlightPhase.Wait or FlightPhase.Ready or FlightPhase.Done));
    }

    [Fact]
    public void The_firmware_with_nothing_linked_in_boots_and_sends_its_heartbeat()
    {
        using var board = new EmulatedBoard(firmwares.With("flat").PlainPath, shift: 2);
        var parser = new MavlinkParser();
        do
        {
            parser.Feed(board.Read(1), 0, 1);
        }
        while (!parser.Next() || parser.Frame.MessageId != Heartbeat.MessageId);

        Assert.Equal(MavType.OnboardController, Heartbeat.Read(parser.Frame).Type);
    }

    private static AutopilotKind Kind(string name) => Enum.Parse<AutopilotKind>(name, ignoreCase: true);

    private static Func<BoardFlight, byte[], byte[]> Strike(byte choice) => (flight, bytes) =>
        flight.Errors.Count == StrikeAt && flight.Last.Failure == Failure.None
            ? [.. bytes, .. Enumerable.Repeat(Firmwares.Mark, 8), choice]
            : bytes;

    /// <summary>PX4 would leave Offboard by itself after 0.3 s of silence. ArduPilot would never leave GUIDED.</summary>
    private static void AssertHandedOver(BoardFlight flight, double withinSeconds)
    {
        Assert.Equal(FlightPhase.Done, flight.Last.Phase);
        Assert.InRange(flight.Vehicle.World.SecondsTracked - (StrikeAt * 0.004), 0, withinSeconds);
        Assert.Equal((ArmState.Armed, false), (flight.Watch.ArmStateAt(0), flight.Watch.Engaged));
    }

    private void AssertWithinBudget(BoardFlight flight, string certificate, string what)
    {
        int[] onPlan = [.. flight.Ticks.Where(tick => tick.Phase == FlightPhase.Track).Select(flight.Instructions).Order()];
        int worst = flight.Ticks.Max(flight.Instructions), period = 4_000_000 >> flight.Shift;
        int worstFlying = flight.Ticks.Where(tick => (tick.Phase & Supervisor.InControl) != 0).Max(flight.Instructions);
        output.WriteLine(
            $"{certificate}, {what}: {onPlan[onPlan.Length / 2]} instructions at the median of the plan, {worstFlying} "
            + $"at worst in flight, {worst} at worst, {(flight.Last.LawMicros * 1000) >> flight.Shift} for the rehearsed law. "
            + $"Arena {flight.Last.ArenaUsed}, stack {flight.Last.StackUsed}. Largest error {flight.Errors.Max():F3} m.");

        // Signing hashes every frame, and preflight sends dozens at once: there it need only keep within the period.
        Assert.InRange(worstFlying, 1, MostInstructions);
        Assert.InRange(worst, 1, flight.Keys is not null ? period : certificate == "flat" ? MostWithFlat : MostInstructions);
        Assert.InRange(flight.Last.StackUsed, 1, MostStack);
        Assert.Single(flight.Ticks.Select(tick => tick.ArenaUsed).Distinct());
    }
}
