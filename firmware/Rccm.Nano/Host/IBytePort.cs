namespace Rccm.Nano;

/// <summary>The wire to the autopilot.</summary>
internal interface IBytePort
{
    /// <summary>Fills the buffer with what has arrived, without waiting, and returns how many bytes that is.</summary>
    int Read(byte[] buffer);

    /// <summary>Sends the first <paramref name="count"/> bytes.</summary>
    void Write(byte[] buffer, int count);
}
