namespace Rccm.Companion.Links;

/// <summary>
/// A two-way path for MAVLink bytes, used from one thread. Only <see cref="Wait"/> blocks, and a broken path never throws:
/// it carries nothing until it is mended.
/// </summary>
internal interface ILink : IDisposable
{
    /// <summary>The port that it listens on, which is how to learn an ephemeral one; 0 if it has none.</summary>
    int LocalPort { get; }

    /// <summary>Why nothing can pass just now, or null. Any thread may read it.</summary>
    string? Problem { get; }

    /// <summary>Takes some of what has arrived into a buffer of <see cref="Link.BufferSize"/>; 0 when there is no more.</summary>
    int Receive(byte[] buffer);

    /// <summary>Sends whole frames, or drops them if the path is down or backed up: a late command is worse than none.</summary>
    void Send(byte[] bytes, int offset, int count);

    /// <summary>Waits until there may be something to receive. False if the time ran out first.</summary>
    bool Wait(TimeSpan timeout);
}
