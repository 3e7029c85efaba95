using System.Runtime;
using System.Runtime.CompilerServices;

namespace System;

public static class Math
{
    // The compiler replaces the call in each of these bodies with one instruction.
    [Intrinsic]
    public static double Abs(double x) => Abs(x);

    [Intrinsic]
    public static double Sqrt(double x) => Sqrt(x);

    [MethodImpl(MethodImplOptions.InternalCall), RuntimeImport("*", "sin")]
    public static extern double Sin(double x);

    [MethodImpl(MethodImplOptions.InternalCall), RuntimeImport("*", "cos")]
    public static extern double Cos(double x);

    [MethodImpl(MethodImplOptions.InternalCall), RuntimeImport("*", "atan2")]
    public static extern double Atan2(double y, double x);

    [MethodImpl(MethodImplOptions.InternalCall), RuntimeImport("*", "floor")]
    public static extern double Floor(double x);

    // The code generator knows no instruction for integer division, and calls these.
    [MethodImpl(MethodImplOptions.InternalCall), RuntimeImport("*", "rt_div_int32")]
    private static extern int DivInt32(int a, int b);

    [MethodImpl(MethodImplOptions.InternalCall), RuntimeImport("*", "rt_div_uint32")]
    private static extern uint DivUInt32(uint a, uint b);

    [MethodImpl(MethodImplOptions.InternalCall), RuntimeImport("*", "rt_div_int64")]
    private static extern long DivInt64(long a, long b);

    [MethodImpl(MethodImplOptions.InternalCall), RuntimeImport("*", "rt_div_uint64")]
    private static extern ulong DivUInt64(ulong a, ulong b);

    [MethodImpl(MethodImplOptions.InternalCall), RuntimeImport("*", "rt_mod_int32")]
    private static extern int ModInt32(int a, int b);

    [MethodImpl(MethodImplOptions.InternalCall), RuntimeImport("*", "rt_mod_uint32")]
    private static extern uint ModUInt32(uint a, uint b);

    [MethodImpl(MethodImplOptions.InternalCall), RuntimeImport("*", "rt_mod_int64")]
    private static extern long ModInt64(long a, long b);

    [MethodImpl(MethodImplOptions.InternalCall), RuntimeImport("*", "rt_mod_uint64")]
    private static extern ulong ModUInt64(ulong a, ulong b);
}
