using System.Net.Sockets;

namespace Rccm.Companion.Links;

/// <summary>A link over TCP or a serial port. Opening and closing can block, so a thread of its own does both.</summary>
internal sealed class ReconnectingLink : ILink
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(200);

    private readonly Func<CancellationToken, IChannel> connect;
    private readonly CancellationTokenSource closing = new();
    private readonly ManualResetEventSlim connected = new();
    private readonly SemaphoreSlim broken = new(0);
    private readonly Thread keeper;
    private readonly byte[] unsent = new byte[Link.BufferSize];
    private int unsentCount;
    private volatile IChannel? channel;
    private volatile string? problem;

    /// <param name="connect">Opens a channel, or throws.</param>
    /// <param name="first">A channel that is already open.</param>
    public ReconnectingLink(Func<CancellationToken, IChannel> connect, IChannel? first = null)
    {
        this.connect = connect;
        channel = first;
        keeper = new Thread(() => Keep(first)) { IsBackground = true, Name = "link" };
        keeper.Start();
    }

    /// <summary>The socket that channels are accepted from, which is closed with the link.</summary>
    public Socket? Listener { get; init; }

    public int LocalPort => (Listener?.LocalEndPoint as System.Net.IPEndPoint)?.Port ?? 0;

    public string? Problem => problem;

    public int Receive(byte[] buffer) => this.channel is { } channel ? Checked(channel.Read(buffer)) : 0;

    public void Send(byte[] bytes, int offset, int count)
    {
        // The rest of a frame that went out in part goes first, since the peer would otherwise lose its place.
        if (unsentCount > 0)
        {
            Write(unsent.AsSpan(0, unsentCount));
        }

        if (unsentCount == 0 && count > 0)
        {
            Write(bytes.AsSpan(offset, count));
        }
    }

    public bool Wait(TimeSpan timeout) => channel?.Wait(timeout) ?? connected.Wait(timeout);

    public void Dispose()
    {
        if (closing.IsCancellationRequested)
        {
            return;
        }

        closing.Cancel();
        keeper.Join();
        Listener?.Dispose();
        closing.Dispose();
        connected.Dispose();
        broken.Dispose();
    }

    private void Write(ReadOnlySpan<byte> bytes)
    {
        int written = this.channel is { } channel ? Checked(channel.Write(bytes)) : 0;
        bool midFrame = this.channel is not null && (written > 0 || unsentCount > 0);
        unsentCount = midFrame && bytes[written..].TryCopyTo(unsent) ? bytes.Length - written : 0;
    }

    private int Checked(int count)
    {
        if (count != IChannel.Broken)
        {
            return count;
        }

        channel = null;
        unsentCount = 0;
        problem = "the connection was lost";
        connected.Reset();
        broken.Release();
        return 0;
    }

    private void Keep(IChannel? first)
    {
        for (IChannel? open = first; ; open = null)
        {
            try
            {
                using IChannel channel = open ?? connect(closing.Token);
                if (open is null)
                {
                    problem = null;
                    connected.Set();
                    this.channel = channel;
                }

                broken.Wait(closing.Token);
            }
            catch (OperationCanceledException) when (closing.IsCancellationRequested)
            {
                return;
            }
            catch (Exception error)
                when (error is IOException or SocketException or UnauthorizedAccessException or OperationCanceledException)
            {
                problem = error is OperationCanceledException ? "the peer does not answer" : error.Message;
            }

            if (closing.Token.WaitHandle.WaitOne(RetryInterval))
            {
                return;
            }
        }
    }
}
