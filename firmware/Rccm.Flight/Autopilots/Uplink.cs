using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>This tick's outgoing frames, addressed to the chosen autopilot.</summary>
internal sealed class Uplink
{
    /// <summary>More than the busiest tick writes, and small enough for one datagram.</summary>
    private const int Capacity = 1280;

    private const long NanosPerMicro = 1000;

    public Uplink(FlightSettings settings)
    {
        System = settings.TargetSystem;
        Component = settings.TargetComponent;
        Writer = new MavlinkWriter(settings.TargetSystem, settings.OwnComponent, Capacity);
    }

    public byte System { get; }

    public byte Component { get; }

    public MavlinkWriter Writer { get; }

    /// <summary>A time as MAVLink's <c>time_boot_ms</c>.</summary>
    public static uint Milliseconds(double now) => (uint)(long)(now * 1000);

    /// <summary>
    /// A time for TIMESYNC. Its nanosecond digits carry our component, to tell our replies from a ground station's.
    /// </summary>
    public long Stamp(double now) => ((long)(now * 1e6) * NanosPerMicro) + Writer.ComponentId;

    /// <summary>The time in a stamp of ours, or <see cref="Timeouts.Never"/> for anyone else's.</summary>
    public double TimeOf(long stamp) =>
        stamp % NanosPerMicro == Writer.ComponentId ? stamp / NanosPerMicro * 1e-6 : Timeouts.Never;

    public void RequestTime(long stamp) =>
        Writer.Write(new Timesync { Ts1 = stamp, TargetSystem = System, TargetComponent = Component });

    public void Command(CommandLong command)
    {
        command.TargetSystem = System;
        command.TargetComponent = Component;
        Writer.Write(command);
    }

    public void RequestParameter(string name) => Writer.Write(new ParamRequestRead
    {
        TargetSystem = System,
        TargetComponent = Component,
        ParamId = FixedText.Of(name),
        ParamIndex = -1,
    });

    public void SetParameter(string name, float encoded, MavParamType type) => Writer.Write(new ParamSet
    {
        TargetSystem = System,
        TargetComponent = Component,
        ParamId = FixedText.Of(name),
        Value = encoded,
        ParamType = type,
    });

    public void RequestOnce(int messageId) => Command(new CommandLong { Command = MavCmd.RequestMessage, Param1 = messageId });

    public void RequestStream(int messageId, double interval) =>
        Command(
            new CommandLong { Command = MavCmd.SetMessageInterval, Param1 = messageId, Param2 = (int)((interval * 1e6) + 0.5) });
}
