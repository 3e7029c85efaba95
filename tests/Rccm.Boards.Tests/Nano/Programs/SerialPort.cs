namespace System.IO.Ports;

/// <summary>
/// The members of nanoFramework's UART that the adapter uses, declared so that it compiles without that package.
/// </summary>
public sealed class SerialPort
{
    public extern SerialPort(string portName, int baudRate);

    public extern int ReadBufferSize { set; }

    public extern int BytesToRead { get; }

    public extern void Open();

    public extern void Dispose();

    public extern int Read(byte[] buffer, int offset, int count);

    public extern void Write(byte[] buffer, int offset, int count);
}
