using Rccm.Formats.Plans;

namespace Rccm.Planning.Imports;

/// <summary>A plan, with what it is to be judged by.</summary>
/// <param name="Plan">As it was read, fitted or planned.</param>
/// <param name="Problem">With the obstacles of the file, and of the scene that was given beside it.</param>
/// <param name="WasPlanned">Whether it was made from waypoints, and so has passed the check.</param>
/// <param name="Frame">That of the table that it was read from, and of any file that it is written to.</param>
/// <param name="Fit">For a path that was given as samples.</param>
internal sealed record LoadedPlan(
    Trajectory Plan, PlanningProblem Problem, bool WasPlanned, WorldFrame Frame, FitQuality? Fit = null)
{
    /// <summary>The frames that were used, for a verdict.</summary>
    public string Axes => Problem.Scene is { Origin: null, Source.Length: > 0 } scene && scene.Frame != Frame
        ? $"{Frame.Describe()} for the plan, and {scene.Frame.Describe()} for the scene"
        : Frame.Describe();
}

/// <summary>How well a plan follows its samples, in metres.</summary>
/// <param name="Error">Its largest distance from a sample, at that sample's time.</param>
/// <param name="Stray">Its largest distance, between two samples, from the straight line that joins them.</param>
internal readonly record struct FitQuality(double Error, double Stray);
