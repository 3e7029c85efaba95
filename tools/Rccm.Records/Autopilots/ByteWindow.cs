namespace Rccm.Records.Autopilots;

/// <summary>Looks a little way ahead in a stream of any length.</summary>
internal sealed class ByteWindow(Stream stream)
{
    /// <summary>Twice the longest message of either format.</summary>
    private readonly byte[] bytes = new byte[1 << 17];
    private int start, end;

    /// <summary>The number of bytes that were passed.</summary>
    public long Position { get; private set; }

    /// <summary>The next bytes, which are fewer only at the end of the stream. They hold until the next look.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (end - start < count)
        {
            bytes.AsSpan(start..end).CopyTo(bytes);
            (start, end) = (0, end - start);
            end += stream.ReadAtLeast(bytes.AsSpan(end), count - end, throwOnEndOfStream: false);
        }

        return bytes.AsSpan(start, Math.Min(count, end - start));
    }

    /// <summary>Passes bytes that were seen.</summary>
    public void Skip(int count) => (start, Position) = (start + count, Position + count);
}
