using Rccm.Boards.Images;
using Rccm.Control;
using Rccm.Flight;
using Rccm.Formats.Vehicles;
using Rccm.Nano;
using Rccm.Sim;
using Rccm.Sim.Autopilots;
using Rccm.Sim.Faults;
using Rccm.Sim.Winds;

namespace Rccm.Boards.Tests.Nano;

/// <summary>A board's port and clock with a simulated vehicle behind them. It keeps the traffic of every tick.</summary>
internal sealed class SimulatedWire(Payload payload, AutopilotKind autopilot, params Fault[] faults) : IBytePort, IClock
{
    private const long LongestFlightMicros = 200_000_000;

    private readonly Queue<byte> arrived = [];

    public SimulatedVehicle Vehicle { get; init; } = new(
        new WorldSettings(payload.Vehicle) { Wind = WindKind.Paper, Faults = faults },
        new AutopilotSettings(autopilot).Prepared());

    public FlightLoop Loop { get; } = new(payload.Settings, payload.Vehicle.ToProfile(), payload.Onboard, payload.Plan);

    public List<byte[]> Heard { get; } = [];

    public List<byte[]> Sent { get; } = [];

    public List<FlightStatus> Statuses { get; } = [];

    /// <summary>The true distance from the reference at each tick on the plan.</summary>
    public List<double> Errors { get; } = [];

    /// <summary>Called with a tick's number and frames. What it returns goes to the vehicle.</summary>
    public Func<int, byte[], byte[]> OnSend { get; set; } = (_, frames) => frames;

    /// <summary>How long a tick takes before its frames are sent, by the phase that it ends in.</summary>
    public Func<FlightPhase, long> TickMicros { get; set; } = _ => 0;

    public FlightHost Host => field ??= new(Loop, payload.Settings, this, this);

    public long NowMicros => Vehicle.World.NowMicros;

    public SimulatedWire Fly()
    {
        Host.Run();
        return this;
    }

    public void WaitUntil(long micros)
    {
        Assert.True(micros < LongestFlightMicros, "The flight did not end.");
        Vehicle.AdvanceTo(Math.Max(micros, NowMicros));
        while (Vehicle.TryTransmit(out ArraySegment<byte> bytes))
        {
            bytes.ToList().ForEach(arrived.Enqueue);
        }

        Heard.Add([.. arrived]);
    }

    public int Read(byte[] buffer)
    {
        int count = 0;
        while (count < buffer.Length && arrived.TryDequeue(out byte next))
        {
            buffer[count++] = next;
        }

        return count;
    }

    public void Write(byte[] buffer, int count)
    {
        byte[] frames = OnSend(Sent.Count, buffer[..count]);
        Sent.Add(buffer[..count]);
        Statuses.Add(Loop.Status);
        if (Loop.Status.Phase == FlightPhase.Track)
        {
            Vehicle.World.BeginTracking();
            var truth = Vehicle.Truth.PositionNed;
            Errors.Add((new Vec3(truth.X, truth.Y, truth.Z) - Loop.Status.ReferencePositionNed).Length);
        }

        Vehicle.AdvanceTo(NowMicros + TickMicros(Loop.Status.Phase));
        Vehicle.Receive(frames);
    }
}
