using System.IO.Ports;

namespace Rccm.Nano;

/// <summary>A UART at 8 data bits, no parity and one stop bit.</summary>
internal sealed class UartPort : IBytePort, System.IDisposable
{
    /// <summary>The driver's default of 256 bytes holds one state message, and several can arrive during a tick.</summary>
    private const int DriverBufferSize = 4096;

    private readonly SerialPort uart;

    public UartPort(string name, int baud)
    {
        uart = new SerialPort(name, baud) { ReadBufferSize = DriverBufferSize };
        uart.Open();
    }

    public int Read(byte[] buffer)
    {
        // nanoFramework's Read waits until it has all that was asked for.
        int waiting = uart.BytesToRead;
        return waiting == 0 ? 0 : uart.Read(buffer, 0, waiting < buffer.Length ? waiting : buffer.Length);
    }

    /// <summary>Drops all that has arrived.</summary>
    public void Discard() => Read(new byte[DriverBufferSize]);

    public void Write(byte[] buffer, int count)
    {
        if (count > 0)
        {
            uart.Write(buffer, 0, count);
        }
    }

    public void Dispose() => uart.Dispose();
}
