using Rccm.Mavlink;
using Rccm.Sim.Sensors;

namespace Rccm.Sim.Autopilots.Protocol;

/// <summary>A modelled autopilot's telemetry port: takes bytes, serves the requests in them, and leaves bytes to send.</summary>
internal sealed class MavlinkPort
{
    private const byte AutopilotComponent = 1;

    private readonly MavlinkParser parser = new();
    private readonly AutopilotModel autopilot;
    private readonly MavlinkWriter writer;
    private readonly Telemetry telemetry;
    private readonly StreamSchedule streams;
    private readonly Replies replies;
    private readonly int baud;

    public MavlinkPort(AutopilotModel autopilot, Site site, int baud)
    {
        (this.autopilot, this.baud) = (autopilot, baud);
        writer = new(autopilot.Settings.SystemId, AutopilotComponent, capacity: 4096);
        telemetry = new(autopilot, site, writer);
        streams = new(autopilot.Traits, telemetry, writer);
        replies = new(writer);
    }

    /// <param name="bytes">Any part of the incoming stream.</param>
    /// <param name="nowMicros">When they are read.</param>
    public void Receive(ArraySegment<byte> bytes, long nowMicros)
    {
        parser.Feed(bytes.Array!, bytes.Offset, bytes.Count);
        while (parser.Next())
        {
            Serve(parser.Frame, nowMicros);
        }
    }

    /// <summary>The replies so far and the streams that are due. Valid until the next call of either method.</summary>
    public ReadOnlySpan<byte> Flush()
    {
        streams.SendDue(autopilot.NowMicros, baud > 0 ? autopilot.StreamBudget(baud) : 0);
        int length = writer.Length;
        writer.Clear();
        return writer.Buffer.AsSpan(0, length);
    }

    private void Serve(MavlinkFrame frame, long nowMicros)
    {
        replies.Asker = (frame.SystemId, frame.ComponentId);
        switch (frame.MessageId)
        {
            case SetAttitudeTarget.MessageId when SetAttitudeTarget.Read(frame) is var m
                && IsOurs(m.TargetSystem, m.TargetComponent):
                autopilot.Accept(m);
                break;
            case CommandLong.MessageId when CommandLong.Read(frame) is var m && IsOurs(m.TargetSystem, m.TargetComponent):
                Obey(m);
                break;
            case Heartbeat.MessageId:
                autopilot.HearFrom(frame.SystemId);
                break;
            case Timesync.MessageId when Timesync.Read(frame) is { Tc1: 0 } m:
                writer.Write(m with { Tc1 = 1000 * Telemetry.BootMicros(nowMicros), TargetSystem = 0, TargetComponent = 0 });
                break;
            case ParamRequestRead.MessageId when ParamRequestRead.Read(frame) is var m
                && IsOurs(m.TargetSystem, m.TargetComponent):
                ParameterStore store = autopilot.Parameters;
                Report(m.ParamIndex < 0 ? store.Find(m.ParamId.ToString()) : store.All.ElementAtOrDefault(m.ParamIndex));
                break;
            case ParamSet.MessageId when ParamSet.Read(frame) is var m && IsOurs(m.TargetSystem, m.TargetComponent):
                Report(autopilot.Parameters.Set(m));
                break;
        }
    }

    private bool IsOurs(byte system, byte component) =>
        (system == 0 || system == writer.SystemId) && component is 0 or AutopilotComponent;

    private void Report(Parameter? parameter)
    {
        if (parameter is not null)
        {
            writer.Write(autopilot.Parameters.Describe(parameter));
        }
    }

    private void Obey(in CommandLong command)
    {
        int messageId = (int)command.Param1;
        if (command.Command == MavCmd.SetMessageInterval && command.Param2 > 0 && command.Param2 < autopilot.ShortestRequest)
        {
            replies.Acknowledge(command, MavResult.Denied);
        }
        else if (command.Command == MavCmd.SetMessageInterval)
        {
            replies.Acknowledge(
                command, streams.TrySetInterval(messageId, command.Param2) ? MavResult.Accepted : MavResult.Failed);
        }
        else if (command.Command == MavCmd.RequestMessage)
        {
            bool sent = streams.Offers(messageId) && telemetry.TrySend(messageId, streamed: false);
            replies.Acknowledge(command, sent ? MavResult.Accepted : MavResult.Failed);
        }
        else
        {
            autopilot.Obey(command, replies);
        }
    }
}
