using System.IO.Ports;

namespace Rccm.Companion.Links;

/// <summary>A serial port on Windows and macOS. The reads and writes run on the thread pool, and they allocate.</summary>
internal sealed class SerialPortChannel : IChannel
{
    private readonly SerialPort _port;
    private readonly Stream _stream;
    private readonly byte[] _received = new byte[Link.BufferSize];
    private Task<int> _reading;
    private Task _writing = Task.CompletedTask;

    public SerialPortChannel(string device, int baud)
    {
        if (!OperatingSystem.IsWindows() && !File.Exists(device))
        {
            throw new FileNotFoundException($"{device} is not there");
        }

        // An autopilot on USB sends nothing until DTR is raised.
        _port = new SerialPort(device, baud) { DtrEnable = OperatingSystem.IsWindows() };
        _port.Open();
        _stream = _port.BaseStream;
        _reading = StartReading();
    }

    public int Read(Span<byte> buffer)
    {
        if (!_reading.IsCompletedSuccessfully)
        {
            return _reading.IsCompleted ? IChannel.Broken : 0;
        }

        int count = _reading.Result;
        _received.AsSpan(0, count).CopyTo(buffer);
        _reading = StartReading();
        return count;
    }

    public int Write(ReadOnlySpan<byte> bytes)
    {
        if (!_writing.IsCompletedSuccessfully)
        {
            return _writing.IsCompleted ? IChannel.Broken : 0;
        }

        byte[] copy = bytes.ToArray();
        _writing = Task.Run(() => _stream.WriteAsync(copy).AsTask());
        return copy.Length;
    }

    public bool Wait(TimeSpan timeout) => Task.WaitAny([_reading], timeout) == 0;

    public void Dispose() => _port.Dispose();

    private Task<int> StartReading() => Task.Run(() => _stream.ReadAsync(_received).AsTask());
}
