using System.Diagnostics;
using Rccm.Control;
using Rccm.Formats;
using Rccm.Formats.Onboard;
using Rccm.Formats.Vehicles;
using Rccm.Guiding;
using Rccm.Guiding.Plans;
using Rccm.Guiding.Wire;
using Rccm.Planning;
using Rccm.Planning.Geometry;
using Rccm.Planning.Imports;

namespace Rccm.Benchmarks;

/// <summary>
/// Times the planning of a chain of random goals, each from a random instant of the leg before. Every goal is another problem,
/// and the tail is what matters, so this gives quantiles where BenchmarkDotNet would give a mean.
/// </summary>
internal static class GoalBenchmark
{
    private const int WarmUp = 100, Goals = 1000;

    /// <summary>In metres from the start, for a scene with wider bounds or none.</summary>
    private const double Reach = 30;

    /// <summary>
    /// The flight starts on the scene's own plan, and goals are drawn wherever in its bounds the vehicle can rest.
    /// </summary>
    public static void Run(string scenePath, string vehicle)
    {
        var loader = new PlanLoader(OnboardCertificates.Load("flight"), VehicleFile.Load(vehicle)) { IsGuided = true };
        LoadedPlan loaded = loader.Load(scenePath);
        (Trajectory first, PlanningProblem problem) = (loaded.Plan, loaded.Problem);
        Aabb region = Aabb.Around(first.Sample(0).PositionNed).Grown(Reach).Intersection(problem.Scene.Bounds);
        (var space, var course, var random) = (new Airspace(problem, first), new Timetable(0, first), new Random(1));
        (List<double> times, double seconds, int refused, int hidden) = ([], 0, 0, 0);
        while (times.Count < WarmUp + Goals)
        {
            Vec3 goal = region.At(new Vec3(random.NextDouble(), random.NextDouble(), random.NextDouble()));
            if (space.Misplaced(goal) is not null)
            {
                continue;
            }

            double now = course.Start + (random.NextDouble() * course.Plan.Duration);
            hidden += space.Obstacles.IsClear(course.Sample(now).PositionNed, goal, space.Problem.Inflation) ? 0 : 1;
            long began = Stopwatch.GetTimestamp();
            try
            {
                Leg leg = new Offer(new Replanner(space, 1).To(new Goal(goal), course, now), 0, space.Problem.Tube).Leg;
                course = course.With(leg, leg.JoinAt);
                seconds += course.End - now;
            }
            catch (RefusalException)
            {
                refused++;
            }

            times.Add(Stopwatch.GetElapsedTime(began).TotalMilliseconds);
        }

        double[] sorted = [.. times.Skip(WarmUp).Order()];
        (double median, double tail) = (sorted[Goals / 2], sorted[(Goals * 99 / 100) - 1]);
        Console.WriteLine($"{Goals} goals: median {median:0.0} ms, 99% {tail:0.0} ms, worst {sorted[^1]:0.0} ms.");
        Console.WriteLine(
            $"Of all {times.Count}, with the warm-up, {hidden} lay behind an obstacle and {refused} were refused. "
            + $"A flight took {seconds / (times.Count - refused):0.0} s on average.");
    }
}
