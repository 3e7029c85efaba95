namespace Rccm.Planning.Splines;

/// <summary>
/// Decides how hard a plan may be flown. The harder, the wider its tube, and the less room that leaves to fly in.
/// </summary>
internal static class VigourChoice
{
    /// <summary>
    /// In metres: what a plan's vigour may add to the tube of a hover. A speed that the scene states comes on top.
    /// </summary>
    private const double Widening = 0.055;

    /// <summary>In a light wind it may add up to the first of these, while the tube stays within the second.</summary>
    private const double MostWidening = 0.18, NarrowTube = 0.44;

    /// <summary>Each try is this share of the one before.</summary>
    private const double Easing = 0.9;

    /// <summary>The gentlest plan's acceleration, as a share of a brisk one's, and its speed in m/s.</summary>
    private const double LeastShare = 0.2, LeastSpeed = 0.5;

    /// <summary>Where even a crawl has little acceleration, a higher speed need only keep this share of that.</summary>
    private const double KeptShare = 0.8;

    /// <summary>The share of the highest acceleration and jerk that must fit beside the highest speed, from any side.</summary>
    private const double Reserve = 0.25;

    /// <summary>The hardest first, and then gentler ones, whose tubes may fit where that one's does not.</summary>
    public static IEnumerable<PlanningProblem> Of(PlanningProblem problem)
    {
        double limit = problem.Vehicle.SpeedLimit, hover = problem.Hovering().Tube;
        double[] widths = [Math.Clamp(NarrowTube, hover + Widening, hover + MostWidening), hover + Widening];
        return problem.Certificate.CoversLoop
            ? widths.Distinct().Select(widest => Within(problem, widest))
                .Append(Scaled(problem, Math.Min(limit, 2 * LeastSpeed), LeastShare / 2))
            : [Scaled(problem, limit, 1)];
    }

    /// <summary>The highest speed that leaves a fair acceleration, and then the highest acceleration.</summary>
    private static PlanningProblem Within(PlanningProblem problem, double widest)
    {
        double limit = problem.Vehicle.SpeedLimit, least = Math.Min(LeastSpeed, limit);
        double stated = problem.Scene.Waypoints.Select(each => each.Pace.Speed).Where(each => each < double.MaxValue)
            .Append(2 * LeastSpeed).Max();
        stated = Math.Min(stated, limit);
        bool Suits(double speed, double share) =>
            Scaled(problem, speed, share) is var tried && Fits(tried) && tried.Tube <= widest;
        double Hardest(double speed) => Falling(1, LeastShare).FirstOrDefault(each => Suits(speed, each), LeastShare);
        double fair = Math.Clamp(KeptShare * Hardest(least), LeastShare, 2 * LeastShare);
        double speed = Falling(limit, stated).Where(each => Suits(each, fair))
            .Concat(Falling(stated, least).Where(each => Fits(Scaled(problem, each, LeastShare)))).FirstOrDefault(least);
        widest = Math.Max(widest, speed > stated ? 0 : Scaled(problem, speed, 0).Tube + Widening);
        return Scaled(problem, speed, Hardest(speed));
    }

    private static PlanningProblem Scaled(PlanningProblem problem, double speed, double share) =>
        problem.UpTo(Vigour.Eased(speed, share, problem.Scene.YawRate));

    private static bool Fits(PlanningProblem problem)
    {
        Vigour most = problem.Vigour;
        var cruise = new ReferencePoint { VelocityNed = new Vec3(most.Speed, 0, 0) };
        return problem.Closure.Passed(cruise, new MotionRadii(0, Reserve * most.Acceleration, Reserve * most.Jerk, most.Jerk))
            == PlanLimit.None;
    }

    private static IEnumerable<double> Falling(double from, double to)
    {
        for (double value = from; value > to; value *= Easing)
        {
            yield return value;
        }

        yield return to;
    }
}
