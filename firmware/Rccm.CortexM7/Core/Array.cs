using Internal.Runtime;

namespace System;

public abstract unsafe class Array
{
    private int length;

    public int Length => length;

    public static void Copy(Array from, Array to, int count) => Copy(from, 0, to, 0, count);

    public static void Copy(Array from, int start, Array to, int place, int count)
    {
        if (from.m_pEEType != to.m_pEEType)
        {
            Native.Fail(Failure.Exception);
        }

        Native.Move(ref *to.At(place, count), ref *from.At(start, count), (nuint)count * from.m_pEEType->ElementSize);
    }

    public static void Clear(Array array, int start, int count) =>
        Native.Fill(ref *array.At(start, count), 0, (nuint)count * array.m_pEEType->ElementSize);

    /// <summary>Nothing ever moves, so the pointer stays good.</summary>
    private byte* At(int start, int count)
    {
        if (start < 0 || count < 0 || count > length - start)
        {
            Native.Fail(Failure.BadIndex);
        }

        fixed (int* header = &length)
        {
            return (byte*)(header + 1) + (start * m_pEEType->ElementSize);
        }
    }
}

public class Array<T> : Array;
