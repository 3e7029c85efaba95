using Rccm.Flight;
using Rccm.Formats;
using Rccm.Formats.Vehicles;
using Rccm.Planning;
using Rccm.Planning.Checking;
using Rccm.Planning.Geometry;
using Rccm.Planning.Routes;
using Rccm.Planning.Scenes;
using Rccm.Planning.Splines;

namespace Rccm.Guiding.Plans;

/// <summary>
/// Makes the legs that a flight can go on with. One to a goal starts as a stop and a route from rest to rest, which closes
/// as it is, and the smoother then takes out what it can of the stops.
/// </summary>
internal sealed class Replanner
{
    /// <summary>A leg is planned for this much less charge than there is, so that its end has the thrust too.</summary>
    private const double ChargeAhead = 0.1;

    /// <summary>In m/s: about what the autopilots' own landings begin with.</summary>
    private static readonly Pace Landing = new(1.5);

    private readonly Airspace space;
    private readonly PlanningProblem problem;
    private readonly PlanScreen screen;
    private readonly Stops stops;
    private readonly LimitPenalty limits;
    private readonly StraightLeg legs;
    private readonly Pace pace;
    private readonly double charge;

    /// <param name="space">The scene.</param>
    /// <param name="charge">What the battery has left.</param>
    public Replanner(Airspace space, double charge)
    {
        (this.space, this.charge) = (space, charge);
        problem = space.Problem.AtCharge(Math.Max(charge - ChargeAhead, 0));
        ControllerSettings settings =
            problem.Vehicle.ToProfile().Settings(problem.Certificate.Gravity, problem.Conditions, problem.Vigour);
        screen = new PlanScreen(problem.Certificate, settings, problem.Vehicle.SpeedLimit);
        pace = problem.Pace.Within(new Pace(problem.Vigour.Speed));
        limits = new LimitPenalty(problem.Closure);
        legs = new StraightLeg(problem.Closure, limits);
        stops = new Stops(problem, pace, charge, leg => Breach(leg) == PlanLimit.None);
    }

    /// <summary>The soonest stop that is clear of the scene, from a time on. If none is clear, the soonest.</summary>
    public Leg Stop(Timetable course, double earliest) =>
        ClearStop(course, earliest) ?? stops.Soonest(course, earliest, _ => true)!;

    /// <summary>
    /// A leg to a goal, or as far towards it as one offer holds. A landing is given its place here, under the stop.
    /// </summary>
    /// <exception cref="RefusalException">There is none.</exception>
    public Leg To(Goal goal, Timetable course, double earliest)
    {
        if (!goal.IsLanding && space.Misplaced(goal.PositionNed) is { } fault)
        {
            throw new RefusalException($"It {fault}.");
        }

        Leg stop =
            ClearStop(course, earliest) ?? throw new RefusalException("The vehicle has no stop that is clear of the scene.");
        List<Knot> knots = goal.IsLanding ? Descent(stop) : Way(stop, goal);
        goal.PositionNed = goal.IsLanding ? knots[^1].Position : goal.PositionNed;

        var leg = new Leg(stop.JoinAt, knots) { Yaw = goal.Yaw, IsLast = goal.IsLanding };
        return Breach(leg) is not PlanLimit.None and var limit
            ? throw new RefusalException($"On the way {new Breach(limit, 0).Words}.")
            : space.Blocked(new([.. leg.Pieces])) is { } blocked ? throw new RefusalException($"The way {blocked}.")
            : leg;
    }

    /// <summary>A stop at a vehicle that is already at rest is no piece.</summary>
    private static List<Knot> Opening(Leg stop) =>
        [.. stop.Knots.Take(stop.Knots.All(knot => knot.State[1].Length == 0) ? 1 : stop.Knots.Count)];

    /// <summary>A route needs a little more room than the check does, so a stop that has that too is preferred.</summary>
    private Leg? ClearStop(Timetable course, double earliest)
    {
        bool IsClear(Leg leg) => space.Blocked(course.With(leg, earliest).Plan) is null;
        return stops.Soonest(course, earliest, leg => space.Misplaced(space.Above(leg.EndNed)) is null && IsClear(leg))
            ?? stops.Soonest(course, earliest, IsClear);
    }

    private List<Knot> Descent(Leg stop)
    {
        // On a battery that has no thrust to spare, the autopilot lands from where the vehicle stops.
        Vec3 low = HoverRoom.HasRoom(problem) ? space.AboveLanding(stop.EndNed) : stop.EndNed;
        return space.WhyNoLanding(stop.EndNed) is { } cause
            ? throw new RefusalException($"Where the vehicle can first stop, {cause}.")
            : low.DistanceTo(stop.EndNed) < Goal.SamePlace ? [.. stop.Knots]
            : [.. Opening(stop), .. legs.Between(stop.EndNed, low, pace.Within(Landing), Freedom.None)];
    }

    private List<Knot> Way(Leg stop, Goal goal)
    {
        Vec3 start = space.Above(stop.EndNed);
        if (space.Misplaced(start) is { } hemmed)
        {
            throw new RefusalException($"The place where the vehicle can first stop {hemmed}.");
        }

        if (!HoverRoom.HasRoom(problem))
        {
            throw new RefusalException("The battery has too little thrust left.");
        }

        // The stop stays as it is in a shaft, and where it is faster than the goal allows.
        Pace asked = pace.Within(new Pace(goal.Speed ?? double.MaxValue));
        bool climbs = start.DistanceTo(stop.EndNed) > 0;
        bool blends = !climbs && stop.Pieces.All(piece => problem.Closure.Judge(piece, asked.Speed).Closes);
        List<Knot> knots =
            [.. Opening(stop).Select((knot, i) => blends && i > 0 ? knot with { Freedom = Freedom.Place, Pace = asked } : knot)];

        knots.AddRange(climbs ? legs.Between(stop.EndNed, start, asked, Freedom.None) : []);
        List<Vec3> route = start.DistanceTo(goal.PositionNed) < Goal.SamePlace / 2 ? [start] : Route(start, goal.PositionNed);
        foreach ((Vec3 from, Vec3 to) in route.Zip(route.Skip(1)))
        {
            Knot[] more = [.. legs.Between(from, to, asked, Freedom.Place)];
            if (knots.Count + more.Length > PlanWire.MostPieces + 1)
            {
                break;
            }

            knots.AddRange(more);
        }

        knots[^1] = knots[^1] with { Freedom = Freedom.None };
        new Smoother(problem, space.Obstacles, limits) { IsHasty = true }.Smooth(knots, _ => { }, default);
        return knots.Count > 1 ? knots : [.. stop.Knots];
    }

    private List<Vec3> Route(Vec3 from, Vec3 to)
    {
        var finder = new RouteFinder(space.Obstacles, space.Scene.Bounds, space.Needed, space.Needed, default) { IsHasty = true };
        return finder.Find(from, to) is var (route, clearance) && clearance >= space.Needed
            ? route
            : throw new RefusalException("No way to it was found that has room for the tube.");
    }

    /// <summary>The flight's own check.</summary>
    private PlanLimit Breach(Leg leg)
    {
        double left = charge;
        foreach (TrajectoryPiece piece in leg.Pieces)
        {
            for (screen.Begin(piece, left); screen.IsWalking;)
            {
                screen.Advance();
            }

            if (!screen.HasHeld)
            {
                return screen.InTheWay;
            }

            left -= screen.Drain * piece.Duration;
        }

        return PlanLimit.None;
    }
}
