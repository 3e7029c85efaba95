using Rccm.Flight;
using Rccm.Formats;
using Rccm.Mavlink;
using Rccm.Planning.Missions;

namespace Rccm.Guiding.Wire;

/// <summary>Turns MAVLink's local and global positions into the scene's, as the inverse of <see cref="PlacedPlan"/>.</summary>
/// <param name="port">Towards the autopilot.</param>
/// <param name="flight">Says where the flight has placed the scene.</param>
/// <param name="system">The autopilot's.</param>
/// <param name="sceneOrigin">Where on Earth the scene lies, if it says.</param>
internal sealed class Atlas(Port port, FlightLink flight, byte system, EarthOrigin? sceneOrigin)
{
    public const double DegreesPerUnit = 1e-7;

    private readonly AutopilotView autopilot = new(new VehicleProfile());

    /// <summary>Home moves when the vehicle is armed, so it is asked for again and again.</summary>
    private readonly Every requests = new(2);

    private GpsGlobalOrigin? origin;
    private HomePosition? home;

    public void On(MavlinkFrame frame, double now)
    {
        switch ((frame.SystemId, frame.ComponentId) == (system, Port.Autopilot) ? frame.MessageId : -1)
        {
            case Heartbeat.MessageId: autopilot.On(Heartbeat.Read(frame), now); break;
            case GpsGlobalOrigin.MessageId: origin = GpsGlobalOrigin.Read(frame); break;
            case HomePosition.MessageId: home = HomePosition.Read(frame); break;
        }
    }

    public void Send(double now)
    {
        if (autopilot.Dialect is not null && requests.IsDue(now))
        {
            port.Request(system, GpsGlobalOrigin.MessageId);
            port.Request(system, HomePosition.MessageId);
        }
    }

    public Vec3 ToLocal(Vec3 sceneNed)
    {
        CourseReport report = flight.Report;
        return report.OffsetNed + new Vec3(report.Scale.X * sceneNed.X, report.Scale.Y * sceneNed.Y, sceneNed.Z);
    }

    /// <exception cref="RefusalException">The flight has not placed the scene for good.</exception>
    public Vec3 FromLocal(Vec3 localNed)
    {
        (Vec3 from, Vec3 scale) = (localNed - flight.Report.OffsetNed, flight.Report.Scale);
        return flight.Report.Phase >= FlightPhase.TakeOff
            ? new Vec3(from.X / scale.X, from.Y / scale.Y, from.Z)
            : throw new RefusalException("The vehicle is not flying a guided plan.");
    }

    /// <exception cref="RefusalException">It is no place, or cannot be located yet.</exception>
    public Vec3 FromGlobal(MavFrame frame, int latitude, int longitude, double height)
    {
        (double latitudeDeg, double longitudeDeg) = (latitude * DegreesPerUnit, longitude * DegreesPerUnit);
        bool relative = frame is MavFrame.GlobalRelativeAlt or MavFrame.GlobalRelativeAltInt;
        if (!relative && frame is not (MavFrame.Global or MavFrame.GlobalInt))
        {
            throw new RefusalException($"Its frame is {(int)frame}. Give its height above home or above the sea.");
        }

        if (!(Math.Abs(latitudeDeg) <= 90 && Math.Abs(longitudeDeg) <= 180 && double.IsFinite(height)))
        {
            throw new RefusalException("It is not a finite latitude, longitude and height.");
        }

        if (relative && sceneOrigin is not null)
        {
            return new TangentPlane(sceneOrigin).Locate(latitudeDeg, longitudeDeg) - new Vec3(0, 0, height)
                ?? throw new RefusalException($"It is more than {TangentPlane.Reach / 1000} km away.");
        }

        if ((origin, home, autopilot.Dialect) is not ({ } zero, { } start, { } dialect))
        {
            throw new RefusalException("The autopilot has not told the guide its origin and home.");
        }

        Vec3 under = PlacedPlan.Locate(latitudeDeg, longitudeDeg, relative ? start.Altitude : 0, zero, dialect);
        return FromLocal(under - new Vec3(0, 0, height));
    }
}
