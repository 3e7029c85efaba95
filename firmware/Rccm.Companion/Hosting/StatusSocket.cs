using System.Net.Sockets;
using System.Text;
using Rccm.Companion.Service;
using Rccm.Flight;
using Rccm.Formats;

namespace Rccm.Companion.Hosting;

/// <summary>A Unix socket that tells whoever connects, in one word, whether the vehicle is armed. It reads nothing.</summary>
internal sealed class StatusSocket : IDisposable
{
    private const int AnswerTimeoutMs = 3000;

    private readonly Socket listener = NewSocket();

    public StatusSocket(string path, FlightPanel panel)
    {
        if (Ask(path) is not null)
        {
            throw new InputException(path, "another rccm-flight is running and answers on this socket.");
        }

        try
        {
            // A service that was killed leaves its socket behind, which unlike a file of the user's has no content.
            if (new FileInfo(path) is { Exists: true, Length: 0 } stale)
            {
                stale.Delete();
            }

            listener.Bind(new UnixDomainSocketEndPoint(path));
            listener.Listen();
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            throw new InputException(path, $"a socket cannot be made there: {error.Message}", error);
        }

        new Thread(() => Serve(panel)) { IsBackground = true, Name = "status" }.Start();
    }

    public static string WordFor(ArmState state) => state.ToString().ToLowerInvariant();

    /// <summary>Null if no service is there.</summary>
    public static ArmState? Ask(string path)
    {
        using Socket socket = NewSocket();
        try
        {
            socket.ReceiveTimeout = AnswerTimeoutMs;
            socket.Connect(new UnixDomainSocketEndPoint(path));
            using var reader = new StreamReader(new NetworkStream(socket));
            return Enum.TryParse(reader.ReadLine(), ignoreCase: true, out ArmState state) ? state : ArmState.Unknown;
        }
        catch (SocketException error) when (error.SocketErrorCode == SocketError.AccessDenied)
        {
            throw new InputException(path, "permission to use this socket is denied.", error);
        }
        catch (Exception error) when (error is SocketException or ArgumentException or IOException)
        {
            return error is IOException ? ArmState.Unknown : null;
        }
    }

    public void Dispose() => listener.Dispose();

    private static Socket NewSocket() => new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);

    private void Serve(FlightPanel panel)
    {
        try
        {
            while (true)
            {
                using Socket client = listener.Accept();
                client.Send(Encoding.ASCII.GetBytes(WordFor(panel.ArmState) + "\n"), SocketFlags.None, out _);
            }
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // The service is ending.
        }
    }
}
