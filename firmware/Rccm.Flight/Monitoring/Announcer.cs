using Rccm.Control;
using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>Queues short notices, and sends one a tick as STATUSTEXT.</summary>
internal sealed class Announcer
{
    private const string Prefix = "rccm: ";

    /// <summary>More than a refusal that names every parameter.</summary>
    private const int Capacity = 16;

    private readonly Statustext[] queue = new Statustext[Capacity];
    private int first;
    private int count;

    public void Say(MavSeverity severity, string words, string more) => Enqueue(severity, Compose(words, more));

    /// <summary>Says "words name from old to value".</summary>
    public void Say(MavSeverity severity, string words, string name, double old, double value)
    {
        FixedText text = Compose(words, name);
        Append(ref text, " from ", old);
        Append(ref text, " to ", value);
        Enqueue(severity, text);
    }

    /// <summary>Says "words name to value".</summary>
    public void Say(MavSeverity severity, string words, string name, double value)
    {
        FixedText text = Compose(words, name);
        Append(ref text, " to ", value);
        Enqueue(severity, text);
    }

    /// <summary>
    /// Sends the oldest notice, or all if there may be no later tick. Returns the first of the gravest that it sent, if any.
    /// </summary>
    public FixedText Flush(MavlinkWriter writer, bool all)
    {
        Statustext shown = default;
        while (count > 0 && (all || shown.Text.Length == 0))
        {
            writer.Write(queue[first]);
            shown = shown.Text.Length == 0 || queue[first].Severity < shown.Severity ? queue[first] : shown;
            first = (first + 1) % Capacity;
            count--;
        }

        return shown.Text;
    }

    private static void Append(ref FixedText text, string words, double value)
    {
        text.Append(words);
        text.Append(value, value == PortableMath.Floor(value) ? 0 : 2);
    }

    private static FixedText Compose(string words, string more)
    {
        FixedText text = FixedText.Of(Prefix);
        text.Append(words);
        text.Append(more);
        return text;
    }

    private void Enqueue(MavSeverity severity, FixedText text)
    {
        if (count < Capacity)
        {
            queue[(first + count++) % Capacity] = new Statustext { Severity = severity, Text = text };
        }
    }
}
