namespace Rccm.Companion.Links;

/// <summary>One open connection that carries a stream of bytes. Once it is broken it stays so.</summary>
internal interface IChannel : IDisposable
{
    /// <summary>What <see cref="Read"/> and <see cref="Write"/> return when the connection is lost.</summary>
    const int Broken = -1;

    /// <summary>Returns at once, with the number of bytes read.</summary>
    int Read(Span<byte> buffer);

    /// <summary>Returns at once, with the number of bytes that there was room for.</summary>
    int Write(ReadOnlySpan<byte> bytes);

    /// <summary>Waits until a read would bring bytes or find the connection lost.</summary>
    bool Wait(TimeSpan timeout);
}
