using System;

namespace Rccm.Mavlink;

/// <summary>The bits of a float, as the wire and PX4's bytewise integer parameters need them.</summary>
internal static class FloatBits
{
#if NANOFRAMEWORK
    // The interpreter tags each value with its type, and a cast of pointers leaves the tag as it was.
    public static uint ToUInt32(float value) => BitConverter.ToUInt32(BitConverter.GetBytes(value), 0);

    public static float FromUInt32(uint bits) => BitConverter.ToSingle(BitConverter.GetBytes(bits), 0);
#else
    public static uint ToUInt32(float value) => BitConverter.SingleToUInt32Bits(value);

    public static float FromUInt32(uint bits) => BitConverter.UInt32BitsToSingle(bits);
#endif
}
