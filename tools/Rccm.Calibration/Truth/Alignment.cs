using Rccm.Calibration.Logs;
using Rccm.Control;

namespace Rccm.Calibration.Truth;

/// <summary>
/// How a true path lies against a log. What the user does not give is found from the velocities alone, since a fit of the
/// positions would take up the very error that is to be measured.
/// </summary>
/// <param name="ClockOffset">Added to the path's times, it gives the autopilot's.</param>
/// <param name="Frame">The path's axes, before the turn.</param>
/// <param name="Turn">In radians, clockwise from above.</param>
internal sealed record Alignment(double ClockOffset, WorldFrame Frame, double Turn)
{
    private const double FinestStep = 0.1, Resolution = 0.002;
    private const int MostSteps = 8000, ShiftsInARound = 10;

    public static Alignment Find(Series<Belief> beliefs, Leg[] legs, double? clockOffset, WorldFrame? frame)
    {
        Alignment At(double offset) => frame is { } known ? new(offset, known, 0) : Turned(beliefs, legs, offset);
        if (clockOffset is { } given)
        {
            return At(given);
        }

        double step =
            Math.Max(FinestStep, Math.Max(beliefs.Times[^1] - beliefs.Times[0], legs[^1].To - legs[0].From) / MostSteps);
        Alignment best = At(RoughOffset(beliefs, legs, step));
        for (; step > Resolution; step /= ShiftsInARound / 2)
        {
            best = Enumerable.Range(-ShiftsInARound, (2 * ShiftsInARound) + 1)
                .Select(i => At(best.ClockOffset + (2 * step * i / ShiftsInARound)))
                .MinBy(each => each.Mismatch(beliefs, legs))!;
        }

        return best;
    }

    public Vec3 ToNed(Vec3 vector) => Quat.FromRollPitchYaw(0, 0, Turn).ToNed(Frames.ToNed(Frame, vector));

    /// <summary>The true and the believed velocity over each leg that the log has too.</summary>
    public IEnumerable<(Vec3 True, Vec3 Believed)> Velocities(Series<Belief> beliefs, Leg[] legs) =>
        from leg in legs
        let believed = leg.Believed(beliefs, ClockOffset)
        where believed is not null
        select (ToNed(leg.Velocity), believed.Value);

    /// <summary>The mean square difference of the velocities.</summary>
    public double Mismatch(Series<Belief> beliefs, Leg[] legs) => Velocities(beliefs, legs)
        .Select(pair => (pair.True - pair.Believed).LengthSquared).DefaultIfEmpty(double.PositiveInfinity).Average();

    /// <summary>Right-handed axes with z up or down, and the turn about z that suits them best.</summary>
    private static Alignment Turned(Series<Belief> beliefs, Leg[] legs, double offset) =>
        new[] { WorldFrame.Nwu, WorldFrame.Ned }.Select(frame =>
        {
            (Vec3 True, Vec3 Believed)[] pairs = [.. new Alignment(offset, frame, 0).Velocities(beliefs, legs)];
            return new Alignment(offset, frame, Math.Atan2(
                pairs.Sum(pair => pair.True.Cross(pair.Believed).Z),
                pairs.Sum(pair => (pair.True.X * pair.Believed.X) + (pair.True.Y * pair.Believed.Y))));
        }).MinBy(each => each.Mismatch(beliefs, legs))!;

    /// <summary>Speeds are the same in any axes. The best shift has much motion in common, and little that differs.</summary>
    private static double RoughOffset(Series<Belief> beliefs, Leg[] legs, double step)
    {
        double[] believed = new double[(int)((beliefs.Times[^1] - beliefs.Times[0]) / step) + 1];
        for (int i = 0; i < believed.Length; i++)
        {
            believed[i] = beliefs.At(beliefs.Times[0] + (i * step))?.VelocityNed.Length ?? double.NaN;
        }

        (int Step, double Speed)[] seen =
        [
            .. legs.Select(leg => (Step: (int)Math.Round((((leg.From + leg.To) / 2) - legs[0].From) / step), leg.Velocity.Length))
                .DistinctBy(each => each.Step),
        ];
        double Agreement(int shift)
        {
            double sum = 0;
            foreach ((int at, double speed) in seen)
            {
                double other = (uint)(at + shift) < believed.Length ? believed[at + shift] : double.NaN;
                sum += double.IsNaN(other) ? 0 : (speed * other) - (4 * (speed - other) * (speed - other));
            }

            return sum;
        }

        int best = Enumerable.Range(-seen[^1].Step, seen[^1].Step + believed.Length).MaxBy(Agreement);
        return beliefs.Times[0] + (best * step) - legs[0].From;
    }
}
