using Rccm.Control;
using Rccm.Formats;
using Rccm.Formats.Plans;
using Rccm.Formats.Text;
using Rccm.Planning;
using Rccm.Planning.Geometry;
using Rccm.Sim;

namespace Rccm.Trials.Goals;

/// <summary>A goal in the scene, and the seconds after tracking began at which the guide is given it.</summary>
internal readonly record struct TimedGoal(double Time, Vec3 PositionNed);

/// <summary>What the guide of a simulated flight is asked for, and what befalls it.</summary>
internal sealed record GoalScript
{
    /// <summary>In seconds. A random goal follows the last so soon that many find the vehicle under way.</summary>
    private const double SoonestGoal = 0.3, LatestGoal = 6;

    /// <summary>Where there are no bounds, goals are drawn within this many metres of the plan.</summary>
    private const double Surroundings = 4;

    private const double LastTime = 7200;

    public IReadOnlyList<TimedGoal> Listed { get; init; } = [];

    /// <summary>How many are drawn from the run's seed. They fall anywhere, so some lie in obstacles.</summary>
    public int Drawn { get; init; }

    /// <summary>The share of packets between the guide and the flight that is lost, each way.</summary>
    public double Loss { get; init; }

    /// <summary>Of the link that carries the plans, or 0 for no limit.</summary>
    public int Baud { get; init; }

    /// <summary>Its delay each way, in seconds.</summary>
    public double Delay { get; init; } = 0.01;

    /// <summary>The seconds after tracking began at which the guide is killed.</summary>
    public double KilledAt { get; init; } = double.PositiveInfinity;

    /// <summary>Reads the columns t, x, y and z, in the frame that is given unless the table states its own.</summary>
    public static IReadOnlyList<TimedGoal> Parse(string text, string source, WorldFrame frame, Action<string> warn)
    {
        CsvTable table = CsvTable.Parse(text, source, "t", "x");
        (int t, int x, int y, int z) = (table.Column("t"), table.Column("x"), table.Column("y"), table.Column("z"));
        frame = FrameColumn.Read(table, null) ?? frame;
        table.WarnOfUnused(warn);
        List<TimedGoal> goals = [];
        foreach (CsvRow row in table.Rows)
        {
            goals.Add(row.Number(t) >= goals.LastOrDefault().Time && row.Number(t) <= LastTime
                ? new(row.Number(t), Frames.ToNed(frame, new Vec3(row.Number(x), row.Number(y), row.Number(z))))
                : throw row.Error($"t must be from 0 to {LastTime} s, and no earlier than in the row above."));
        }

        return goals.Count > 0 ? goals : throw new InputException(source, "there is no goal under the header.");
    }

    public IReadOnlyList<TimedGoal> For(Scenario scenario)
    {
        var noise = new Noise(scenario.World.Seed, "goals");
        Aabb near = Aabb.Around(scenario.Plan.Pieces().SelectMany(piece => piece.Samples(2)).Select(point => point.PositionNed));
        Aabb region = near.Grown(Surroundings).Intersection(scenario.Scene.Bounds);
        region = region with { Max = region.Max.Min(new Vec3(region.Max.X, region.Max.Y, Math.Max(near.Max.Z, 0))) };
        region = region.Shrunk(scenario.Plan.Terms.Tube + (scenario.Scene.VehicleRadius ?? scenario.Vehicle.Radius));
        List<TimedGoal> goals = [.. Listed];
        for (int i = 0; i < Drawn; i++)
        {
            double time = goals.LastOrDefault().Time + noise.Uniform(SoonestGoal, LatestGoal);
            goals.Add(new(time, region.At(new Vec3(noise.Uniform(), noise.Uniform(), noise.Uniform()))));
        }

        return goals;
    }
}
