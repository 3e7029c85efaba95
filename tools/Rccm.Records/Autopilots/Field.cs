using System.Buffers.Binary;

namespace Rccm.Records.Autopilots;

/// <summary>How a number is stored. Both autopilots write little-endian.</summary>
internal enum Storage
{
    Int8,
    UInt8,
    Int16,
    UInt16,
    Int32,
    UInt32,
    Int64,
    UInt64,
    Half,
    Single,
    Double,
}

/// <summary>A number, an array or a text within a logged message.</summary>
/// <param name="Storage">Of each element.</param>
/// <param name="Count">Of elements.</param>
/// <param name="Scale">What a stored 1 is worth.</param>
/// <param name="Offset">In bytes from the start of the payload.</param>
internal readonly record struct Field(Storage Storage, int Count = 1, double Scale = 1, int Offset = 0)
{
    public int Length => Count * Width;

    private int Width => Storage switch
    {
        Storage.Int8 or Storage.UInt8 => 1,
        Storage.Int16 or Storage.UInt16 or Storage.Half => 2,
        Storage.Int32 or Storage.UInt32 or Storage.Single => 4,
        _ => 8,
    };

    /// <summary>NaN if the field or the payload has no such element.</summary>
    public double Read(ReadOnlySpan<byte> payload, int index = 0)
    {
        int at = Offset + (index * Width);
        return index < Count && at + Width <= payload.Length ? Scale * Stored(payload[at..]) : double.NaN;
    }

    private double Stored(ReadOnlySpan<byte> bytes) => Storage switch
    {
        Storage.Int8 => (sbyte)bytes[0],
        Storage.UInt8 => bytes[0],
        Storage.Int16 => BinaryPrimitives.ReadInt16LittleEndian(bytes),
        Storage.UInt16 => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
        Storage.Int32 => BinaryPrimitives.ReadInt32LittleEndian(bytes),
        Storage.UInt32 => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
        Storage.Int64 => BinaryPrimitives.ReadInt64LittleEndian(bytes),
        Storage.UInt64 => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
        Storage.Half => (double)BinaryPrimitives.ReadHalfLittleEndian(bytes),
        Storage.Single => BinaryPrimitives.ReadSingleLittleEndian(bytes),
        _ => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
    };
}
