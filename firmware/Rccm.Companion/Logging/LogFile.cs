namespace Rccm.Companion.Logging;

/// <summary>A log that ends at its first failure, so that what is on the disk is whole up to that point.</summary>
/// <param name="stream">Where it goes.</param>
/// <param name="writePending">Writes all that has been queued.</param>
internal sealed class LogFile(Stream stream, Action<Stream> writePending)
{
    private volatile string? failure;

    public string? Failure => failure;

    /// <summary>Hands what is pending to the system, where a kill cannot lose it.</summary>
    public void CatchUp()
    {
        UnlessFailed(writePending);
        UnlessFailed(static file => file.Flush());
    }

    /// <summary>Waits until the disk has it, where a power cut cannot.</summary>
    public void Sync() => UnlessFailed(static file => (file as FileStream)?.Flush(flushToDisk: true));

    public void Close() => Attempt(static file => file.Dispose());

    private void UnlessFailed(Action<Stream> step)
    {
        if (failure is null)
        {
            Attempt(step);
        }
    }

    private void Attempt(Action<Stream> step)
    {
        try
        {
            step(stream);
        }
        catch (Exception error)
        {
            // Whatever it is, it must not end a flight.
            failure ??= $"a log ends early: {error.Message}";
        }
    }
}
