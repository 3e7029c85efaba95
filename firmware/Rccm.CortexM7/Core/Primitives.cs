// This folder is the core library of a Cortex-M7 image: what the compilers insist on, and the little that the flight code calls.
// Every public member must have the signature that it has in .NET, where 'rccm image' runs the same code to size its arena.
using Internal.Runtime;

namespace System;

public unsafe class Object
{
    /// <summary>ILCompiler knows this field by its name.</summary>
    internal MethodTable* m_pEEType;

    /// <summary>Never run. ILCompiler expects the slot.</summary>
    ~Object()
    {
    }

    public virtual string ToString() => "";

    public virtual bool Equals(object? other) => this == other;

    public virtual int GetHashCode() => 0;

    protected object MemberwiseClone() => Native.Clone(this);
}

public abstract class ValueType;

public abstract class Enum : ValueType;

public struct Void;

public struct Boolean;

public struct Char;

public struct SByte;

public struct Byte
{
    public const byte MaxValue = 0xFF;
}

public struct Int16
{
    public const short MaxValue = 0x7FFF, MinValue = -MaxValue - 1;
}

public struct UInt16
{
    public const ushort MaxValue = 0xFFFF;
}

public struct Int32
{
    public const int MaxValue = 0x7FFF_FFFF, MinValue = -MaxValue - 1;
}

public struct UInt32
{
    public const uint MaxValue = 0xFFFF_FFFF;
}

public struct Int64
{
    public const long MaxValue = 0x7FFF_FFFF_FFFF_FFFF, MinValue = -MaxValue - 1;
}

public struct UInt64;

public struct IntPtr;

public struct UIntPtr;

public struct Single
{
    public const float NaN = 0f / 0f;

    public static bool IsNaN(float x) => double.IsNaN(x);
}

public struct Double
{
    public const double MaxValue = 1.7976931348623157E+308, MinValue = -MaxValue;
    public const double NaN = 0.0 / 0.0, PositiveInfinity = 1.0 / 0.0, NegativeInfinity = -1.0 / 0.0;

#pragma warning disable CS1718 // Only a NaN differs from itself.
    public static bool IsNaN(double x) => x != x;
#pragma warning restore CS1718

    public static bool IsInfinity(double x) => Math.Abs(x) > MaxValue;

    public static bool IsFinite(double x) => Math.Abs(x) <= MaxValue;

    /// <summary>Portable code calls this only for the message of an exception, which nothing here can read.</summary>
    public override readonly string ToString() => "";
}

public struct Nullable<T> where T : struct;

public struct RuntimeTypeHandle;

public struct RuntimeMethodHandle;

public struct RuntimeFieldHandle;

public abstract class Type;

internal sealed class RuntimeType : Type;

public abstract class Delegate;

public abstract class MulticastDelegate : Delegate;

/// <summary>Nothing can be caught: a throw ends the call into the library.</summary>
public class Exception(string message);

public class ArgumentException(string message) : Exception(message);

public class InvalidOperationException(string message) : Exception(message);
