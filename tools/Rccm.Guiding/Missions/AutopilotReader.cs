using Rccm.Formats;
using Rccm.Guiding.Wire;
using Rccm.Mavlink;

namespace Rccm.Guiding.Missions;

/// <summary>Asks an autopilot for what it stores, and asks again when a packet is lost. It changes nothing there.</summary>
/// <param name="port">Towards the autopilot.</param>
/// <param name="system">The autopilot's.</param>
/// <param name="poll">Gives what has arrived, or nothing once it has waited for <see cref="PollSeconds"/>.</param>
/// <param name="clock">In seconds.</param>
internal sealed class AutopilotReader(Port port, byte system, Func<ArraySegment<byte>> poll, Func<double> clock)
{
    public const double PollSeconds = 0.02;

    /// <summary>MAV_MISSION_TYPE.</summary>
    public const byte Mission = 0, Fence = 1;

    /// <summary>In seconds: the wait before a question is repeated, and before it is given up. A radio needs both.</summary>
    private const double Retry = 0.5, Patience = 8;

    private const byte Autopilot = Port.Autopilot;

    public Heartbeat? Hello() => Ask(port.SendHeartbeat, Heartbeat.MessageId, Heartbeat.Read, _ => true);

    public HomePosition? Home() => Ask(
        () => port.Request(system, HomePosition.MessageId),
        HomePosition.MessageId, HomePosition.Read, home => (home.Latitude, home.Longitude) != (0, 0));

    /// <summary>One that is sent as a float: any of ArduPilot's, and those of PX4's that are no integers.</summary>
    public double? Parameter(string name) => Ask(
        () => port.Send(writer => writer.Write(
            new ParamRequestRead
            {
                TargetSystem = system,
                TargetComponent = Autopilot,
                ParamId = FixedText.Of(name),
                ParamIndex = -1,
            })),
        ParamValue.MessageId, ParamValue.Read, value => value.ParamId.Is(name))?.Value;

    /// <exception cref="RefusalException">The list did not come whole.</exception>
    public List<MissionItemInt> List(byte type)
    {
        string name = type == Mission ? "mission" : "fence";
        bool IsOurs(byte toSystem, byte toComponent, byte ofType) =>
            (toSystem, toComponent, ofType) == (port.Writer.SystemId, port.Writer.ComponentId, type);
        int Count() => Ask(
            () => port.Send(writer => writer.Write(
                new MissionRequestList { TargetSystem = system, TargetComponent = Autopilot, MissionType = type })),
            MissionCount.MessageId, MissionCount.Read, count =>
                IsOurs(count.TargetSystem, count.TargetComponent, count.MissionType))?.Count
            ?? throw new RefusalException(
                $"The autopilot does not say how long its {name} is. Is another program transferring it?");
        MissionItemInt Item(ushort seq) => Ask(
            () => port.Send(writer => writer.Write(
                new MissionRequestInt { TargetSystem = system, TargetComponent = Autopilot, Seq = seq, MissionType = type })),
            MissionItemInt.MessageId, MissionItemInt.Read,
            item => item.Seq == seq && IsOurs(item.TargetSystem, item.TargetComponent, item.MissionType))
            ?? throw new RefusalException($"The autopilot did not send item {seq} of its {name}. Did that change meanwhile?");

        List<MissionItemInt> items = [.. Enumerable.Range(0, Count()).Select(seq => Item((ushort)seq))];
        port.Send(
            writer => writer.Write(new MissionAck { TargetSystem = system, TargetComponent = Autopilot, MissionType = type }));
        return items;
    }

    private T? Ask<T>(Action ask, int messageId, Func<MavlinkFrame, T> read, Func<T, bool> answers)
        where T : struct
    {
        T? answer = null;
        for ((double began, double asked) = (clock(), double.MinValue); answer is null && clock() - began < Patience;)
        {
            if (clock() - asked >= Retry)
            {
                asked = clock();
                ask();
            }

            port.Receive(poll(), frame => answer ??=
                (frame.SystemId, frame.ComponentId, frame.MessageId) == (system, Autopilot, messageId) && answers(read(frame))
                    ? read(frame)
                    : null);
        }

        return answer;
    }
}
