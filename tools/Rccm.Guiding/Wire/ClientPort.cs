using Rccm.Flight;
using Rccm.Mavlink;

namespace Rccm.Guiding.Wire;

/// <summary>A link of the guide's own for the program that sends goals. That program also hears where the vehicle is.</summary>
internal sealed class ClientPort
{
    private readonly Guide guide;
    private readonly Port port;
    private readonly GoalDesk desk;
    private readonly Every heartbeats = new(1), positions = new(0.2);

    public ClientPort(Guide guide, GuideSetup setup, Action<byte[]> send, Action<string> tell)
    {
        this.guide = guide;
        port = new Port(setup.Flight.System, setup.Own.Component, send, setup.Key, linkId: 1);
        desk = new GoalDesk(port, guide.Conductor, guide.Atlas, setup.Sender, tell) { IsAlone = true };
    }

    public void Receive(ArraySegment<byte> bytes) => port.Receive(bytes, desk.On);

    public void Step(double now)
    {
        desk.Step(now);
        // This port may lead to the autopilot too, so it must not outlive the flight's own heartbeat.
        if (guide.Link.IsHeard(now) && heartbeats.IsDue(now))
        {
            port.SendHeartbeat();
        }

        if (guide.IsReady && positions.IsDue(now))
        {
            Vec3 at = guide.Atlas.ToLocal(guide.Link.Report.PositionNed);
            Vec3 velocity = guide.Conductor.Course.Sample(guide.Link.Report.Time).VelocityNed;
            port.Send(writer => writer.Write(new LocalPositionNed
            {
                TimeBootMs = Uplink.Milliseconds(now),
                X = (float)at.X,
                Y = (float)at.Y,
                Z = (float)at.Z,
                Vx = (float)velocity.X,
                Vy = (float)velocity.Y,
                Vz = (float)velocity.Z,
            }));
        }
    }
}
