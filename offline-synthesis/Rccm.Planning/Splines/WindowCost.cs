using Rccm.Planning.Geometry;
using static Rccm.Planning.Splines.Hermite;

namespace Rccm.Planning.Splines;

/// <summary>
/// Time, snap and penalties of the minimum-snap spline through a few knots, whose first and last states are given. Its unknowns
/// are the logarithms of the pieces' durations, and then the shifts of the knots that may move.
/// </summary>
internal sealed class WindowCost
{
    /// <summary>
    /// Seconds that one m²/s⁷ of squared snap is worth: a tenth more time for 30 m/s⁴, which a rate loop still follows.
    /// </summary>
    public const double SnapWeight = 1e-4;

    /// <summary>
    /// No piece is shorter, in seconds. A 5 cm leg is thus never so brief beside its neighbours that digits are lost.
    /// </summary>
    private const double ShortestPiece = 0.02;

    /// <summary>In metres. A knot's shift is measured in lengths of its shorter piece, within these limits.</summary>
    private const double SmallestScale = 0.3, LargestScale = 2;

    private readonly Knot[] knots;
    private readonly PiecePenalty[] penalties;
    private readonly double penaltyWeight;
    private readonly MinimumSnap spline;

    /// <summary>The knots that may move, each with the metres that one unit of its unknowns stands for.</summary>
    private readonly (int Index, double Scale)[] movable;

    public WindowCost(Knot[] knots, PiecePenalty[] penalties, double penaltyWeight)
    {
        (this.knots, this.penalties, this.penaltyWeight) = (knots, penalties, penaltyWeight);
        spline = new MinimumSnap(Pieces);
        knots.SelectMany(knot => knot.State).ToArray().CopyTo(spline.States, 0);
        double Length(int piece) => knots[piece].Position.DistanceTo(knots[piece + 1].Position);
        double Scale(int knot) => Math.Clamp(Math.Min(Length(knot - 1), Length(knot)), SmallestScale, LargestScale);
        movable = [.. Enumerable.Range(1, Pieces - 1).Where(i => knots[i].Freedom == Freedom.Place).Select(i => (i, Scale(i)))];
    }

    private int Pieces => penalties.Length;

    /// <summary>The unknowns for the knots as they are, with every duration stretched.</summary>
    public double[] Start(double stretch) =>
    [
        .. knots.Skip(1).Select(knot => Math.Log(stretch * Math.Max(knot.Duration - ShortestPiece, 1e-4))),
        .. new double[3 * movable.Length],
    ];

    public double Evaluate(double[] x, double[]? gradient)
    {
        if (!Apply(x))
        {
            return double.PositiveInfinity;
        }

        Vec3[] byState = gradient is null ? [] : new Vec3[spline.States.Length];
        double[] byLogDuration = [.. spline.Durations];
        double cost = SnapWeight * spline.Snap();
        for (int i = 0; i < Pieces; i++)
        {
            Span<Vec3> byEnd = gradient is null ? [] : byState.AsSpan(Orders * i, Ends);
            cost += spline.Durations[i] + penalties[i].Of(spline, i, penaltyWeight, byEnd, ref byLogDuration[i]);
        }

        if (gradient is not null)
        {
            spline.Backpropagate(SnapWeight, byState, byLogDuration);
            for (int i = 0; i < Pieces; i++)
            {
                gradient[i] = byLogDuration[i] * (1 - (ShortestPiece / spline.Durations[i]));
            }

            for (int i = 0; i < 3 * movable.Length; i++)
            {
                gradient[Pieces + i] = movable[i / 3].Scale * Space.Axes[i % 3].Dot(byState[Orders * movable[i / 3].Index]);
            }
        }

        return cost;
    }

    /// <summary>The knots at a point where the cost is finite.</summary>
    public Knot[] Knots(double[] x)
    {
        Apply(x);
        Knot Changed(Knot knot, int i) =>
            i == 0
                ? knot
                : knot with { State = spline.States[(Orders * i)..(Orders * (i + 1))], Duration = spline.Durations[i - 1] };
        return [.. knots.Select(Changed)];
    }

    private bool Apply(double[] x)
    {
        for (int i = 0; i < Pieces; i++)
        {
            spline.Durations[i] = ShortestPiece + Math.Exp(x[i]);
        }

        for (int i = 0; i < movable.Length; i++)
        {
            (int index, double scale, int at) = (movable[i].Index, movable[i].Scale, Pieces + (3 * i));
            spline.States[Orders * index] = knots[index].Position.Plus(scale, new Vec3(x[at], x[at + 1], x[at + 2]));
        }

        return spline.Solve();
    }
}
