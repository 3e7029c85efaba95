using Rccm.Companion.Links;
using Rccm.Companion.Timing;
using Rccm.Sim;

namespace Rccm.Trials.RealTime;

/// <summary>Keeps a simulator in step with the wall clock, and carries its bytes over a real link.</summary>
internal sealed class SimulatorHost(ISimulator simulator, ILink link)
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(1);

    /// <summary>After a stall, time is made up in steps of this size, so that no stream comes out as one huge packet.</summary>
    private const long StrideMicros = 4000;

    /// <summary>
    /// A peer in lockstep that holds time back for longer was starting or paused, and that time is not made up.
    /// </summary>
    private const long LongestDebtMicros = 250_000;

    /// <summary>Of one wake. A flood is left in the socket, so that it cannot stop time.</summary>
    private const int MostReads = 64;

    private readonly byte[] received = new byte[Link.BufferSize];

    /// <summary>The instant on <see cref="Metronome.NowNanos"/> that simulated time counts from.</summary>
    public long EpochNanos { get; private set; }

    /// <summary>Called on the host's thread each time that simulated time has moved.</summary>
    public Action? Moved { get; init; }

    /// <summary>Bytes that came from the peer.</summary>
    public long BytesHeard { get; private set; }

    private long WallMicros => (Metronome.NowNanos - EpochNanos) / 1000;

    /// <summary>Serves on the calling thread until it is stopped.</summary>
    public void Run(CancellationToken stop)
    {
        using var metronome = new Metronome(Period, offset: Period / 2); // Between the beats of a flight service on this machine.
        EpochNanos = Metronome.NowNanos - (1000 * simulator.World.NowMicros);
        do
        {
            // The past is simulated before the mail is read: a command cannot act before it has arrived.
            CatchUp();
            Receive();
            if (simulator.IsWaiting)
            {
                link.Wait(10 * Period);
                Receive();
                EpochNanos += 1000 * Math.Max(0, WallMicros - simulator.World.NowMicros - LongestDebtMicros);
            }
            else if (WallMicros - simulator.World.NowMicros < StrideMicros)
            {
                metronome.Wait();
            }
        }
        while (!stop.IsCancellationRequested);
    }

    private void CatchUp()
    {
        long target = WallMicros, before;
        do
        {
            before = simulator.World.NowMicros;
            simulator.AdvanceTo(Math.Min(target, before + StrideMicros));
            while (simulator.TryTransmit(out ArraySegment<byte> bytes))
            {
                link.Send(bytes.Array!, bytes.Offset, bytes.Count);
            }

            if (simulator.World.NowMicros > before)
            {
                Moved?.Invoke();
            }
        }
        while (simulator.World.NowMicros > before);
    }

    private void Receive()
    {
        for (int reads = 0, count; reads < MostReads && (count = link.Receive(received)) > 0; reads++)
        {
            BytesHeard += count;
            simulator.Receive(new(received, 0, count));
        }
    }
}
