namespace System;

/// <summary>Arrays are read by bytes, because LDRD and VLDR fault on an unaligned address.</summary>
public static unsafe class BitConverter
{
    public static ushort ToUInt16(byte[] bytes, int at) => (ushort)(bytes[at] | (bytes[at + 1] << 8));

    public static uint ToUInt32(byte[] bytes, int at) => ToUInt16(bytes, at) | ((uint)ToUInt16(bytes, at + 2) << 16);

    public static ulong ToUInt64(byte[] bytes, int at) => ToUInt32(bytes, at) | ((ulong)ToUInt32(bytes, at + 4) << 32);

    public static float ToSingle(byte[] bytes, int at) => UInt32BitsToSingle(ToUInt32(bytes, at));

    public static uint SingleToUInt32Bits(float value) => *(uint*)&value;

    public static float UInt32BitsToSingle(uint bits) => *(float*)&bits;

    public static long DoubleToInt64Bits(double value) => *(long*)&value;

    public static double Int64BitsToDouble(long bits) => *(double*)&bits;
}
