using System.Buffers.Binary;

namespace Rccm.Planning.Maps.Readers;

/// <summary>How a number is stored in a binary file.</summary>
/// <param name="Kind">'f' for floating point, 'i' for signed or 'u' for unsigned.</param>
/// <param name="Size">In bytes.</param>
internal readonly record struct Scalar(char Kind, int Size)
{
    public bool IsKnown => this is ('f', 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8);

    public double Read(ReadOnlySpan<byte> bytes, bool bigEndian = false)
    {
        // At the top of 64 bits, from where a shift extends the sign.
        int spare = 64 - (8 * Size);
        ulong bits = Size switch
        {
            1 => bytes[0],
            2 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            _ => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
        };
        bits = bigEndian ? BinaryPrimitives.ReverseEndianness(bits) : bits << spare;
        return Kind switch
        {
            'f' when Size == 4 => BitConverter.UInt32BitsToSingle((uint)(bits >> spare)),
            'f' => BitConverter.UInt64BitsToDouble(bits),
            'i' => (long)bits >> spare,
            _ => (double)(bits >> spare),
        };
    }

    /// <summary>Three in a row.</summary>
    public Vec3 ReadPoint(ReadOnlySpan<byte> bytes) => new(Read(bytes), Read(bytes[Size..]), Read(bytes[(2 * Size)..]));
}
