using System.Runtime;
using System.Runtime.CompilerServices;

namespace Internal.Runtime;

/// <summary>Those values of <c>rccm_failure</c>, in rccm_flight.h, that C# raises.</summary>
internal enum Failure
{
    BadIndex = 1,
    BadAccess = 2,
    Exception = 3,
}

/// <summary>The beginning of ILCompiler's description of a type.</summary>
internal unsafe struct MethodTable
{
    public ushort ElementSize, Flags;
    public uint BaseSize;
    public MethodTable* Base;
}

/// <summary>The half of the runtime that is in runtime.c.</summary>
internal static unsafe class Native
{
    /// <summary>Does not return.</summary>
    [MethodImpl(MethodImplOptions.InternalCall), RuntimeImport("*", "rt_fail")]
    public static extern void Fail(Failure why);

    [MethodImpl(MethodImplOptions.InternalCall), RuntimeImport("*", "rt_clone")]
    public static extern object Clone(object source);

    [MethodImpl(MethodImplOptions.InternalCall), RuntimeImport("*", "RhpNewArray")]
    public static extern string NewString(MethodTable* type, int length);

    [MethodImpl(MethodImplOptions.InternalCall), RuntimeImport("*", "rt_move")]
    public static extern void Move(ref byte to, ref byte from, nuint size);

    [MethodImpl(MethodImplOptions.InternalCall), RuntimeImport("*", "rt_fill")]
    public static extern void Fill(ref byte to, int value, nuint size);
}
