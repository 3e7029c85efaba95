using Rccm.Planning.Routes;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Splines;

/// <summary>Lays the hops of an itinerary out in time, with their holds and their turns in yaw.</summary>
internal sealed class Timeline
{
    /// <summary>
    /// The fastest yaw in a plan, in rad/s. Yaw is the weakest axis, and a hard turn takes thrust from the others.
    /// </summary>
    public const double YawRate = Vigour.UsualYawRate;

    /// <summary>A turn is a cubic step, whose peak rate is this many times its mean.</summary>
    private const double PeakOverMean = 1.5;

    /// <summary>
    /// If a turn on the way would hold the vehicle below this speed, in m/s, it turns on the spot before it leaves.
    /// </summary>
    private const double SlowestWhileTurning = 0.5;

    /// <summary>In seconds: the length of a plan that goes nowhere, and the shortest hover that gets a piece.</summary>
    private const double EmptyPlan = 1, ShortestHover = 1e-3;

    private readonly StraightLeg legs;
    private readonly Pace overall;
    private readonly double yawRate;
    private readonly double? firstYaw;

    /// <summary>By the index of the knot at which each begins.</summary>
    private readonly Dictionary<int, (int LastKnot, double Angle)> turns = [];

    /// <summary>Each waypoint's, with the knot at which the vehicle leaves it.</summary>
    private readonly List<(Gaze? Gaze, int LastKnot)> gazes = [];

    public Timeline(IReadOnlyList<Hop> hops, StraightLeg legs, Pace overall, double? yawRateLimit = null)
    {
        (this.legs, this.overall, yawRate) = (legs, overall, Math.Min(YawRate, yawRateLimit ?? YawRate));
        Knots = [new Knot(Knot.AtRest(hops[0].Corners[0]), Freedom.None, 0, overall)];
        firstYaw = hops.Select(hop => hop.To.Yaw).FirstOrDefault(yaw => yaw is not null);
        double? yaw = firstYaw;
        foreach (Hop hop in hops)
        {
            Add(hop, PortableMath.WrapPi(hop.To.Yaw - yaw ?? 0));
            gazes.Add((hop.To.Gaze, Knots.Count - 1));
            yaw = hop.To.Yaw ?? yaw;
        }

        Hover(Knots.Count == 1 ? EmptyPlan : 0);
    }

    /// <summary>At first they stop at every corner. They may be changed, but not added to or removed.</summary>
    public List<Knot> Knots { get; }

    public Trajectory ToPlan(EarthOrigin? origin)
    {
        TrajectoryPiece[] pieces = [.. Knots.Zip(Knots.Skip(1), (from, to) => to.PieceFrom(from))];
        if (gazes.Any(span => span.Gaze is not null))
        {
            var path = new Trajectory(pieces);
            double TimeOf(int knot) => knot < gazes[^1].LastKnot ? path.StartOf(knot) : path.Duration;
            return new Trajectory(
                Headings.Follow(path, [.. gazes.Select(span => (span.Gaze, TimeOf(span.LastKnot)))], yawRate), origin);
        }

        for ((int first, double? yaw) = (0, firstYaw); yaw is not null && first < pieces.Length;)
        {
            (int last, double angle) = turns.GetValueOrDefault(first, (first + 1, 0));
            Turn(pieces.AsSpan(first..last), yaw.Value, angle);
            (first, yaw) = (last, yaw + angle);
        }

        return new Trajectory(pieces, origin);
    }

    /// <summary>ψ = ψ₀ + angle·(3s² − 2s³), with s from 0 to 1 over all the pieces, expanded about the start of each.</summary>
    private static void Turn(Span<TrajectoryPiece> pieces, double yaw, double angle)
    {
        double t = pieces.ToArray().Sum(piece => piece.Duration), s = 0;
        foreach (ref TrajectoryPiece piece in pieces)
        {
            double[] step = [s * s * (3 - (2 * s)), 6 * s * (1 - s) / t, (3 - (6 * s)) / (t * t), -2 / (t * t * t)];
            double[] heading = [.. step.Select((term, power) => (power == 0 ? yaw : 0) + (angle * term))];
            piece = new TrajectoryPiece(piece.Duration, piece.North, piece.East, piece.Down, heading);
            s += piece.Duration / t;
        }
    }

    private void Add(Hop hop, double angle)
    {
        // A turn on the way is given its time by a limit on the speed, since no path is shorter than the straight line.
        double seconds = PeakOverMean * Math.Abs(angle) / yawRate, distance = (hop.Corners[^1] - hop.Corners[0]).Length;
        bool turning = seconds >= ShortestHover, onTheSpot = turning && distance < SlowestWhileTurning * seconds;
        Pace pace = overall.Within(hop.To.Pace).Within(turning && !onTheSpot ? new Pace(distance / seconds) : Pace.Free);

        int first = Knots.Count - 1;
        if (onTheSpot)
        {
            Hover(seconds);
        }

        foreach ((Vec3 from, Vec3 to) in hop.Corners.Zip(hop.Corners.Skip(1)))
        {
            Knots.AddRange(legs.Between(from, to, pace, hop.Corners.Count > 2 ? Freedom.Place : Freedom.Motion));
        }

        Knots[^1] = Knots[^1].Freedom == Freedom.Place ? Knots[^1] with { Freedom = Freedom.Motion } : Knots[^1];
        if (turning)
        {
            turns.Add(first, (onTheSpot ? first + 1 : Knots.Count - 1, angle));
        }

        if (hop.To.Hold is { } hold)
        {
            Hover(hold);
        }
    }

    /// <summary>Comes to rest at the last knot, and stays there.</summary>
    private void Hover(double seconds)
    {
        Knots[^1] = Knots[^1] with { Freedom = Freedom.None };
        if (seconds >= ShortestHover)
        {
            Knots.Add(Knots[^1] with { Duration = seconds });
        }
    }
}
