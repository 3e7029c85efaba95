using System.IO.Ports;

namespace Rccm.Companion.Links;

/// <summary>A serial port on Windows and macOS. The reads and writes run on the thread pool, and they allocate.</summary>
internal sealed class SerialPortChannel : IChannel
{
    private readonly SerialPort port;
    private readonly Stream stream;
    private readonly byte[] received = new byte[Link.BufferSize];
    private Task<int> reading;
    private Task writing = Task.CompletedTask;

    public SerialPortChannel(string device, int baud)
    {
        if (!OperatingSystem.IsWindows() && !File.Exists(device))
        {
            throw new FileNotFoundException($"{device} is not there");
        }

        // An autopilot on USB sends nothing until DTR is raised.
        port = new SerialPort(device, baud) { DtrEnable = OperatingSystem.IsWindows() };
        port.Open();
        stream = port.BaseStream;
        reading = StartReading();
    }

    public int Read(Span<byte> buffer)
    {
        if (!reading.IsCompletedSuccessfully)
        {
            return reading.IsCompleted ? IChannel.Broken : 0;
        }

        int count = reading.Result;
        received.AsSpan(0, count).CopyTo(buffer);
        reading = StartReading();
        return count;
    }

    public int Write(ReadOnlySpan<byte> bytes)
    {
        if (!writing.IsCompletedSuccessfully)
        {
            return writing.IsCompleted ? IChannel.Broken : 0;
        }

        byte[] copy = bytes.ToArray();
        writing = Task.Run(() => stream.WriteAsync(copy).AsTask());
        return copy.Length;
    }

    public bool Wait(TimeSpan timeout) => Task.WaitAny([reading], timeout) == 0;

    public void Dispose() => port.Dispose();

    private Task<int> StartReading() => Task.Run(() => stream.ReadAsync(received).AsTask());
}
