namespace Rccm.Mavlink;

/// <summary>The bits of a float, as the wire and PX4's bytewise integer parameters need them.</summary>
internal static unsafe class FloatBits
{
    public static uint ToUInt32(float value) => *(uint*)&value;

    public static float FromUInt32(uint bits) => *(float*)&bits;
}
