using Rccm.Mavlink;

namespace Rccm.Sim.Autopilots.Protocol;

/// <summary>The ways in which an autopilot answers a command.</summary>
internal sealed class Replies(MavlinkWriter writer)
{
    private ushort events;

    /// <summary>Who sent the command that is being answered.</summary>
    public (byte System, byte Component) Asker { get; set; }

    public void Acknowledge(in CommandLong command, MavResult result) => writer.Write(new CommandAck
    {
        Command = command.Command,
        Result = result,
        TargetSystem = Asker.System,
        TargetComponent = Asker.Component,
    });

    /// <summary>ArduPilot gives its reasons in words.</summary>
    public void Say(string text) => writer.Write(new Statustext { Severity = MavSeverity.Critical, Text = FixedText.Of(text) });

    /// <summary>PX4 gives its reasons as a number that only its own metadata can explain.</summary>
    public void RaiseEvent(long nowMicros) => writer.Write(new Event
    {
        Id = 0x0100_0001,
        EventTimeBootMs = (uint)(nowMicros / 1000),
        Sequence = events++,
        LogLevels = (byte)MavSeverity.Critical,
    });
}
