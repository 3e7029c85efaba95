using Rccm.Formats;
using Rccm.Formats.Plans;
using Rccm.Planning.Scenes;

namespace Rccm.Planning.Imports;

/// <summary>
/// A table that states no frame is north-west-up, unless the scene beside it is in another. Then its author may have meant
/// either, and a path that is clear in one can go through a wall in the other.
/// </summary>
internal static class FrameQuestion
{
    /// <summary>In metres.</summary>
    private const double SamePlace = 1e-3;

    /// <param name="source">A table that states no frame, and for which none was given.</param>
    /// <param name="scene">What it is judged among.</param>
    /// <param name="read">Gives its plan in a frame, if it is one of polynomials.</param>
    /// <exception cref="InputException">It is not clear which frame is meant.</exception>
    public static void Settle(string source, Scene scene, Func<WorldFrame, Trajectory>? read)
    {
        // A plan that was made from this very scene shows its frame by where it goes.
        if (scene.Frame == WorldFrame.Nwu
            || (read is not null && Visits(read(WorldFrame.Nwu), scene) && !Visits(read(scene.Frame), scene)))
        {
            return;
        }

        string theirs = scene.Frame.Letters();
        throw new InputException(
            source,
            $"the file does not state its frame, and that of {scene.Source} is {theirs}. "
            + $"Say --frame {theirs} if this file is in {scene.Frame.Describe()} too, or else --frame nwu.");
    }

    private static bool Visits(Trajectory plan, Scene scene)
    {
        int visited = 0;
        foreach (ReferencePoint knot in plan.Pieces().Select(piece => piece.Sample(0)).Append(plan.Sample(plan.Duration)))
        {
            while (visited < scene.Waypoints.Count
                && (scene.Waypoints[visited].Region.Clamp(knot.PositionNed) - knot.PositionNed).Length < SamePlace)
            {
                visited++;
            }
        }

        return visited == scene.Waypoints.Count;
    }
}
