namespace Rccm.Planning;

/// <summary>Ways to go through the pieces of a plan.</summary>
internal static class Trajectories
{
    public static IEnumerable<TrajectoryPiece> Pieces(this Trajectory plan) =>
        Enumerable.Range(0, plan.PieceCount).Select(plan.Piece);

    /// <summary>A plan with the same origin and terms, with each piece changed.</summary>
    public static Trajectory Select(this Trajectory plan, Func<TrajectoryPiece, TrajectoryPiece> change) =>
        new([.. plan.Pieces().Select(change)], plan.Origin, plan.Terms);

    /// <summary>Points spaced evenly in time from the start of a piece to its end. They estimate, and never prove.</summary>
    public static IEnumerable<ReferencePoint> Samples(this TrajectoryPiece piece, int intervals) =>
        Enumerable.Range(0, intervals + 1).Select(i => piece.Sample(piece.Duration * i / intervals));
}
