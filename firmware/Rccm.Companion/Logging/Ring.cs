using System.Numerics;

namespace Rccm.Companion.Logging;

/// <summary>A queue of fixed size from one thread to one other. Neither ever waits for the other.</summary>
internal sealed class Ring<T>(int leastCapacity)
    where T : struct
{
    private readonly T[] _items = new T[BitOperations.RoundUpToPowerOf2((uint)leastCapacity)];
    private long _written;
    private long _read;
    private long _dropped;

    /// <summary>Writes that found no room.</summary>
    public long Dropped => Volatile.Read(ref _dropped);

    public bool TryWrite(in T item) => TryWrite(new ReadOnlySpan<T>(in item), []);

    /// <summary>Adds both parts or neither. The reader sees them appear together.</summary>
    public bool TryWrite(ReadOnlySpan<T> head, ReadOnlySpan<T> body)
    {
        long end = _written + head.Length + body.Length;
        if (end - Volatile.Read(ref _read) > _items.Length)
        {
            Volatile.Write(ref _dropped, _dropped + 1);
            return false;
        }

        CopyIn(head, _written);
        CopyIn(body, _written + head.Length);
        Volatile.Write(ref _written, end);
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
        if (Volatile.Read(ref _written) - _read < target.Length)
        {
            return false;
        }

        Span<T> untilWrap = UntilWrap(_read, target.Length);
        untilWrap.CopyTo(target);
        _items.AsSpan(0, target.Length - untilWrap.Length).CopyTo(target[untilWrap.Length..]);
        Volatile.Write(ref _read, _read + target.Length);
        return true;
    }

    private void CopyIn(ReadOnlySpan<T> source, long position)
    {
        Span<T> untilWrap = UntilWrap(position, source.Length);
        source[..untilWrap.Length].CopyTo(untilWrap);
        source[untilWrap.Length..].CopyTo(_items);
    }

    private Span<T> UntilWrap(long position, int count)
    {
        int start = (int)(position & (_items.Length - 1));
        return _items.AsSpan(start, Math.Min(count, _items.Length - start));
    }
}
