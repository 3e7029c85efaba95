namespace Rccm.Companion.Hosting;

/// <summary>How any thread ends a run: by a stop along the plan, or by a hand-over at once.</summary>
internal sealed class StopRequest : IDisposable
{
    private readonly CancellationTokenSource stop = new(), atOnce = new();

    /// <summary>Is cancelled by either.</summary>
    public CancellationToken Token => stop.Token;

    public CancellationToken AtOnce => atOnce.Token;

    public void Stop() => stop.Cancel();

    public void HandOver()
    {
        atOnce.Cancel();
        stop.Cancel();
    }

    public void Dispose()
    {
        stop.Dispose();
        atOnce.Dispose();
    }
}
