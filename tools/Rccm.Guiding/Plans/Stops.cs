using Rccm.Planning;
using Rccm.Planning.Scenes;
using Rccm.Planning.Splines;

namespace Rccm.Guiding.Plans;

/// <summary>
/// Finds the soonest way to rest from a course, within the cap. The flight's own stop keeps to the path, and so is clear where
/// that is, but it has no room while the course uses the whole cap. Braking straight ahead has, and may leave the path.
/// </summary>
/// <param name="problem">With the cap.</param>
/// <param name="pace">Of the knots.</param>
/// <param name="charge">What the battery has left.</param>
/// <param name="closes">The flight's own check.</param>
internal sealed class Stops(PlanningProblem problem, Pace pace, double charge, Func<Leg, bool> closes)
{
    /// <summary>The search along the path is stepped as on board, by this many seconds.</summary>
    private const double SearchPeriod = 0.05;

    /// <summary>
    /// A stop is sought for this share of the cap, which leaves room for that search's tolerance and for the fit.
    /// </summary>
    private const double Share = 0.93;

    /// <summary>In seconds: the shortest piece of a stop, and the step between the instants at which braking is tried.</summary>
    private const double Brief = 0.2;

    /// <summary>The peak rate of a cubic step, over its mean.</summary>
    private const double PeakOverMean = 1.5;

    private const int MostTries = 50, Glances = 8;

    /// <summary>A stop along the path is fitted with the first of these many pieces that passes.</summary>
    private static readonly int[] Fits = [2, 4, 8, 14];

    /// <summary>The shares of the cap at which braking is tried, and the seconds in which it may set in.</summary>
    private static readonly double[] Strengths = [Share, 0.7, 0.45, 0.25];
    private static readonly double[] Onsets = [0.4, 0.55, 0.7, 0.9, 1.15, 1.45, 1.8, 2.3, 3, 4];

    /// <summary>Of those that begin no earlier than a time and are accepted. The course's own end is one of them.</summary>
    public Leg? Soonest(Timetable course, double earliest, Func<Leg, bool> accepts)
    {
        var rest = new Knot(Knot.AtRest(course.EndNed), Freedom.None, Brief, pace);
        Leg[] own = [new(Math.Max(earliest, course.End), [rest, rest])];
        if (earliest < course.Start || earliest > course.End - Brief)
        {
            return own.FirstOrDefault(accepts);
        }

        Leg? Straight(double at) => Brakings(course.Sample(at), at).Where(IsGentle).FirstOrDefault(closes);
        IEnumerable<Leg> straight = Enumerable.Range(0, MostTries).Select(i => earliest + (i * Brief))
            .TakeWhile(at => at < course.End - Brief).Select(Straight).OfType<Leg>();
        IEnumerable<Leg> along = AlongPath(course, earliest).Where(IsGentle).Where(closes);
        return new[] { along, straight, own }.Select(kind => kind.FirstOrDefault(accepts)).OfType<Leg>()
            .MinBy(leg => leg.JoinAt + leg.Pieces.Sum(piece => piece.Duration));
    }

    /// <summary>Where a cubic in acceleration leads, from a state to this acceleration with no jerk.</summary>
    private static Vec3[] After(Vec3[] from, Vec3 acceleration, double t) =>
    [
        from[0].Plus(t, from[1]).Plus(0.35 * t * t, from[2]).Plus(0.05 * t * t * t, from[3]).Plus(0.15 * t * t, acceleration),
        from[1].Plus(t / 2, from[2] + acceleration).Plus(t * t / 12, from[3]),
        acceleration,
        default,
    ];

    /// <summary>Samples find out most that are too hard, and far sooner than the check does.</summary>
    private bool IsGentle(Leg leg) => leg.Pieces.SelectMany(piece => piece.Samples(Glances)).All(point =>
        point.VelocityNed.Length <= problem.Vigour.Speed && point.AccelerationNed.Length <= problem.Vigour.Acceleration
        && point.JerkNed.Length <= problem.Vigour.Jerk);

    /// <summary>The acceleration turns to one constant vector, stays there, and falls to zero as the velocity does.</summary>
    private IEnumerable<Leg> Brakings(ReferencePoint point, double at)
    {
        Vec3[] start = Knot.StateOf(point);
        foreach ((double strength, double onset) in Strengths.SelectMany(each => Onsets.Select(seconds => (each, seconds))))
        {
            Vec3 toLose = After(start, default, onset)[1];
            double most = strength * problem.Vigour.Acceleration;
            double release =
                Math.Max(PeakOverMean * Math.Min(most, 2 * toLose.Length / onset) / (Share * problem.Vigour.Jerk), onset / 2);
            double steady = (toLose.Length / most) - ((onset + release) / 2) is > 0 and var needed ? Math.Max(needed, Brief) : 0;
            Vec3 braking = -toLose / (((onset + release) / 2) + steady);
            Vec3[] first = After(start, braking, onset), second = After(first, braking, steady);
            (Vec3[] State, double Seconds)[] knots =
                [(start, onset), (first, onset), (second, steady), (Knot.AtRest(After(second, default, release)[0]), release)];
            yield return new Leg(
                at, [.. knots.Where(knot => knot.Seconds > 0)
                    .Select(knot => new Knot(knot.State, Freedom.None, knot.Seconds, pace))]);
        }
    }

    /// <summary>Fits of the stop that the flight would make.</summary>
    private IEnumerable<Leg> AlongPath(Timetable course, double earliest)
    {
        (Vigour cap, Trajectory plan) = (problem.Vigour, course.Plan);
        var search = new StopSearch(
            plan, problem.Closure, new Vigour(cap.Speed, Share * cap.Acceleration, Share * cap.Jerk), SearchPeriod);
        double first = earliest - course.Start - StopSearch.Notice;
        for (double time = first; search.State == StopState.Searching && !search.IsHarder; time += SearchPeriod)
        {
            search.Step(time, charge);
        }

        Slowdown stop = search.Stop;
        Vec3[] At(double time) => Knot.StateOf(stop.Apply(plan.Sample(stop.PlanTime(time)), time));
        return search.State != StopState.Found ? [] : Fits.Select(pieces => new Leg(course.Start + stop.Start,
        [
            .. Enumerable.Range(0, pieces).Select(i => At(stop.Start + (stop.Duration * i / pieces))).Append(At(stop.End))
                .Select(state => new Knot(state, Freedom.None, stop.Duration / pieces, pace)),
        ]));
    }
}
