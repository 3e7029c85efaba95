using Rccm.Control;
using Rccm.Guiding;
using Rccm.Guiding.Wire;
using Rccm.Mavlink;
using Rccm.Planning;
using Rccm.Planning.Geometry;
using Rccm.Planning.Missions;
using Rccm.Sim.Sensors;
using Rccm.Trials;

namespace Rccm.Flight.Tests;

/// <summary>A goal means the same place in each way of giving it, wherever the estimator's origin is.</summary>
public class AtlasTests
{
    /// <summary>The estimator's origin and home, in 10⁻⁷ degrees. A scene on the Earth has its own 20 m from there.</summary>
    private const int Latitude = 600_001_500, Longitude = 100_002_000;

    [Theory]
    [InlineData("px4", false)]
    [InlineData("ardupilot", false)]
    [InlineData("px4", true)]
    [InlineData("ardupilot", true)]
    public void A_global_goal_lies_where_it_is_on_the_Earth(string autopilot, bool onEarth)
    {
        EarthOrigin origin = onEarth ? new(60, 10) : new(Latitude / 1e7, Longitude / 1e7);
        Trajectory first = GuidedYard.First.Plan;
        Scenario scenario = TestFlight.On(autopilot, new([.. first.Pieces()], onEarth ? origin : null, first.Terms));
        scenario = scenario with { Goals = new(), World = scenario.World with { Site = new(Latitude / 1e7, Longitude / 1e7) } };
        Guide guide = new TestFlight(scenario).Until(FlightPhase.Track).For(1).Escort.Guide;
        (var vehicle, int altitude) = (new Port(1, 1, packet => guide.Receive(packet)), (int)(1000 * Site.Altitude));
        MavAutopilot kind = autopilot == "px4" ? MavAutopilot.Px4 : MavAutopilot.Ardupilotmega;
        vehicle.Send(writer => writer.Write(new Heartbeat { Autopilot = kind, Type = MavType.Quadrotor }));
        vehicle.Send(
            writer => writer.Write(new GpsGlobalOrigin { Latitude = Latitude, Longitude = Longitude, Altitude = altitude }));
        vehicle.Send(
            writer => writer.Write(new HomePosition { Latitude = Latitude, Longitude = Longitude, Altitude = altitude }));

        Vec3 aboveHome = guide.Atlas.FromGlobal(MavFrame.GlobalRelativeAltInt, Latitude + 9000, Longitude - 9000, 7);
        Vec3 aboveSea = guide.Atlas.FromGlobal(MavFrame.GlobalInt, Latitude + 9000, Longitude - 9000, Site.Altitude + 7);

        // A scene on the Earth is in true metres. Another is in the estimator's, which are off by up to 0.7%.
        Vec3 truth =
            new TangentPlane(origin).Locate((Latitude + 9000) / 1e7, (Longitude - 9000) / 1e7)!.Value - new Vec3(0, 0, 7);
        Assert.All(
            [aboveHome, aboveSea], place => Assert.InRange(place.DistanceTo(truth), 0, onEarth ? 0.02 : 0.007 * truth.Length));
        Assert.InRange(guide.Atlas.FromLocal(guide.Atlas.ToLocal(truth)).DistanceTo(truth), 0, 1e-9);
    }
}
