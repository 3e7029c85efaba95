using Rccm.Formats;
using Rccm.Planning.Geometry;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Splines;

/// <summary>
/// Flies a straight leg from rest to rest within the limits. A plan of such legs is slow, but it lies exactly on its route and
/// so always closes: the smoother starts from it, and falls back on it.
/// </summary>
internal sealed class StraightLeg(PlanClosure closure, LimitPenalty penalty)
{
    /// <summary>A piece is cut into parts of about this many seconds, which gives the smoother something to shape.</summary>
    private const double PartSeconds = 1.6;

    /// <summary>Drag in a cruise may take all but this share of the room, which is left for reaching that speed.</summary>
    private const double CruiseMargin = 0.2;

    private const double ShortestCruise = 0.5, LongestPiece = 50_000, Slowing = 1.04;
    private const int Samples = 16, MostParts = 6;

    /// <summary>∫|snap|² dt of a unit move in unit time from rest to rest, and of reaching unit speed.</summary>
    private const double MoveSnap = 100_800, RampSnap = 720;

    private readonly AxisRate vertical = new();

    /// <summary>The knots after <paramref name="from"/>. All but those of a cruise are given the freedom.</summary>
    public IEnumerable<Knot> Between(Vec3 from, Vec3 to, Pace pace, Freedom freedom)
    {
        double length = from.DistanceTo(to);
        Vec3 velocity = CruiseVelocity((to - from) / length, pace);
        double speed = velocity.Length;
        Vec3[] start = Knot.AtRest(from), end = Knot.AtRest(to);
        Vec3[] Cruising(Vec3 position) => [position, velocity, default, default];

        // T + weight·snap is least at these times, and the limits can only make them longer.
        double ramp = Math.Pow(5 * WindowCost.SnapWeight * RampSnap * speed * speed, 1.0 / 6);
        if (length > speed * (ramp + ShortestCruise))
        {
            double up = Shortest(ramp, pace, t => [.. start, .. Cruising(from.Plus(t / 2, velocity))]);
            double down = Shortest(ramp, pace, t => [.. Cruising(to.Plus(-t / 2, velocity)), .. end]);
            if ((length / speed) - ((up + down) / 2) is > ShortestCruise and var cruise)
            {
                Vec3[] first = Cruising(from.Plus(up / 2, velocity)), last = Cruising(to.Plus(-down / 2, velocity));
                Knot[] rising = Parts(start, new Knot(first, Freedom.None, up, pace), freedom);
                Knot[] falling = Parts(last, new Knot(end, freedom, down, pace), freedom);
                return [.. rising, new Knot(last, Freedom.None, Checked(cruise), pace), .. falling];
            }
        }

        double move = Math.Pow(7 * WindowCost.SnapWeight * MoveSnap * length * length, 1.0 / 8);
        return Parts(start, new Knot(end, freedom, Shortest(move, pace, _ => [.. start, .. end]), pace), freedom);
    }

    private static double Checked(double seconds) => seconds <= LongestPiece
        ? seconds
        : throw new RefusalException($"Within the limits, one leg would take more than {LongestPiece} s.");

    /// <summary>The same motion with knots along it.</summary>
    private static Knot[] Parts(Vec3[] start, Knot end, Freedom freedom)
    {
        int count = Math.Clamp((int)Math.Round(end.Duration / PartSeconds), 1, MostParts);
        Knot part = end with { Duration = end.Duration / count };
        IEnumerable<Knot> inner = Hermite.Piece([.. start, .. end.State], end.Duration).Samples(count).Take(1..count)
            .Select(point => part with { State = Knot.StateOf(point), Freedom = freedom });
        return [.. inner, part];
    }

    private Vec3 CruiseVelocity(Vec3 direction, Pace pace)
    {
        Vec3 velocity = (1 - (1.2 * LimitPenalty.Margin)) * pace.Along(direction) * direction;
        while (penalty.Of([default, velocity, default, default], Pace.Free, CruiseMargin) > 0)
        {
            velocity /= Slowing;
        }

        return velocity;
    }

    private double Shortest(double seconds, Pace pace, Func<double, Vec3[]> ends)
    {
        bool Closes(TrajectoryPiece piece) =>
            piece.Samples(Samples).All(point => penalty.Of(Knot.StateOf(point), pace) == 0)
                && closure.Judge(piece, pace.Speed).Closes && pace.AllowsHeightsOf(piece, vertical);

        while (!Closes(Hermite.Piece(ends(seconds), seconds)))
        {
            seconds = Checked(seconds * Slowing);
        }

        return seconds;
    }
}
