using Rccm.Boards.Images;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats.Vehicles;
using Rccm.Mavlink;
using Rccm.Sim;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Faults;
using Rccm.Sim.Links;
using Rccm.Sim.Winds;
using static Rccm.Boards.Tests.CortexM7.EmulatedBoard;

namespace Rccm.Boards.Tests.CortexM7;

/// <summary>
/// The firmware on QEMU flies the simulated vehicle, over its UART, once a pilot has engaged it. Beside it a
/// <see cref="FlightLoop"/> on .NET is given the same bytes at the same times, and must answer with the same bytes for as long as
/// the board has not failed.
/// </summary>
internal sealed class BoardFlight(Firmware firmware, AutopilotKind autopilot, params Fault[] faults)
{
    private const long LongestFlightMicros = 200_000_000;

    /// <summary>The vehicle knows the date, and the board does not.</summary>
    private const long VehicleUnixMicros = 1_790_000_000_000_000;

    private const int MostBytes = 2048;

    /// <summary>The ticks in Ready after which the pilot arms, and throws the switch.</summary>
    private const int ArmsAfter = 25, EngagesAfter = 150;

    private readonly Payload payload = firmware.Payload;
    private SignedStream? vehicleEnd, twinEnd;
    private int readyTicks;

    public SimulatedVehicle Vehicle { get; } = new(
        new WorldSettings(firmware.Payload.Vehicle) { Wind = WindKind.Paper, Faults = faults },
        new AutopilotSettings(autopilot).Prepared(),
        new LinkQuality { Baud = firmware.Payload.Link.Number });

    /// <summary>An instruction takes two to this power, in nanoseconds: by default, 250 million a second.</summary>
    public int Shift { get; init; } = 2;

    /// <summary>The board's signing key, and the vehicle's.</summary>
    public (byte[] Board, byte[] Vehicle)? Keys { get; init; }

    /// <summary>Gives up after so long.</summary>
    public long Micros { get; init; } = LongestFlightMicros;

    /// <summary>Asked before each tick.</summary>
    public Func<BoardFlight, Order> Orders { get; init; } = _ => default;

    /// <summary>What the wire does to each tick's bytes on their way to the board.</summary>
    public Func<BoardFlight, byte[], byte[]> Wire { get; init; } = (_, bytes) => bytes;

    /// <summary>Frames of others that the vehicle passes on at each tick, signed as its own are.</summary>
    public Func<BoardFlight, byte[]> Passed { get; init; } = _ => [];

    public List<Report> Ticks { get; } = [];

    public Report Last => Ticks[^1];

    /// <summary>The true distance from the reference at each tick on the plan.</summary>
    public List<double> Errors { get; } = [];

    /// <summary>Follows what the vehicle says of itself.</summary>
    public AutopilotWatch Watch { get; } = new(firmware.Payload.Settings);

    /// <summary>The instructions of a call of rccm_flight_tick, rounded up to the clock's microsecond.</summary>
    public int Instructions(Report tick) => ((tick.TickMicros + 1) * 1000) >> Shift;

    public BoardFlight Fly()
    {
        var twin = new FlightLoop(payload.Settings, payload.Vehicle.ToProfile(), payload.Onboard, payload.Plan);
        vehicleEnd = Keys is { Vehicle: var theirs } ? new(new MavlinkSigner(theirs, 1), MostBytes) : null;
        twinEnd = Keys is { Board: var ours } ? new(new MavlinkSigner(ours, 0), MostBytes) : null;
        using var board = new EmulatedBoard(firmware.Path, Shift);
        Report report = board.Start(Keys?.Board);
        for (long start = report.DueMicros; report.Phase != FlightPhase.Done && report.DueMicros - start < Micros;)
        {
            byte[] heard = Wire(this, Downlink(report.DueMicros - start));
            Order order = Orders(this);
            (report, byte[] sent) = board.Tick(heard, order);
            Ticks.Add(report);
            if (report.Failure == Failure.None)
            {
                Compare(twin, heard, order, report, sent);
            }

            // The commands leave when the tick has ended.
            Vehicle.AdvanceTo(report.BeganMicros + report.TickMicros - start);
            Vehicle.Receive(Verified(vehicleEnd, sent));
            if (report.Phase == FlightPhase.Ready)
            {
                Pilot(++readyTicks);
            }
        }

        return this;
    }

    private static byte[] Verified(SignedStream? end, byte[] bytes) => end?.Buffer[..end.Verify(bytes, bytes.Length)] ?? bytes;

    private static byte[] Signed(SignedStream? end, byte[] bytes) => end?.Buffer[..end.Sign(bytes, bytes.Length)] ?? bytes;

    private void Pilot(int tick)
    {
        Assert.True(tick != ArmsAfter || Vehicle.Autopilot.PilotArms());
        Assert.True(tick != EngagesAfter || Vehicle.Autopilot.PilotEngagesCompanion());
    }

    private byte[] Downlink(long micros)
    {
        Vehicle.AdvanceTo(Math.Max(micros, Vehicle.World.NowMicros));
        List<byte> frames = [.. Passed(this)];
        while (Vehicle.TryTransmit(out ArraySegment<byte> bytes))
        {
            frames.AddRange(bytes);
        }

        Watch.Receive([.. frames], frames.Count, micros / 1e6);
        vehicleEnd?.Signer.AdvanceClock(VehicleUnixMicros + micros);

        // After a long stall, a UART's buffer has kept only the beginning.
        return [.. Signed(vehicleEnd, [.. frames.Take(MostBytes)]).Take(MostBytes)];
    }

    private void Compare(FlightLoop twin, byte[] heard, Order order, Report report, byte[] sent)
    {
        if (order.HandOver != 0)
        {
            twin.RequestHandOver();
        }

        byte[] genuine = Verified(twinEnd, heard);
        twin.Receive(genuine, 0, genuine.Length, report.BeganMicros);
        twin.Tick(report.BeganMicros);
        FlightStatus status = twin.Status;
        Assert.Equal(
            (Ticks.Count, Convert.ToHexString(Signed(twinEnd, twin.Outbox[..twin.OutboxLength]))),
            (Ticks.Count, Convert.ToHexString(sent)));
        Assert.Equal(
            (status.Phase, status.Outcome, status.Doubts, status.Faults, status.Certified ? 1 : 0),
            (report.Phase, report.Outcome, report.Doubts, report.Faults, report.Certified));
        Assert.Equal(status.Tube, report.Tube, 1e-5);
        Assert.Equal(status.ErrorBound, report.ErrorBound, 1e-5);
        if (status.Phase == FlightPhase.Track)
        {
            Vehicle.World.BeginTracking();
            var truth = Vehicle.Truth.PositionNed;
            Errors.Add((new Vec3(truth.X, truth.Y, truth.Z) - status.ReferencePositionNed).Length);
        }
    }
}
