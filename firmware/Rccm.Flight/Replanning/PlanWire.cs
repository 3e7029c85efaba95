using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// How plans travel in TUNNEL messages, whose first byte is the kind. A plan is a header and its knots, each a part in a message
/// of its own: the kind, the part's number, the plan's id and the body. The id is the sum of the parts' hashes.
/// </summary>
internal static class PlanWire
{
    /// <summary>From the range that MAVLink leaves to those who need no registered number.</summary>
    public const ushort PayloadType = 0xCC01;

    /// <summary>A guide asks for the status, which also shows that it is alive.</summary>
    public const byte Ask = 1, Part = 2, Status = 3;

    /// <summary>With the header and the first knot, each part then has a bit in one word.</summary>
    public const int MostPieces = 48;

    public const int IndexAt = 1, IdAt = 2, BodyAt = 6;

    /// <summary>
    /// In the body of part 0: the id of the course that is joined, the count of pieces, whether the flight ends after it, whether
    /// it asks for a yaw, the time at which it joins, the tube, and that yaw.
    /// </summary>
    public const int BaseAt = 0, CountAt = 4, IsLastAt = 5, HasYawAt = 6, JoinAt = 8, TubeAt = 16, YawAt = 24;

    /// <summary>
    /// Of a body. A knot is the duration of the piece that ends at it, and its position, velocity, acceleration and jerk.
    /// </summary>
    public const int BodyLength = 8 + (4 * VectorLength), VectorLength = 24;

    /// <summary>FNV-1a's.</summary>
    public const uint EmptyHash = 2166136261;

    public static uint Mix(uint hash, uint value) => (hash ^ value) * 16777619;

    public static uint HashOf(int index, byte[] bytes, int bodyAt)
    {
        uint hash = Mix(EmptyHash, (uint)index);
        for (int i = 0; i < BodyLength; i++)
        {
            hash = Mix(hash, bytes[bodyAt + i]);
        }

        return hash;
    }

    /// <summary>The kind of a TUNNEL that is ours and is addressed to this writer, or else 0.</summary>
    public static byte KindOf(MavlinkFrame frame, MavlinkWriter us)
    {
        Tunnel tunnel = Tunnel.Read(frame);
        return tunnel.PayloadType == PayloadType && tunnel.TargetSystem == us.SystemId && tunnel.TargetComponent == us.ComponentId
            ? frame.Payload[MavlinkWriter.TunnelStart]
            : (byte)0;
    }

    public static void Send(MavlinkWriter writer, byte system, byte component, byte[] content) => writer.Write(
        new Tunnel
        {
            TargetSystem = system,
            TargetComponent = component,
            PayloadType = PayloadType,
            PayloadLength = (byte)content.Length,
        },
        content);

    public static ReferencePoint ReadKnot(byte[] bytes, int bodyAt) => new()
    {
        PositionNed = ReadVector(bytes, bodyAt + 8),
        VelocityNed = ReadVector(bytes, bodyAt + 8 + VectorLength),
        AccelerationNed = ReadVector(bytes, bodyAt + 8 + (2 * VectorLength)),
        JerkNed = ReadVector(bytes, bodyAt + 8 + (3 * VectorLength)),
    };

    public static Vec3 ReadVector(byte[] bytes, int at) =>
        new(LittleEndian.ReadDouble(bytes, at), LittleEndian.ReadDouble(bytes, at + 8), LittleEndian.ReadDouble(bytes, at + 16));

    public static void WriteVector(byte[] bytes, int at, in Vec3 vector)
    {
        LittleEndian.WriteDouble(bytes, at, vector.X);
        LittleEndian.WriteDouble(bytes, at + 8, vector.Y);
        LittleEndian.WriteDouble(bytes, at + 16, vector.Z);
    }
}
