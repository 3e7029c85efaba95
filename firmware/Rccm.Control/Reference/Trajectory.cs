using System;

namespace Rccm.Control;

/// <summary>A plan: position in north-east-down, and heading, as piecewise polynomials in time. It never changes.</summary>
public sealed class Trajectory
{
    private readonly TrajectoryPiece[] pieces;
    private readonly double[] starts;

    internal Trajectory(TrajectoryPiece[] pieces, EarthOrigin? origin = null, PlanTerms? terms = null, int room = 0)
    {
        if (pieces.Length == 0)
        {
            throw new ArgumentException("A trajectory needs at least one piece.");
        }

        this.pieces = new TrajectoryPiece[pieces.Length + room];
        PieceCount = pieces.Length;
        Origin = origin;
        Terms = terms ?? new PlanTerms(FlightConditions.Usual);
        starts = new double[this.pieces.Length];
        for (int i = 0; i < pieces.Length; i++)
        {
            this.pieces[i] = pieces[i];
            starts[i] = Duration;
            Duration += pieces[i].Duration;
            HasYaw |= pieces[i].Yaw.Length > 0;
        }
    }

    /// <summary>The length of the plan, in seconds.</summary>
    public double Duration { get; private set; }

    /// <summary>Whether the plan sets a heading. If not, its yaw reads zero and any heading will do.</summary>
    public bool HasYaw { get; }

    /// <summary>
    /// The w̄, in m/s², that the plan was made for. Its distance from obstacles and limits has room for that tube, and maybe no
    /// more. A plan that was made for a wind in m/s alone has none, and gives the usual 1.
    /// </summary>
    public double DisturbanceBound =>
        (Terms.Conditions.DisturbanceBound > 0 ? Terms.Conditions : FlightConditions.Usual).DisturbanceBound;

    internal PlanTerms Terms { get; }

    /// <summary>Where on Earth the plan's zero lies, or null for a plan in local coordinates.</summary>
    internal EarthOrigin? Origin { get; }

    internal int PieceCount { get; private set; }

    /// <summary>The reference at a time since the start. Before the start and after the end it is a hover at that end.</summary>
    public ReferencePoint Sample(double seconds)
    {
        if (double.IsNaN(seconds) || seconds < 0 || seconds > Duration)
        {
            ReferencePoint end = Sample(!double.IsNaN(seconds) && seconds > 0 ? Duration : 0);
            return ReferencePoint.Hold(end.PositionNed, end.Yaw);
        }

        int index = PieceAt(seconds);
        return pieces[index].Sample(seconds - starts[index]);
    }

    /// <summary>Where the vehicle stands under the start or the end, if the terms say that it does.</summary>
    internal Vec3 PadUnder(double seconds) => Sample(seconds).PositionNed + new Vec3(0, 0, PlanTerms.PadHeight);

    internal TrajectoryPiece Piece(int index) => pieces[index];

    internal double StartOf(int index) => starts[index];

    /// <summary>A copy that can take so many more pieces. Only such a copy is ever changed, by the flight that made it.</summary>
    internal Trajectory WithRoom(int room) => new(pieces, Origin, Terms, room);

    /// <summary>Forgets the pieces that end before a time.</summary>
    internal void DropBefore(double seconds)
    {
        int first = PieceAt(seconds);
        PieceCount -= first;
        for (int i = 0; i < PieceCount && first > 0; i++)
        {
            pieces[i] = pieces[first + i];
            starts[i] = starts[first + i];
        }
    }

    /// <summary>Puts a piece in the place of all that comes after a time, which may be the end.</summary>
    internal void GoOnAt(double seconds, TrajectoryPiece piece)
    {
        PieceCount = PieceAt(seconds) + 1;
        pieces[PieceCount] = piece;
        starts[PieceCount++] = seconds;
        Duration = seconds + piece.Duration;
    }

    /// <summary>The last piece that starts no later than the given time.</summary>
    internal int PieceAt(double seconds)
    {
        int low = 0, high = PieceCount - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            if (starts[middle] <= seconds)
            {
                low = middle;
            }
            else
            {
                high = middle - 1;
            }
        }

        return low;
    }
}
