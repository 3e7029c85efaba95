using Rccm.Control;
using Rccm.Formats.Text;

namespace Rccm.Formats.Plans;

/// <summary>How far one piece of a plan ends from where the next begins, in m, m/s, m/s² and rad.</summary>
/// <remarks>Jerk may jump: it maps to the rates, which are inputs. A jump in anything lower is a jump in the reference's
/// state.</remarks>
internal readonly record struct PlanGaps(double Position, double Velocity, double Acceleration, double Yaw)
{
    /// <summary>Half of the last digit in a file of six decimals, which is what Crazyswarm's tools write.</summary>
    private const double SixDecimalRounding = 0.5e-6;

    /// <summary>About how long, in seconds, the controller takes to work off the error that a gap gives it.</summary>
    private const double Memory = 1;

    /// <summary>What any plan may have: under a hundredth of a usual tube.</summary>
    private static readonly PlanGaps Negligible = new(0.001, 0.002, 0.01, 0.002);

    /// <summary>What no plan may have, though its rounding explain it: about a tenth of a usual tube.</summary>
    private static readonly PlanGaps Intolerable = new(0.02, 0.05, 0.2, 0.05);

    public bool AreNegligible =>
        Position <= Negligible.Position && Velocity <= Negligible.Velocity && Acceleration <= Negligible.Acceleration;

    /// <summary>The largest gaps anywhere in a plan.</summary>
    public static PlanGaps Largest(Trajectory plan) => Enumerable.Range(1, plan.PieceCount - 1)
        .Select(index => Before(plan, index))
        .Aggregate(default(PlanGaps), (a, b) => new(
            Math.Max(a.Position, b.Position), Math.Max(a.Velocity, b.Velocity),
            Math.Max(a.Acceleration, b.Acceleration), Math.Max(a.Yaw, b.Yaw)));

    /// <summary>
    /// Accepts gaps that rounding explains, and names the row after the first that it does not. Gaps that follow each other
    /// closely are added up, or a staircase of short pieces could move at any speed while each piece stood still.
    /// </summary>
    public static void RejectJumps(Trajectory plan, IReadOnlyList<CsvRow> rows)
    {
        PlanGaps recent = default;
        for (int index = 1; index < plan.PieceCount; index++)
        {
            PlanGaps gap = Before(plan, index), rounding = Rounding(plan.Piece(index - 1));
            recent = gap.Plus(Math.Exp(-plan.Piece(index - 1).Duration / Memory), recent);

            void Check(string name, string unit, Func<PlanGaps, double> of)
            {
                if (of(gap) > Math.Min(of(Negligible) + of(rounding), of(Intolerable)))
                {
                    throw rows[index].Error(
                        $"{name} jumps by {NumberText.Brief(of(gap))} {unit} where this piece begins, " +
                        $"at {NumberText.Brief(plan.StartOf(index))} s. " +
                        (of(gap) <= of(rounding)
                            ? "Write the coefficients with more digits."
                            : "Each piece must begin where the last one ends."));
                }

                if (of(recent) > of(Intolerable))
                {
                    throw rows[index].Error(
                        $"{name} moves in many small jumps between pieces, which add up to {NumberText.Brief(of(recent))} {unit} "
                            +
                        $"by {NumberText.Brief(plan.StartOf(index))} s. Join the pieces smoothly, or give the path as samples.");
                }
            }

            Check("the position", "m", gaps => gaps.Position);
            Check("the velocity", "m/s", gaps => gaps.Velocity);
            Check("the acceleration", "m/s²", gaps => gaps.Acceleration);
            Check("the yaw", "rad", gaps => gaps.Yaw);
        }
    }

    private PlanGaps Plus(double share, PlanGaps other) => new(
        Position + (share * other.Position), Velocity + (share * other.Velocity),
        Acceleration + (share * other.Acceleration), Yaw + (share * other.Yaw));

    private static PlanGaps Before(Trajectory plan, int index)
    {
        TrajectoryPiece previous = plan.Piece(index - 1);
        ReferencePoint end = previous.Sample(previous.Duration), start = plan.Piece(index).Sample(0);
        return new PlanGaps(
            (start.PositionNed - end.PositionNed).Length,
            (start.VelocityNed - end.VelocityNed).Length,
            (start.AccelerationNed - end.AccelerationNed).Length,
            Math.Abs(PortableMath.WrapPi(start.Yaw - end.Yaw)));
    }

    /// <summary>The most by which six decimals can move the end of a piece, or nothing if it was written with more.</summary>
    private static PlanGaps Rounding(TrajectoryPiece piece)
    {
        if (piece.North.Concat(piece.East).Concat(piece.Down).Any(value => Math.Abs(value - Math.Round(value, 6)) > 1e-12))
        {
            return default;
        }

        double[] errors = [.. Enumerable.Repeat(SixDecimalRounding, Math.Max(piece.North.Length, piece.Yaw.Length))];
        ReferencePoint end = new TrajectoryPiece(piece.Duration, errors, errors, errors, errors).Sample(piece.Duration);
        return new PlanGaps(end.PositionNed.Length, end.VelocityNed.Length, end.AccelerationNed.Length, end.Yaw);
    }
}
