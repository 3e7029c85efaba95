using Rccm.Planning;

namespace Rccm.Guiding.Plans;

/// <summary>The guide's copy of the flight's course. Times are by the flight's plan clock.</summary>
/// <param name="Start">When <paramref name="Plan"/> begins. What came before is forgotten.</param>
/// <param name="Plan">The pieces.</param>
internal sealed record Timetable(double Start, Trajectory Plan)
{
    /// <summary>In seconds. Less than this of a piece is no piece.</summary>
    private const double Sliver = 1e-9;

    public double End => Start + Plan.Duration;

    public Vec3 EndNed => Sample(End).PositionNed;

    /// <summary>A hover that is known to hold from this time on.</summary>
    public static Timetable RestingAt(Vec3 placeNed, double seconds) => new(seconds - 1, new([Hover(placeNed, 1)]));

    public ReferencePoint Sample(double seconds) => Plan.Sample(seconds - Start);

    /// <summary>What is left at a time, which is a hover once it has ended.</summary>
    public Timetable From(double seconds) => Between(seconds, End) is [_, ..] left
        ? new(Math.Max(seconds, Start), new([.. left]))
        : RestingAt(EndNed, End);

    /// <summary>What is left at a time, once a leg has been spliced in.</summary>
    public Timetable With(Leg leg, double seconds)
    {
        double from = Math.Clamp(seconds, Start, leg.JoinAt), waits = leg.JoinAt - Math.Max(from, End);
        TrajectoryPiece[] hover = waits > Sliver ? [Hover(EndNed, waits)] : [];
        return new(from, new([.. Between(from, leg.JoinAt), .. hover, .. leg.Pieces]));
    }

    private static TrajectoryPiece Hover(Vec3 place, double seconds) => new(seconds, [place.X], [place.Y], [place.Z], []);

    private List<TrajectoryPiece> Between(double first, double last) =>
    [
        .. from each in Plan.Pieces().Index()
           let piece = each.Item
           let begins = Start + Plan.StartOf(each.Index)
           let skipped = Math.Max(first - begins, 0)
           let seconds = Math.Min(last - begins, piece.Duration) - skipped
           where seconds > Sliver
           select piece.Part(skipped, seconds, yaw: []),
    ];
}
