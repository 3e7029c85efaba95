namespace Rccm.Sim;

/// <summary>A dead time: gives back the newest value that was put in at least that long ago.</summary>
internal sealed class DelayLine<T>(double seconds, T initial)
{
    private readonly Queue<(long DueMicros, T Value)> waiting = new();
    private readonly long delayMicros = Micros.From(seconds);
    private T output = initial;

    public T Pass(long nowMicros, in T value)
    {
        waiting.Enqueue((nowMicros + delayMicros, value));
        while (waiting.Count > 0 && waiting.Peek().DueMicros <= nowMicros)
        {
            output = waiting.Dequeue().Value;
        }

        return output;
    }
}
