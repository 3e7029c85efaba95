namespace Rccm.Sim;

/// <summary>A world as seen from the other end of a link, by a companion or by a real autopilot. It does no I/O itself.</summary>
internal interface ISimulator
{
    World World { get; }

    /// <summary>Whether time stands still until the peer answers, as in lockstep.</summary>
    bool IsWaiting { get; }

    /// <summary>Takes bytes that the peer has sent.</summary>
    void Receive(ArraySegment<byte> bytes);

    /// <summary>Moves time on towards this instant, as far as it can without the peer. A fixed step may pass it.</summary>
    void AdvanceTo(long micros);

    /// <summary>Takes the next packet for the peer. Its bytes are valid until time is moved on.</summary>
    bool TryTransmit(out ArraySegment<byte> bytes);
}
