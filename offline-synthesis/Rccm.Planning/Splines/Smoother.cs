using Rccm.Planning.Checking;
using Rccm.Planning.Geometry;
using Rccm.Planning.Numerics;

namespace Rccm.Planning.Splines;

/// <summary>
/// Makes a plan that closes into a faster one that closes. A window slides along the knots, so the work grows linearly with their
/// number. What the search finds for a window replaces it only if the continuous-time check passes it.
/// </summary>
internal sealed class Smoother(PlanningProblem problem, ObstacleField obstacles, LimitPenalty limits)
{
    /// <summary>Pieces in a window. Each window keeps the first half of the one before, and plans the rest again.</summary>
    private const int Window = 12, SmallestWindow = 2;

    private const int Attempts = 3;
    private const double FirstWeight = 1000, WeightGrowth = 8;
    private const int FewestSteps = 40, StepsPerUnknown = 5;

    /// <summary>In metres, so that the plan still passes when it is read back from its file.</summary>
    private const double Slack = 1e-5;

    /// <summary>A search starts from the present durations times whichever of these costs least.</summary>
    private static readonly double[] Stretches = [1, 0.8, 0.6, 1.3, 2];

    private readonly Clearance clearance = new(obstacles, problem.Inflation + Slack);
    private readonly AxisRate vertical = new();

    /// <summary>For a vehicle that is waiting: the search is cut short, and the plan is a little slower.</summary>
    public bool IsHasty { get; init; }

    public void Smooth(List<Knot> knots, Action<double> progress, CancellationToken cancel)
    {
        for (int first = 0; first < knots.Count - 1;)
        {
            cancel.ThrowIfCancellationRequested();
            progress((double)first / knots.Count);
            int last = first + 1;
            while (knots[last].Freedom != Freedom.None && last - first < Window)
            {
                last++;
            }

            Improve(knots, first, last);
            first = knots[last].Freedom == Freedom.None ? last : (first + last) / 2;
        }
    }

    /// <summary>Where a window cannot be improved whole, one hard corner is usually to blame, and its parts still can.</summary>
    private void Improve(List<Knot> knots, int first, int last)
    {
        int pieces = last - first;
        if (pieces < SmallestWindow)
        {
            return;
        }

        if (Search([.. knots[first..(last + 1)]]) is { } better)
        {
            for (int i = 1; i <= pieces; i++)
            {
                knots[first + i] = better[i];
            }
        }
        else if (pieces > SmallestWindow)
        {
            int part = (pieces / 2) + 1;
            Improve(knots, first, first + part);
            Improve(knots, last - part, last);
        }
    }

    /// <summary>
    /// Knots that close and take less time, or null. Each attempt weighs the limits more heavily than the last.
    /// </summary>
    private Knot[]? Search(Knot[] present)
    {
        Knot[] knots = present;
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            PiecePenalty Penalty(Knot from, Knot to) => new(from, to, limits, obstacles, problem.Inflation, attempt);
            double weight = FirstWeight * Math.Pow(WeightGrowth, attempt);
            var cost = new WindowCost(knots, [.. knots.Zip(knots.Skip(1), Penalty)], weight);
            double[] start = Stretches.Select(cost.Start).MinBy(x => Math.Min(cost.Evaluate(x, null), double.MaxValue))!;
            if (!double.IsFinite(cost.Evaluate(start, null)))
            {
                return null;
            }

            int steps = IsHasty ? FewestSteps : FewestSteps + (StepsPerUnknown * start.Length);
            knots = cost.Knots(Bfgs.Minimize(cost.Evaluate, start, steps));
            if (knots.Zip(knots.Skip(1), Closes).All(closes => closes))
            {
                return knots.Sum(knot => knot.Duration) < present.Sum(knot => knot.Duration) ? knots : present;
            }
        }

        return null;
    }

    private bool Closes(Knot from, Knot to)
    {
        TrajectoryPiece piece = to.PieceFrom(from);
        return problem.Closure.Judge(piece, to.Pace.Speed).Closes && to.Pace.AllowsHeightsOf(piece, vertical)
            && clearance.Judge(piece) is null;
    }
}
