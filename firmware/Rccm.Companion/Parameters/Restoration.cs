using Rccm.Flight;
using Rccm.Mavlink;

namespace Rccm.Companion.Parameters;

internal enum Restored
{
    /// <summary>The autopilot has not reported the parameter, or has not taken the old value.</summary>
    NotYet,
    PutBack,
    AlreadyBack,

    /// <summary>It has neither our value nor the old one, and so is someone else's choice.</summary>
    ChangedSince,
}

/// <summary>Puts parameters back, one at a time, on a disarmed vehicle. Like the flight loop it has no clock or I/O.</summary>
internal sealed class Restoration(FlightSettings settings, ParameterChange[] changes)
{
    private const double RequestInterval = 0.05;

    private readonly MavlinkParser parser = new();
    private readonly AutopilotView autopilot = new(new VehicleProfile());
    private readonly Uplink uplink = new(settings);
    private readonly Every request = new(RequestInterval);

    /// <summary>The type of each parameter that has been heard to have our value.</summary>
    private readonly MavParamType?[] ours = new MavParamType?[changes.Length];
    private int turn;

    public Restored[] Results { get; } = new Restored[changes.Length];

    public bool Heard => autopilot.Dialect is not null;

    public bool Armed => autopilot.Armed;

    public bool IsOver => Armed || !Results.Contains(Restored.NotYet);

    public void Receive(byte[] bytes, int count, double now)
    {
        parser.Feed(bytes, 0, count);
        while (parser.Next())
        {
            MavlinkFrame frame = parser.Frame;
            bool fromAutopilot = frame.SystemId == uplink.System && frame.ComponentId == uplink.Component;
            if (fromAutopilot && frame.MessageId == Heartbeat.MessageId)
            {
                autopilot.On(Heartbeat.Read(frame), now);
            }
            else if (fromAutopilot && frame.MessageId == ParamValue.MessageId && autopilot.Dialect is { } dialect)
            {
                Take(ParamValue.Read(frame), dialect);
            }
        }
    }

    /// <summary>What to send now.</summary>
    public MavlinkWriter Tick(double now)
    {
        uplink.Writer.Clear();
        if (IsOver || !request.IsDue(now))
        {
            return uplink.Writer;
        }

        uplink.RequestOnce(Heartbeat.MessageId);
        turn = (turn + 1) % changes.Length;
        if (Results[turn] == Restored.NotYet && now - autopilot.HeartbeatAt < Timeouts.ModeKnowledge)
        {
            if (ours[turn] is { } type)
            {
                uplink.SetParameter(changes[turn].Name, autopilot.Dialect!.Encode(changes[turn].Old, type), type);
            }

            uplink.RequestParameter(changes[turn].Name);
        }

        return uplink.Writer;
    }

    private void Take(ParamValue message, Dialect dialect)
    {
        int i = Array.FindIndex(changes, change => message.ParamId.Is(change.Name));
        if (i >= 0 && Results[i] == Restored.NotYet)
        {
            float value = (float)dialect.Decode(message);
            Results[i] = value == (float)changes[i].Old ? ours[i] is null ? Restored.AlreadyBack : Restored.PutBack
                : value == (float)changes[i].New ? Restored.NotYet
                : Restored.ChangedSince;
            ours[i] = message.ParamType;
        }
    }
}
