using Rccm.Formats;
using Rccm.Planning.Geometry;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Missions;

/// <summary>Makes a scene of one flight of a mission: its waypoints, between the ground and its geofence.</summary>
internal static class MissionScene
{
    /// <summary>A geofence has a ceiling this many metres above the highest waypoint.</summary>
    private const double Headroom = 20;

    /// <param name="mission">What to fly.</param>
    /// <param name="options">What its file leaves open.</param>
    /// <param name="lowerGround">Gives the height of the ground, if the user has said. Asked only of a place below home.</param>
    /// <param name="warn">Is told of what is not flown as it is written.</param>
    public static Scene From(Mission mission, MissionOptions options, Func<double?> lowerGround, Action<string> warn)
    {
        var places = new MissionPlaces(mission, options, lowerGround);
        var walk = new MissionWalk(mission, places, options.ReturnHeight);
        walk.Run();
        MissionFlight flight = Chosen(mission.Source, walk.Flights, options.Flight);
        IReadOnlyList<Waypoint> waypoints = flight.Waypoints;

        // One warning for each command, since a survey may hold a camera command for every leg.
        foreach (var alike in walk.Notes.Distinct().GroupBy(note => (note.Item.Command, note.Words), note => note.Item))
        {
            string others = string.Join(", ", alike.Skip(1).Select(item => item.Place));
            warn($"{mission.Source}: {alike.First()} {alike.Key.Words}."
                + (others.Length > 0 ? $" The same goes for {others}." : ""));
        }

        if (waypoints.Any(waypoint => waypoint.Region.Min.Z > Scene.GroundTolerance))
        {
            warn($"{mission.Source}: the plan goes below home. Preflight refuses one that goes below where the vehicle stands.");
        }

        double top = Headroom - walk.Flights.SelectMany(each => each.Waypoints).Min(waypoint => waypoint.Region.Min.Z);
        top = Math.Min(top, mission.Ceiling ?? top);
        Obstacle[] ceiling = mission.Fences.Count > 0 || mission.Ceiling is not null
            ? [new HalfSpace("the top of the geofence", top * Space.UpNed, -Space.UpNed)]
            : [];
        HalfSpace ground = Scene.GroundAt(places.GroundHeight);
        double descent = waypoints.Skip(1).Max(waypoint => waypoint.Pace.Descent);
        Aabb all = Aabb.Everywhere;
        return new Scene(mission.Source)
        {
            Origin = mission.Map?.Origin,
            TakeOff = Under(waypoints[0]),
            Landing = flight.HasLanded ? Under(waypoints[^1]) : null,
            Waypoints = walk.SteersHeading ? waypoints : [.. waypoints.Select(waypoint => waypoint with { Gaze = null })],
            Vertical = (null, descent > Pace.UsualDescent ? descent : null),
            Fences = mission.Fences,
            Bounds = new Aabb(new Vec3(all.Min.X, all.Min.Y, -top), new Vec3(all.Max.X, all.Max.Y, -places.GroundHeight)),
            Limits = [ground, .. ceiling, .. mission.Fences.SelectMany(fence => fence.Walls())],
        };
    }

    private static Vec3 Under(Waypoint waypoint) => new(waypoint.Region.Min.X, waypoint.Region.Min.Y, 0);

    private static MissionFlight Chosen(string source, IReadOnlyList<MissionFlight> flights, int? number) => number switch
    {
        _ when !flights[0].HasTakenOff => throw new InputException(source, "the mission has no item that goes anywhere."),
        null when flights.Count > 1 => throw new RefusalException(
            $"{source}: the mission lands and takes off again, so it is {flights.Count} flights, and a plan is one. "
            + $"Plan each by itself, from --flight 1 to --flight {flights.Count}."),
        _ => flights.ElementAtOrDefault((number ?? 1) - 1)
            ?? throw new InputException(source, $"there is no flight {number}: the mission has {flights.Count}."),
    };
}
