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

    /// <summary>So many seconds of a piece's path, from a time in it on, with another yaw.</summary>
    public static TrajectoryPiece Part(this TrajectoryPiece piece, double from, double seconds, double[] yaw) =>
        new(seconds, Shifted(piece.North, from), Shifted(piece.East, from), Shifted(piece.Down, from), yaw);

    /// <summary>The same polynomial, in seconds since a later time.</summary>
    public static double[] Shifted(double[] axis, double seconds)
    {
        double[] shifted = [.. axis];
        for (int done = 0; done < shifted.Length; done++)
        {
            for (int k = shifted.Length - 2; k >= done; k--)
            {
                shifted[k] += seconds * shifted[k + 1];
            }
        }

        return shifted;
    }
}
