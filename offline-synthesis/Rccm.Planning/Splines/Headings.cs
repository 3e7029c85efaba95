using Rccm.Planning.Scenes;

namespace Rccm.Planning.Splines;

/// <summary>
/// Gives a finished path the yaw that follows its waypoints' gazes. The rate of yaw is linear between even steps of time, and
/// is chosen at each so that the heading would meet its target, and turn with it, two steps later.
/// </summary>
internal sealed class Headings
{
    /// <summary>In seconds. The highest rate is reached in one step, which takes 1.6 rad/s².</summary>
    private const double Step = 0.5;

    /// <summary>In radians, or rad/s: what is below this is rounding.</summary>
    private const double Settled = 1e-9;

    /// <summary>In seconds. No shorter part is cut from a piece.</summary>
    private const double ShortestPart = 1e-6;

    private readonly Trajectory path;
    private readonly double fastestRate;

    /// <summary>From each start until the next, ψ = yaw + rate·t + acceleration·t²/2.</summary>
    private readonly List<(double Start, double Yaw, double Rate, double Acceleration)> arcs = [];

    private double time, yaw, rate;

    private Headings(Trajectory path, double fastestRate) => (this.path, this.fastestRate) = (path, fastestRate);

    /// <param name="path">Any yaw that it has is replaced.</param>
    /// <param name="spans">Each gaze in turn, with the time at which it ends. The last ends with the path.</param>
    /// <param name="fastestRate">In rad/s.</param>
    public static TrajectoryPiece[] Follow(Trajectory path, IReadOnlyList<(Gaze? Gaze, double End)> spans, double fastestRate)
    {
        // The flight code turns to the first heading on its way to the plan's start.
        Vec3 start = path.Sample(0).PositionNed;
        double? first = spans.Select(span => span.Gaze?.From(start)).FirstOrDefault(heading => heading is not null);
        var headings = new Headings(path, fastestRate) { yaw = first ?? 0 };
        foreach ((Gaze? gaze, double end) in spans.Where((span, i) => i == spans.Count - 1 || spans[i + 1].Gaze != span.Gaze))
        {
            headings.Face(gaze ?? new Gaze(), end);
        }

        return [.. headings.Pieces()];
    }

    private void Face(Gaze gaze, double end)
    {
        double? turnedTo = null;
        void Wait()
        {
            double? Target(double steps) => turnedTo ?? gaze.From(path.Sample(time + (steps * Step)).PositionNed);
            double? target = Target(2) is { } heading ? yaw + PortableMath.WrapPi(heading - yaw) : null;
            double targetRate = PortableMath.WrapPi(Target(2.5) - Target(1.5) ?? 0) / Step;
            Advance(target, targetRate, fastestRate);
        }

        double Remaining()
        {
            Vec3 way = path.Sample(end).PositionNed - path.Sample(time).PositionNed;
            return way.LevelLength;
        }

        foreach (YawTurn turn in gaze.Turns)
        {
            for (double ready = time + turn.Delay; time < end && (time < ready || Remaining() > turn.Within);)
            {
                Wait();
            }

            turnedTo = turn.From(yaw);
            while (time < end && Math.Abs(turnedTo.Value - yaw) + Math.Abs(rate) > Settled)
            {
                Advance(turnedTo, 0, Math.Min(turn.Rate, fastestRate));
            }
        }

        while (time < end)
        {
            Wait();
        }
    }

    /// <summary>One step towards a target, or to rest if there is none.</summary>
    private void Advance(double? target, double targetRate, double fastest)
    {
        // target = yaw + (rate + next)·Step/2 + (next + targetRate)·Step/2. The last whole step of the path ends at rest.
        double wanted = time + (2 * Step) > path.Duration ? 0 : ((target - yaw) / Step) - ((rate + targetRate) / 2) ?? 0;
        double next = Math.Clamp(wanted, -fastest, fastest);
        next = Math.Abs(next - rate) < Settled ? rate : next;
        next = Math.Abs(next) < Settled ? 0 : next;
        double acceleration = (next - rate) / Step;
        if (acceleration != 0 || arcs is not [.., { Acceleration: 0 }])
        {
            arcs.Add((time, yaw, rate, acceleration));
        }

        (time, yaw, rate) = (time + Step, yaw + ((rate + next) * Step / 2), next);
    }

    /// <summary>The path's pieces, cut wherever an arc begins.</summary>
    private IEnumerable<TrajectoryPiece> Pieces()
    {
        for (int index = 0, arc = 0; index < path.PieceCount; index++)
        {
            (TrajectoryPiece piece, double start) = (path.Piece(index), path.StartOf(index));
            double NextCut() => arc + 1 < arcs.Count ? arcs[arc + 1].Start - start : double.MaxValue;
            for (double from = 0, to; from < piece.Duration; from = to)
            {
                while (NextCut() < from + ShortestPart)
                {
                    arc++;
                }

                to = NextCut() < piece.Duration - ShortestPart ? NextCut() : piece.Duration;
                double[] heading = [arcs[arc].Yaw, arcs[arc].Rate, arcs[arc].Acceleration / 2];
                yield return piece.Part(from, to - from, Trajectories.Shifted(heading, start + from - arcs[arc].Start));
            }
        }
    }
}
