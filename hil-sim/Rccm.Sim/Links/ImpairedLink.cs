namespace Rccm.Sim.Links;

/// <summary>One direction of a link that delays, drops, reorders and damages packets, and may be only so fast.</summary>
internal sealed class ImpairedLink(LinkQuality quality, Noise noise)
{
    /// <summary>A reordered packet is this late: long enough for two later states or commands to pass it.</summary>
    private const long OvertakenMicros = 20_000;

    /// <summary>A serial driver's transmit buffer. What does not fit is dropped.</summary>
    private const int BufferBytes = 2048;

    private readonly PriorityQueue<Packet, (long DueMicros, long Number)> inFlight = new();
    private readonly Stack<Packet> spare = new();
    private long sent, lineFreeMicros, lastDueMicros;

    /// <summary>While set, nothing gets in.</summary>
    public bool Cut { get; set; }

    public void Send(ReadOnlySpan<byte> bytes, long nowMicros)
    {
        if (bytes.IsEmpty || Cut || !TryTransmit(bytes.Length, nowMicros, out long leftMicros) || noise.Chance(quality.Loss))
        {
            return;
        }

        Packet packet = spare.TryPop(out Packet? reused) ? reused : new();
        packet.Fill(bytes);
        if (noise.Chance(quality.Corruption))
        {
            packet.Bytes[(int)noise.Uniform(0, bytes.Length)] ^= (byte)(1 << (int)noise.Uniform(0, 8));
        }

        lastDueMicros = Math.Max(lastDueMicros, leftMicros + Micros.From(quality.Delay + noise.Uniform(0, quality.Jitter)));
        inFlight.Enqueue(packet, (lastDueMicros + (noise.Chance(quality.Reordering) ? OvertakenMicros : 0), sent++));
    }

    /// <summary>Takes the next packet that has arrived. Its bytes are valid until the next <see cref="Send"/>.</summary>
    public bool TryReceive(long nowMicros, out ArraySegment<byte> bytes)
    {
        if (!inFlight.TryPeek(out Packet? packet, out (long DueMicros, long) order) || order.DueMicros > nowMicros)
        {
            bytes = default;
            return false;
        }

        spare.Push(inFlight.Dequeue());
        bytes = new(packet.Bytes, 0, packet.Length);
        return true;
    }

    private bool TryTransmit(int length, long nowMicros, out long leftMicros)
    {
        leftMicros = nowMicros;
        if (quality.Baud == 0)
        {
            return true;
        }

        double microsPerByte = 10.0 * Micros.PerSecond / quality.Baud;
        if (lineFreeMicros - nowMicros > BufferBytes * microsPerByte)
        {
            return false;
        }

        leftMicros = lineFreeMicros = Math.Max(lineFreeMicros, nowMicros) + (long)(length * microsPerByte);
        return true;
    }

    private sealed class Packet
    {
        public byte[] Bytes { get; private set; } = [];

        public int Length { get; private set; }

        public void Fill(ReadOnlySpan<byte> bytes)
        {
            if (Bytes.Length < bytes.Length)
            {
                Bytes = new byte[2 * bytes.Length];
            }

            bytes.CopyTo(Bytes);
            Length = bytes.Length;
        }
    }
}
