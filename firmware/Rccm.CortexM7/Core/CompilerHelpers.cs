// What compiled code calls without saying so. The names are ILCompiler's, and may change with its version.
using System;
using System.Runtime.CompilerServices;
using Internal.Runtime;

namespace Internal.Runtime.CompilerHelpers
{
    internal static class LdTokenHelpers
    {
        private static RuntimeFieldHandle GetRuntimeFieldHandle(IntPtr token) => default;
    }

    internal static class ThrowHelpers
    {
        private static void ThrowIndexOutOfRangeException() => Native.Fail(Failure.BadIndex);

        private static void ThrowNullReferenceException() => Native.Fail(Failure.BadAccess);

        private static void ThrowOverflowException() => Native.Fail(Failure.Exception);

        private static void ThrowDivideByZeroException() => Native.Fail(Failure.Exception);

        private static void ThrowFeatureBodyRemoved() => Native.Fail(Failure.Exception);
    }
}

namespace System
{
    internal static class Buffer
    {
        private static void BulkMoveWithWriteBarrier(ref byte to, ref byte from, nuint size) =>
            Native.Move(ref to, ref from, size);
    }

    internal static class SpanHelpers
    {
        private static void Memmove(ref byte to, ref byte from, nuint size) => Native.Move(ref to, ref from, size);

        private static void Fill(ref byte to, byte value, nuint size) => Native.Fill(ref to, value, size);

        private static void ClearWithoutReferences(ref byte to, nuint size) => Native.Fill(ref to, 0, size);
    }
}

namespace System.Runtime.CompilerServices
{
    public static class RuntimeHelpers
    {
        /// <summary>The compiler replaces every call with a copy.</summary>
        [Intrinsic]
        public static void InitializeArray(Array array, RuntimeFieldHandle data) => Native.Fail(Failure.Exception);
    }
}

namespace System.Runtime
{
    /// <summary>Casts to classes. A cast to an interface fails, and a store into an array is not checked for its type.</summary>
    internal static unsafe class TypeCast
    {
        private static void StelemRef(object[] array, nint index, object value) => LdelemaRef(array, index, null) = value;

        private static ref object LdelemaRef(object[] array, nint index, MethodTable* type)
        {
            if ((nuint)index >= (nuint)array.Length)
            {
                Native.Fail(Failure.BadIndex);
            }

#pragma warning disable CS8500 // Nothing moves. The elements follow the type and the length.
            return ref *(*(object**)&array + 2 + index);
#pragma warning restore CS8500
        }

        private static object? IsInstanceOfClass(MethodTable* type, object? value)
        {
            MethodTable* ancestor = value is null ? null : value.m_pEEType;
            while (ancestor != null && ancestor != type)
            {
                // An array has its element's type in the place of its base.
                ancestor = ancestor->ElementSize != 0 ? null : ancestor->Base;
            }

            return ancestor == null ? null : value;
        }

        private static object? CheckCastClass(MethodTable* type, object? value) =>
            IsInstanceOfClass(type, value) == value ? value : Refuse();

        private static object? CheckCastClassSpecial(MethodTable* type, object? value) => CheckCastClass(type, value);

        private static object? CheckCastAny(MethodTable* type, object? value) => CheckCastClass(type, value);

        private static object? CheckCastInterface(MethodTable* type, object? value) => Refuse();

        private static object? IsInstanceOfInterface(MethodTable* type, object? value) => Refuse();

        private static object? IsInstanceOfAny(MethodTable* type, object? value) => Refuse();

        private static bool IsInstanceOfException(MethodTable* type, object? value) => Refuse() is not null;

        private static object? Refuse()
        {
            Native.Fail(Failure.Exception);
            return null;
        }
    }
}
