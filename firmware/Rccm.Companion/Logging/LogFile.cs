namespace Rccm.Companion.Logging;

/// <summary>A log that ends at its first failure, so that what is on the disk is whole up to that point.</summary>
/// <param name="stream">Where it goes.</param>
/// <param name="writePending">Writes all that has been queued.</param>
internal sealed class LogFile(Stream stream, Action<Stream> writePending)
{
    private volatile string? _failure;

    public string? Failure => _failure;

    /// <summary>Hands what is pending to the system, and with <paramref name="sync"/> waits until the disk has it.</summary>
    public void CatchUp(bool sync)
    {
        if (_failure is not null)
        {
            return;
        }

        try
        {
            writePending(stream);
            stream.Flush();
            if (sync && stream is FileStream file)
            {
                file.Flush(flushToDisk: true);
            }
        }
        catch (Exception error)
        {
            // Whatever it is, it must not end a flight.
            Fail(error);
        }
    }

    public void Close()
    {
        try
        {
            stream.Dispose();
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }

    private void Fail(Exception error) => _failure ??= $"a log ends early: {error.Message}";
}
