using Rccm.Control;
using Rccm.Flight;
using Rccm.Mavlink;

namespace Rccm.CortexM7;

/// <summary>All that the library keeps: one flight, and the signing of its link.</summary>
internal sealed class NativeFlight
{
    /// <summary>RCCM_FLIGHT_INBOX_BYTES. More than a 921600-baud UART delivers in 20 ms.</summary>
    public const int InboxBytes = 2048;

    /// <summary>A rehearsal drifts this far from a hover, in metres, m/s and tenths of a radian: about half a tube.</summary>
    private const double Drift = 0.15;

    private readonly QuadrotorLaw law;
    private readonly double gravity;
    private readonly SignedStream? signing;
    private readonly long unixAtZeroMicros;

    /// <param name="flight">What is flown.</param>
    /// <param name="law">Its law.</param>
    /// <param name="gravity">Its certificate's.</param>
    /// <param name="key">Null for a link that is not signed.</param>
    /// <param name="unixAtZeroMicros">The date at which the board's clock read zero, or any earlier one.</param>
    public NativeFlight(GuardedFlight flight, QuadrotorLaw law, double gravity, byte[]? key, long unixAtZeroMicros)
    {
        Flight = flight;
        this.law = law;
        this.gravity = gravity;
        this.unixAtZeroMicros = unixAtZeroMicros;
        signing = key is null ? null : new SignedStream(new MavlinkSigner(key, 0), InboxBytes);
    }

    public GuardedFlight Flight { get; }

    public byte[] Inbox { get; } = new byte[InboxBytes];

    public byte[] Outbox => signing is null ? Flight.Outbox : signing.Buffer;

    /// <summary>The date as signing knows it, or 0 without signing.</summary>
    public long UnixMicros => signing is null ? 0 : signing.Signer.UnixMicros;

    /// <summary>Runs the law as some ticks of a flight would, so that it can be timed before there is one.</summary>
    public void Rehearse(int ticks)
    {
        Vec3 level = new(gravity, 0, 0);
        NominalPoint hover = new() { State = new ModelState(Vec3.Zero, Vec3.Zero, level) };
        for (int tick = 1; tick <= ticks; tick++)
        {
            Vec3 error = Drift * tick / ticks * new Vec3(1, -1, 1);
            ModelState state = new(error, error, level + (0.1 * error));
            law.Control(state, hover, 0, out _);
        }

        law.Reset();
    }

    /// <summary>Takes so many bytes of <see cref="Inbox"/>, and returns how many of <see cref="Outbox"/> to send.</summary>
    public int Tick(int received, long nowMicros)
    {
        if (signing is null)
        {
            Flight.Tick(Inbox, received, nowMicros);
            return Flight.OutboxLength;
        }

        signing.Signer.AdvanceClock(unixAtZeroMicros + nowMicros);
        Flight.Tick(signing.Buffer, signing.Verify(Inbox, received), nowMicros);
        return signing.Sign(Flight.Outbox, Flight.OutboxLength);
    }
}
