using System.Numerics;

namespace Rccm.Companion.Logging;

/// <summary>A queue of fixed size from one thread to one other. Neither ever waits for the other.</summary>
internal sealed class Ring<T>(int leastCapacity)
    where T : struct
{
    private readonly T[] items = new T[BitOperations.RoundUpToPowerOf2((uint)leastCapacity)];
    private long written;
    private long read;
    private long dropped;

    /// <summary>Writes that found no room.</summary>
    public long Dropped => Volatile.Read(ref dropped);

    public bool TryWrite(in T item) => TryWrite(new ReadOnlySpan<T>(in item), []);

    /// <summary>Adds both parts or neither. The reader sees them appear together.</summary>
    public bool TryWrite(ReadOnlySpan<T> head, ReadOnlySpan<T> body)
    {
        long end = written + head.Length + body.Length;
        if (end - Volatile.Read(ref read) > items.Length)
        {
            Volatile.Write(ref dropped, dropped + 1);
            return false;
        }

        CopyIn(head, written);
        CopyIn(body, written + head.Length);
        Volatile.Write(ref written, end);
        return true;
    }

    public bool TryRead(out T item)
    {
        item = default;
        return TryRead(new Span<T>(ref item));
    }

    /// <summary>Fills the target, or takes nothing.</summary>
    public bool TryRead(Span<T> target)
    {
        if (Volatile.Read(ref written) - read < target.Length)
        {
            return false;
        }

        Span<T> untilWrap = UntilWrap(read, target.Length);
        untilWrap.CopyTo(target);
        items.AsSpan(0, target.Length - untilWrap.Length).CopyTo(target[untilWrap.Length..]);
        Volatile.Write(ref read, read + target.Length);
        return true;
    }

    private void CopyIn(ReadOnlySpan<T> source, long position)
    {
        Span<T> untilWrap = UntilWrap(position, source.Length);
        source[..untilWrap.Length].CopyTo(untilWrap);
        source[untilWrap.Length..].CopyTo(items);
    }

    private Span<T> UntilWrap(long position, int count)
    {
        int start = (int)(position & (items.Length - 1));
        return items.AsSpan(start, Math.Min(count, items.Length - start));
    }
}
