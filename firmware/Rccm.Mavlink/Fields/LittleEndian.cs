using System;

namespace Rccm.Mavlink;

/// <summary>Numbers in MAVLink's byte order, at any alignment.</summary>
/// <remarks>It is that of every processor that .NET and nanoFramework run on, and an interpreter reads it natively.</remarks>
internal static class LittleEndian
{
    public static ushort ReadUInt16(byte[] bytes, int at) => BitConverter.ToUInt16(bytes, at);

    public static uint ReadUInt32(byte[] bytes, int at) => BitConverter.ToUInt32(bytes, at);

    public static ulong ReadUInt64(byte[] bytes, int at) => BitConverter.ToUInt64(bytes, at);

    public static float ReadSingle(byte[] bytes, int at) => BitConverter.ToSingle(bytes, at);

    public static double ReadDouble(byte[] bytes, int at) => BitConverter.Int64BitsToDouble((long)ReadUInt64(bytes, at));

    public static void WriteUInt16(byte[] bytes, int at, ushort value)
    {
        bytes[at] = (byte)value;
        bytes[at + 1] = (byte)(value >> 8);
    }

    public static void WriteUInt32(byte[] bytes, int at, uint value)
    {
        bytes[at] = (byte)value;
        bytes[at + 1] = (byte)(value >> 8);
        bytes[at + 2] = (byte)(value >> 16);
        bytes[at + 3] = (byte)(value >> 24);
    }

    public static void WriteUInt64(byte[] bytes, int at, ulong value)
    {
        WriteUInt32(bytes, at, (uint)value);
        WriteUInt32(bytes, at + 4, (uint)(value >> 32));
    }

    public static void WriteSingle(byte[] bytes, int at, float value) => WriteUInt32(bytes, at, FloatBits.ToUInt32(value));

    public static void WriteDouble(byte[] bytes, int at, double value) =>
        WriteUInt64(bytes, at, (ulong)BitConverter.DoubleToInt64Bits(value));
}
