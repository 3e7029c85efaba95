using Rccm.Formats;
using Rccm.Formats.Onboard;
using Rccm.Formats.Tuning;
using Rccm.Formats.Vehicles;

namespace Rccm.Planning.Checking;

/// <summary>Slows a plan evenly, which keeps its path and narrows its tube, until its guarantee closes.</summary>
internal static class Retiming
{
    private const double MostSlowing = 1000;

    /// <summary>
    /// The factor is found to this ratio, and then made this much larger again, so that no limit is only just kept.
    /// </summary>
    private const double Precision = 1.005;

    /// <summary>As <see cref="Slow"/>, in whichever of <see cref="Loops"/> needs the least slowing.</summary>
    /// <exception cref="RefusalException">None will do. The message is that of the last.</exception>
    public static (Trajectory Plan, double Factor, PlanningProblem Problem) InBestLoop(
        Trajectory plan, PlanningProblem problem, CancellationToken cancel = default)
    {
        List<(Trajectory Plan, double Factor, PlanningProblem Problem)> slowed = [];
        RefusalException? refusal = null;
        foreach (PlanningProblem tried in Loops(plan, problem).TakeWhile(_ => slowed is not [{ Factor: 1 }]))
        {
            try
            {
                (Trajectory slower, double factor) = Slow(plan, tried, cancel);
                slowed.Add((slower, factor, tried));
            }
            catch (RefusalException refused)
            {
                refusal = refused;
            }
        }

        return slowed.Count > 0 ? slowed.MinBy(each => each.Factor) : throw refusal!;
    }

    /// <summary>The slower plan, and how many times as long it takes: 1 if it closes as it is.</summary>
    public static (Trajectory Plan, double Factor) Slow(
        Trajectory plan, PlanningProblem problem, CancellationToken cancel = default)
    {
        if (HoverRoom.Lack(problem.Hovering()) is { } lack)
        {
            throw lack.Refusal();
        }

        plan = WithoutGaps(plan);
        if (PlanCheck.JudgeClearance(Stretched(plan, MostSlowing), problem) is not null
            && PlanCheck.JudgeClearance(plan, problem) is { } collision)
        {
            throw new RefusalException($"{collision.Message} Flying more slowly cannot cure that.");
        }

        PlanFailure? Judge(double factor)
        {
            cancel.ThrowIfCancellationRequested();
            return JudgeButForEndurance(Stretched(plan, factor), problem);
        }

        (double fails, double closes) = (1, 1);
        for (; Judge(closes) is { } failure; (fails, closes) = (closes, 2 * closes))
        {
            if (closes > MostSlowing)
            {
                throw new RefusalException($"Even {closes} times as slow, the plan does not close. {failure.Message}");
            }
        }

        while (closes > fails * Precision)
        {
            double middle = Math.Sqrt(fails * closes);
            (fails, closes) = Judge(middle) is null ? (fails, middle) : (middle, closes);
        }

        closes *= closes > 1 && Judge(closes * Precision) is null ? Precision : 1;
        return (Stretched(plan, closes), closes);
    }

    /// <summary>Whether the plan closes if it is flown slowly enough.</summary>
    public static bool CanCure(Trajectory plan, PlanningProblem problem) => Loops(plan, problem).Any(tried =>
        HoverRoom.HasRoom(tried.Hovering()) && JudgeButForEndurance(Stretched(plan, MostSlowing), tried) is null);

    /// <summary>
    /// A loop that was fitted to a plan which cannot close may suit no slower one. So after it come the law's own loop, and one
    /// that is fitted to the plan at a brisk pace.
    /// </summary>
    private static IEnumerable<PlanningProblem> Loops(Trajectory plan, PlanningProblem problem)
    {
        yield return problem;
        if (LoopChoice.IsFitted(problem.Certificate))
        {
            OnboardCertificate law = OnboardCertificates.Load(problem.Certificate.BuiltInName);
            yield return problem.With(law);

            Vigour own = Vigour.Of(plan), brisk = Vigour.Brisk(problem.Vehicle.SpeedLimit);
            double[] factors =
                [1, own.Speed / brisk.Speed, Math.Sqrt(own.Acceleration / brisk.Acceleration), Math.Cbrt(own.Jerk / brisk.Jerk)];
            var choice = new LoopChoice(law, problem.Vehicle.ToProfile(), problem.Conditions);
            yield return problem.With(choice.Afresh(Stretched(plan, Math.Min(factors.Max(), MostSlowing))));
        }
    }

    /// <summary>Slowing only makes that worse, so it is left to the check of the result.</summary>
    private static PlanFailure? JudgeButForEndurance(Trajectory plan, PlanningProblem problem) =>
        PlanCheck.Judge(plan, problem) is var failure && failure is { Limit: PlanFailure.Endurance }
            ? PlanCheck.JudgeClearance(plan, problem)
            : failure;

    private static Trajectory Stretched(Trajectory plan, double factor)
    {
        double[] Slowed(double[] axis) => [.. axis.Select((coefficient, power) => coefficient / Math.Pow(factor, power))];
        return plan.Select(piece =>
            new TrajectoryPiece(
                factor * piece.Duration, Slowed(piece.North), Slowed(piece.East), Slowed(piece.Down), Slowed(piece.Yaw)));
    }

    /// <summary>
    /// Bends each piece to end where the next begins. The gaps of a file with six decimals are accepted as its rounding, but
    /// would be taken for jumps in the file that is written, which has every digit.
    /// </summary>
    private static Trajectory WithoutGaps(Trajectory plan) =>
        new(
            [.. plan.Pieces().Zip(plan.Pieces().Skip(1), Joined), plan.Piece(plan.PieceCount - 1)],
            plan.Origin,
            plan.Terms);

    private static TrajectoryPiece Joined(TrajectoryPiece piece, TrajectoryPiece next)
    {
        double t = piece.Duration;
        ReferencePoint end = piece.Sample(t), start = next.Sample(0);
        Vec3 p = start.PositionNed - end.PositionNed, v = t * (start.VelocityNed - end.VelocityNed);
        Vec3 a = t * t * (start.AccelerationNed - end.AccelerationNed);

        // The quintic in s = time/t that starts with no value, slope or curvature, and ends with p, v and a.
        Vec3[] bend =
            [default, default, default, (10 * p) - (4 * v) + (0.5 * a), (7 * v) - (15 * p) - a, (6 * p) - (3 * v) + (0.5 * a)];
        double[] Plus(double[] axis, double[] inS) =>
        [
            .. Enumerable.Range(0, Math.Max(axis.Length, inS.Length))
                .Select(k => axis.ElementAtOrDefault(k) + (k < inS.Length && inS[k] != 0 ? inS[k] / Math.Pow(t, k) : 0)),
        ];

        // Over a very short piece a bend is a jolt, and there rounding leaves no gap worth closing.
        const double ShortestBend = 0.5;
        return t < ShortestBend ? piece : new TrajectoryPiece(
            t,
            Plus(piece.North, [.. bend.Select(term => term.X)]),
            Plus(piece.East, [.. bend.Select(term => term.Y)]),
            Plus(piece.Down, [.. bend.Select(term => term.Z)]),
            piece.Yaw.Length > 0 ? Plus(piece.Yaw, [0, PortableMath.WrapPi(start.Yaw - end.Yaw)]) : []);
    }
}
