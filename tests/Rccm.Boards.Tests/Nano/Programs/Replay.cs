using System;

namespace Rccm.Nano;

/// <summary>
/// Takes the place of the board's program. It is the port and the clock of a recorded flight, and prints a line a tick: the
/// microseconds that the tick really took, and what was sent.
/// </summary>
internal sealed class Replay : IBytePort, IClock
{
    private readonly BoardClock realClock = new();
    private byte[] reel = new byte[0];
    private int reels, position;
    private long began;
    private bool unread;

    public long NowMicros { get; private set; }

    public static void Main()
    {
        Replay replay = new();
        try
        {
            Tape.Fly(replay);
            Console.WriteLine("done");
        }
        catch (Exception error)
        {
            // This build of the interpreter would end without a word.
            Console.WriteLine(error.ToString() + " " + error.StackTrace);
        }
    }

    public void WaitUntil(long micros)
    {
        NowMicros = micros;
        if (position == reel.Length)
        {
            reel = Tape.Reel(reels++);
            position = 0;
        }

        unread = true;
        began = realClock.NowMicros;
    }

    public int Read(byte[] buffer)
    {
        if (!unread)
        {
            return 0;
        }

        int count = BitConverter.ToUInt16(reel, position);
        Array.Copy(reel, position + sizeof(ushort), buffer, 0, count);
        position += sizeof(ushort) + count;
        unread = false;
        return count;
    }

    public void Write(byte[] buffer, int count) =>
        Console.WriteLine("tick " + (realClock.NowMicros - began).ToString() + " "
            + (count == 0 ? "" : BitConverter.ToString(buffer, 0, count)));
}
