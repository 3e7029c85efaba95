using Rccm.Mavlink;

namespace Rccm.Sim.Autopilots.Protocol;

/// <summary>
/// When each message is due. Asked for more than a serial line carries, it agrees, and slows all streams alike.
/// </summary>
internal sealed class StreamSchedule(AutopilotTraits traits, Telemetry telemetry, MavlinkWriter writer)
{
    private readonly Entry[] entries = [.. traits.Streams.Select(stream => new Entry(stream.MessageId, stream.Hertz))];

    public bool Offers(int messageId) => Find(messageId) is not null;

    /// <param name="messageId">Of the stream.</param>
    /// <param name="micros">The interval: 0 for the default, negative to stop.</param>
    public bool TrySetInterval(int messageId, double micros)
    {
        if (Find(messageId) is not { } entry || double.IsNaN(micros)
            || (messageId == Heartbeat.MessageId && traits.Brand == MavAutopilot.Px4))
        {
            return false;
        }

        entry.Hertz = micros < 0 ? 0 : micros == 0 ? entry.DefaultHertz : Micros.PerSecond / Math.Max(micros, 1);
        entry.DueMicros = 0;
        return true;
    }

    /// <param name="nowMicros">The time of this loop.</param>
    /// <param name="budget">Bytes a second for all streams, or 0 for no limit.</param>
    public void SendDue(long nowMicros, double budget)
    {
        foreach (Entry entry in entries)
        {
            int before = writer.Length;
            if (entry.Hertz == 0 || nowMicros < entry.DueMicros || !telemetry.TrySend(entry.MessageId, streamed: true))
            {
                continue;
            }

            entry.Bytes = writer.Length - before;
            double slowing = budget > 0 && entry.MessageId != Heartbeat.MessageId
                ? Math.Max(1, entries.Sum(each => each.Bytes * each.Hertz) / budget)
                : 1;
            long interval = Math.Max(traits.FastestStreamMicros, Micros.From(Math.Min(3600, slowing / entry.Hertz)));
            entry.DueMicros = (nowMicros - entry.DueMicros < interval ? entry.DueMicros : nowMicros) + interval;
        }
    }

    private Entry? Find(int messageId) => Array.Find(entries, entry => entry.MessageId == messageId);

    private sealed class Entry(int messageId, double defaultHertz)
    {
        public int MessageId => messageId;

        public double DefaultHertz { get; } = defaultHertz;

        public double Hertz { get; set; } = defaultHertz;

        public long DueMicros { get; set; }

        public int Bytes { get; set; }
    }
}
