using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>
/// Parses what arrives, drops all but a pause, a plan and the chosen autopilot's frames, and hands each to the part that wants
/// it.
/// </summary>
internal sealed class Downlink
{
    private readonly MavlinkParser parser = new();
    private readonly Connection to;
    private readonly PlacedPlan plan;

    public Downlink(Connection connection, PlacedPlan plan)
    {
        to = connection;
        this.plan = plan;
    }

    /// <summary>Null unless new plans are taken.</summary>
    public PlanDesk? Desk { get; set; }

    public void Receive(byte[] bytes, int offset, int count, double now)
    {
        parser.Feed(bytes, offset, count);
        while (parser.Next())
        {
            MavlinkFrame frame = parser.Frame;
            if (frame.SystemId == to.Uplink.System && frame.ComponentId == to.Uplink.Component)
            {
                Deliver(frame, now);
            }
            else if (frame.MessageId == CommandLong.MessageId)
            {
                to.Pauses.On(frame);
            }
            else if (frame.MessageId == Tunnel.MessageId)
            {
                Desk?.On(frame);
            }
        }
    }

    private void Deliver(MavlinkFrame frame, double now)
    {
        Dialect? dialect = to.Autopilot.Dialect;
        if (frame.MessageId == Heartbeat.MessageId)
        {
            to.Autopilot.On(Heartbeat.Read(frame), now);
        }
        else if (dialect != null && dialect.CarriesState(frame.MessageId))
        {
            DeliverState(frame, now);
        }
        else if (dialect != null)
        {
            DeliverOther(frame, dialect, now);
        }
    }

    private void DeliverState(MavlinkFrame frame, double now)
    {
        switch (frame.MessageId)
        {
            case Odometry.MessageId: to.Samples.On(Odometry.Read(frame), now); break;
            case LocalPositionNed.MessageId: to.Samples.On(LocalPositionNed.Read(frame), now); break;
            default: to.Samples.On(AttitudeQuaternion.Read(frame), now); break;
        }
    }

    private void DeliverOther(MavlinkFrame frame, Dialect dialect, double now)
    {
        switch (frame.MessageId)
        {
            case Timesync.MessageId:
                Timesync reply = Timesync.Read(frame);
                to.Clock.On(reply, now);
                to.Probe.On(reply, now);
                break;
            case ParamValue.MessageId: to.Parameters.On(ParamValue.Read(frame), dialect); break;
            case ExtendedSysState.MessageId: to.Autopilot.On(ExtendedSysState.Read(frame), now); break;
            case EstimatorStatus.MessageId: to.Autopilot.Estimator.On(EstimatorStatus.Read(frame), now); break;
            case EkfStatusReport.MessageId: to.Autopilot.Estimator.On(EkfStatusReport.Read(frame), now); break;
            case GpsRawInt.MessageId: to.Autopilot.Estimator.On(GpsRawInt.Read(frame), now); break;
            case SysStatus.MessageId: to.On(SysStatus.Read(frame), now); break;
            case NamedValueFloat.MessageId: to.Autopilot.On(NamedValueFloat.Read(frame), now); break;
            case AutopilotVersion.MessageId: to.Autopilot.On(AutopilotVersion.Read(frame)); break;
            case CommandAck.MessageId: to.On(CommandAck.Read(frame), now); break;
            case Statustext.MessageId: to.Autopilot.On(Statustext.Read(frame), now); break;
            case GpsGlobalOrigin.MessageId: plan.On(GpsGlobalOrigin.Read(frame)); break;
            case HomePosition.MessageId: plan.On(HomePosition.Read(frame)); break;
        }
    }
}
