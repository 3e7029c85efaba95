using System.Net.Sockets;

namespace Rccm.Companion.Links;

/// <summary>A link over TCP or a serial port. Opening and closing can block, so a thread of its own does both.</summary>
internal sealed class ReconnectingLink : ILink
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(200);

    private readonly Func<CancellationToken, IChannel> _connect;
    private readonly CancellationTokenSource _closing = new();
    private readonly ManualResetEventSlim _connected = new();
    private readonly SemaphoreSlim _broken = new(0);
    private readonly Thread _keeper;
    private readonly byte[] _unsent = new byte[Link.BufferSize];
    private int _unsentCount;
    private volatile IChannel? _channel;
    private volatile string? _problem;

    /// <param name="connect">Opens a channel, or throws.</param>
    /// <param name="first">A channel that is already open.</param>
    public ReconnectingLink(Func<CancellationToken, IChannel> connect, IChannel? first = null)
    {
        _connect = connect;
        _channel = first;
        _keeper = new Thread(() => Keep(first)) { IsBackground = true, Name = "link" };
        _keeper.Start();
    }

    /// <summary>The socket that channels are accepted from, which is closed with the link.</summary>
    public Socket? Listener { get; init; }

    public int LocalPort => (Listener?.LocalEndPoint as System.Net.IPEndPoint)?.Port ?? 0;

    public string? Problem => _problem;

    public int Receive(byte[] buffer) => _channel is { } channel ? Checked(channel.Read(buffer)) : 0;

    public void Send(byte[] bytes, int offset, int count)
    {
        // The rest of a frame that went out in part goes first, since the peer would otherwise lose its place.
        if (_unsentCount > 0)
        {
            Write(_unsent.AsSpan(0, _unsentCount));
        }

        if (_unsentCount == 0 && count > 0)
        {
            Write(bytes.AsSpan(offset, count));
        }
    }

    public bool Wait(TimeSpan timeout) => _channel?.Wait(timeout) ?? _connected.Wait(timeout);

    public void Dispose()
    {
        if (_closing.IsCancellationRequested)
        {
            return;
        }

        _closing.Cancel();
        _keeper.Join();
        Listener?.Dispose();
        _closing.Dispose();
        _connected.Dispose();
        _broken.Dispose();
    }

    private void Write(ReadOnlySpan<byte> bytes)
    {
        int written = _channel is { } channel ? Checked(channel.Write(bytes)) : 0;
        bool midFrame = _channel is not null && (written > 0 || _unsentCount > 0);
        _unsentCount = midFrame && bytes[written..].TryCopyTo(_unsent) ? bytes.Length - written : 0;
    }

    private int Checked(int count)
    {
        if (count != IChannel.Broken)
        {
            return count;
        }

        _channel = null;
        _unsentCount = 0;
        _problem = "the connection was lost";
        _connected.Reset();
        _broken.Release();
        return 0;
    }

    private void Keep(IChannel? first)
    {
        for (IChannel? open = first; ; open = null)
        {
            try
            {
                using IChannel channel = open ?? _connect(_closing.Token);
                if (open is null)
                {
                    _problem = null;
                    _connected.Set();
                    _channel = channel;
                }

                _broken.Wait(_closing.Token);
            }
            catch (OperationCanceledException) when (_closing.IsCancellationRequested)
            {
                return;
            }
            catch (Exception error)
                when (error is IOException or SocketException or UnauthorizedAccessException or OperationCanceledException)
            {
                _problem = error is OperationCanceledException ? "the peer does not answer" : error.Message;
            }

            if (_closing.Token.WaitHandle.WaitOne(RetryInterval))
            {
                return;
            }
        }
    }
}
