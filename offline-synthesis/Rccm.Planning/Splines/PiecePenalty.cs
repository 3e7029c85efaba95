using Rccm.Planning.Geometry;
using Rccm.Planning.Routes;
using Rccm.Planning.Scenes;
using static Rccm.Planning.Splines.Hermite;

namespace Rccm.Planning.Splines;

/// <summary>The integral over one piece, by samples, of how far it presses on the limits and on the obstacles near it.</summary>
internal sealed class PiecePenalty
{
    /// <summary>A metre inside the clearance weighs as much as passing a limit by this share.</summary>
    private const double PerMetre = 0.3;

    /// <summary>
    /// Obstacles are watched up to this many metres, and this share of the piece's length, beyond the clearance.
    /// </summary>
    private const double Watch = 1.5, WatchShare = 0.25;

    private const double SampleSpacing = 0.3;

    /// <summary>In metres: how far beyond the clearance the room about a sample is measured.</summary>
    private const double LookAhead = 0.3;

    private const int FewestSamples = 8, MostSamples = 48;

    private readonly LimitPenalty limits;
    private readonly Pace pace;
    private readonly (Obstacle Obstacle, double Clearance)[] near;
    private readonly int samples;

    /// <summary>The basis polynomials and their derivatives, by sample, order and end.</summary>
    private readonly double[] basis;

    /// <summary>By sample, a ball in which it is clear. A search moves it little, and a map is slow to ask.</summary>
    private readonly (Vec3 Center, double Radius)[] free;

    /// <summary>
    /// Each step of strictness doubles the samples, and asks for less comfort so that the needed clearance wins.
    /// </summary>
    public PiecePenalty(Knot from, Knot to, LimitPenalty limits, ObstacleField obstacles, double clearance, int strictness)
    {
        (this.limits, pace) = (limits, to.Pace);
        double length = from.Position.DistanceTo(to.Position);
        double comfort = RouteFinder.Comfort / (1 + (strictness * strictness * 0.5));

        // A knot that cannot move may be nearer to an obstacle than is comfortable, and no curve through it can do better.
        double Room(Obstacle obstacle, Knot knot) =>
            knot.Freedom == Freedom.Place ? comfort : Math.Clamp(obstacle.Distance(knot.Position, out _) - clearance, 0, comfort);
        near =
        [
            .. obstacles.Within(from.Position, to.Position, clearance + Watch + (WatchShare * length))
                .Select(obstacle => (obstacle, clearance + Math.Min(Room(obstacle, from), Room(obstacle, to)))),
        ];

        bool amongSolids = near.Any(each => each.Obstacle is not HalfSpace);
        samples =
            (amongSolids ? (int)Math.Clamp(length / SampleSpacing, FewestSamples, MostSamples) : FewestSamples) << strictness;
        free = new (Vec3, double)[samples];
        basis = new double[samples * Orders * Ends];
        for (int i = 0; i < basis.Length; i++)
        {
            basis[i] = Value(i % Ends, i / Ends % Orders, ((i / (Ends * Orders)) + 0.5) / samples);
        }
    }

    /// <summary>
    /// The weighted integral. If <paramref name="byEnd"/> is not empty, its gradient is added to the two last arguments.
    /// </summary>
    public double Of(MinimumSnap spline, int piece, double weight, Span<Vec3> byEnd, ref double byLogDuration)
    {
        double t = spline.Durations[piece], dt = weight * t / samples, sum = 0;
        ReadOnlySpan<double> powers = [1, t, t * t, t * t * t];
        Span<Vec3> ends = stackalloc Vec3[Ends], motion = stackalloc Vec3[Orders], byMotion = stackalloc Vec3[Orders];
        for (int a = 0; a < Ends; a++)
        {
            ends[a] = powers[a % Orders] * spline.End(piece, a);
        }

        for (int sample = 0; sample < samples; sample++)
        {
            // p⁽ᵈ⁾ = T⁻ᵈ·Σ Bₐ⁽ᵈ⁾(s)·T^(order of a)·endₐ
            ReadOnlySpan<double> row = basis.AsSpan(sample * Orders * Ends, Orders * Ends);
            for (int order = 0; order < Orders; order++)
            {
                motion[order] = Combine(row[(order * Ends)..], ends) / powers[order];
            }

            byMotion.Clear();
            double value = OfObstacles(spline.States[Orders * piece] + motion[0], ref free[sample], ref byMotion[0])
                + (byEnd.IsEmpty ? limits.Of(motion, pace) : limits.Of(motion, pace, byMotion));
            sum += dt * value;
            for (int i = 0; value > 0 && !byEnd.IsEmpty && i < row.Length; i++)
            {
                (int order, int a) = Math.DivRem(i, Ends);
                double share = dt * row[i] / powers[order];
                byEnd[a] = byEnd[a].Plus(share * powers[a % Orders], byMotion[order]);
                byLogDuration += ((a % Orders) - order) * share * byMotion[order].Dot(ends[a]);
            }
        }

        byLogDuration += sum;
        return sum;
    }

    private static Vec3 Combine(ReadOnlySpan<double> weights, ReadOnlySpan<Vec3> ends)
    {
        double x = 0, y = 0, z = 0;
        for (int a = 0; a < Ends; a++)
        {
            (x, y, z) = (x + (weights[a] * ends[a].X), y + (weights[a] * ends[a].Y), z + (weights[a] * ends[a].Z));
        }

        return new Vec3(x, y, z);
    }

    private double OfObstacles(Vec3 point, ref (Vec3 Center, double Radius) ball, ref Vec3 gradient)
    {
        if (point.DistanceTo(ball.Center) < ball.Radius)
        {
            return 0;
        }

        double sum = 0;
        ball = (point, LookAhead);
        foreach ((Obstacle obstacle, double clearance) in near)
        {
            double room = obstacle.Distance(point, clearance + LookAhead, out Vec3 away) - clearance;
            ball.Radius = Math.Min(ball.Radius, room);
            if (-PerMetre * room is > 0 and var excess)
            {
                sum += excess * excess;
                gradient = gradient.Plus(-2 * PerMetre * excess, away);
            }
        }

        return sum;
    }
}
