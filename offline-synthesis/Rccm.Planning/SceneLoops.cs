using Rccm.Formats;
using Rccm.Formats.Tuning;
using Rccm.Formats.Vehicles;
using Rccm.Planning.Checking;

namespace Rccm.Planning;

/// <summary>
/// Plans a scene in a loop that is fitted for it. The narrowest loop of all leaves no room to move, so the first that is tried
/// gives up some of its narrowness for a brisk flight. Only a scene that is too tight for that gets the narrowest.
/// </summary>
internal static class SceneLoops
{
    /// <summary>In m/s: the cruise that is wanted where the scene states none, and the crawl that is needed.</summary>
    private const double Cruise = 4, Crawl = 0.5;

    /// <summary>The acceleration of each, as a share of a brisk plan's.</summary>
    private const double CruiseShare = 0.6, CrawlShare = 0.1;

    /// <summary>Thrust over weight, for a first guess at what the flight takes from the battery.</summary>
    private const double UsualLoad = 1.1;

    /// <exception cref="RefusalException">No loop gives a plan. The message is that of the narrowest that has room.</exception>
    public static (Trajectory Plan, PlanningProblem Problem) Plan(
        PlanningProblem problem, OnboardCertificate? named, Action<double, string>? report, CancellationToken cancel)
    {
        var choice = new LoopChoice(named, problem.Vehicle.ToProfile(), problem.Conditions);
        RefusalException? refusal = null;
        foreach (bool brisk in named is null || LoopChoice.IsFitted(named) ? [true, false] : new[] { true })
        {
            (PlanningProblem tried, bool hasRoom) =
                FirstWithRoom(choice.Candidates(_ => ManoeuvreFor(problem, brisk)).Select(problem.With));
            try
            {
                // Where no loop has room for a hover, the planner says so, and which wind would do.
                return (ScenePlanner.Plan(tried, report, cancel), tried);
            }
            catch (RefusalException refused) when (hasRoom || refusal is not null)
            {
                refusal = hasRoom ? refused : refusal;
            }
        }

        throw refusal!;
    }

    /// <summary>The first that has room to move, or else the first of all.</summary>
    private static (PlanningProblem Problem, bool HasRoom) FirstWithRoom(IEnumerable<PlanningProblem> candidates)
    {
        PlanningProblem? first = null;
        foreach (PlanningProblem candidate in candidates)
        {
            first ??= candidate;
            if (HoverRoom.HasRoom(candidate.Hovering()))
            {
                return (candidate, true);
            }
        }

        return (first!, false);
    }

    private static Manoeuvre ManoeuvreFor(PlanningProblem problem, bool brisk)
    {
        // A short flight never reaches its cruise, and a guided one has no end.
        Vec3[] places = [.. problem.Scene.Waypoints.Select(waypoint => waypoint.Region.Center)];
        double length =
            problem.Scene.IsGuided ? double.MaxValue : places.Zip(places.Skip(1)).Sum(leg => (leg.Second - leg.First).Length);
        double stated = problem.Scene.Waypoints.Select(each => each.Pace.Speed).Where(each => each < double.MaxValue)
            .DefaultIfEmpty(Cruise).Max();
        double speed = Math.Min(Math.Min(stated, problem.Vehicle.SpeedLimit), Math.Sqrt(length));
        Vigour crawl = Vigour.Eased(Math.Min(speed, Crawl), CrawlShare, problem.Scene.YawRate);
        Vigour cruise = brisk && speed > Crawl ? Vigour.Eased(speed, CruiseShare, problem.Scene.YawRate) : crawl;
        double seconds = (length / Math.Max(speed / 2, Crawl)) + problem.Scene.Waypoints.Sum(each => each.Hold ?? 0);
        double discharge = (problem.Vehicle.ToProfile().Pack?.Drain(UsualLoad) ?? 0) * seconds;
        return new(Manoeuvre.Motion.Within(crawl), Manoeuvre.Motion.Within(cruise), discharge) { IsTight = !brisk };
    }
}
