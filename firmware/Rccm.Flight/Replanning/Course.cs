using Rccm.Control;

namespace Rccm.Flight;

/// <summary>
/// What a guided flight follows: its first plan, with each later one spliced in on the same clock. A new plan is built in one of
/// two banks of pieces while the other is flown.
/// </summary>
internal sealed class Course
{
    public const string NeedsCap =
        "The plan has no room for the tube of the plans that a guide sends. Make it from its scene with 'rccm plan --guided'.";

    /// <summary>The pieces that the first plan must have room for.</summary>
    public const int Room = 2 * BankSize;

    /// <summary>One more than a plan has, for the hover between the end of the last and its start.</summary>
    private const int BankSize = PlanWire.MostPieces + 1;

    private readonly TrajectoryPiece[] banks = new TrajectoryPiece[Room];
    private int spare;
    private double joinedAt;

    /// <param name="plan">The first, with room. It is changed in place, so whoever holds it follows the course.</param>
    /// <param name="vehicle">Limits the turn.</param>
    public Course(Trajectory plan, VehicleProfile vehicle)
    {
        for (int i = 0; i < banks.Length; i++)
        {
            banks[i] = NewPiece();
        }

        Plan = plan;
        Id = IdOf(plan);
        Turn = new Turn(vehicle.YawRateLimit);
    }

    public Trajectory Plan { get; }

    public Turn Turn { get; }

    /// <summary>That of the last plan that was spliced in, or of the first.</summary>
    public uint Id { get; private set; }

    public bool IsFirst { get; private set; } = true;

    /// <summary>Whether the flight may end where the course does. Elsewhere nothing is known of what lies under it.</summary>
    public bool MayEnd { get; private set; } = true;

    /// <summary>Tells one first plan from another, to the micrometre.</summary>
    public static uint IdOf(Trajectory plan)
    {
        uint id = PlanWire.EmptyHash;
        for (int i = 0; i < plan.PieceCount; i++)
        {
            TrajectoryPiece piece = plan.Piece(i);
            Vec3 middle = piece.Sample(piece.Duration / 2).PositionNed;
            id = Mix(Mix(Mix(Mix(id, piece.Duration), middle.X), middle.Y), middle.Z);
        }

        return id;
    }

    public static TrajectoryPiece NewPiece() => new(1, new double[8], new double[8], new double[8], new double[0]);

    /// <summary>
    /// Makes it the curve of degree 7 between two knots, so that pieces which share a knot join up to their jerk.
    /// </summary>
    public static TrajectoryPiece Fit(TrajectoryPiece piece, in ReferencePoint from, in ReferencePoint to, double duration)
    {
        piece.Duration = duration;
        Transit.FitAxis(piece.North, new Vec3(1, 0, 0), from, to, duration);
        Transit.FitAxis(piece.East, new Vec3(0, 1, 0), from, to, duration);
        Transit.FitAxis(piece.Down, new Vec3(0, 0, 1), from, to, duration);
        return piece;
    }

    /// <summary>Until the last plan has begun, the one before it is flown from the spare bank.</summary>
    public bool HasSpare(double planTime) => planTime >= joinedAt;

    public TrajectoryPiece Spare(int index) => banks[spare + index];

    /// <summary>Goes on with an offer whose pieces stand in the spare bank.</summary>
    public void Splice(PlanInbox offer, double planTime)
    {
        Plan.DropBefore(planTime);
        if (offer.JoinAt > Plan.Duration)
        {
            // The hover is cut short where the offer begins, and so may be longer than the wait.
            ReferencePoint rest = Plan.Sample(offer.JoinAt);
            Plan.GoOnAt(Plan.Duration, Fit(Spare(offer.PieceCount), rest, rest, offer.JoinAt - Plan.Duration + 1));
        }

        for (int i = 0; i < offer.PieceCount; i++)
        {
            Plan.GoOnAt(i == 0 ? offer.JoinAt : Plan.Duration, Spare(i));
        }

        Turn.From(offer.JoinAt, offer.HasYaw, offer.Yaw);
        Id = offer.Id;
        IsFirst = false;
        MayEnd = offer.IsLast;
        joinedAt = offer.JoinAt;
        spare = BankSize - spare;
    }

    private static uint Mix(uint hash, double value) => PlanWire.Mix(hash, (uint)(long)(value * 1e6));
}
