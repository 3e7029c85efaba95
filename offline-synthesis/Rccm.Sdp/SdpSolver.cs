using Rccm.Sdp.InteriorPoint;

namespace Rccm.Sdp;

/// <summary>
/// A primal-dual interior-point solver for semidefinite programs with many small blocks, in the direction of Helmberg, Rendl,
/// Vanderbei and Wolkowicz, Kojima and Monteiro (HKM). A given machine always gives the same result, on any number of threads.
/// </summary>
internal static class SdpSolver
{
    /// <summary>A problem is called infeasible once any solution is shown to need unknowns larger than this.</summary>
    private const double LargestSolution = 1e7;

    /// <summary>
    /// Iterations without a smaller error, or a stronger sign of infeasibility, after which the solver gives up.
    /// </summary>
    private const int Patience = 12;

    public static SdpSolution Solve(
        SdpProblem problem, SdpSettings settings, Action<SdpProgress>? progress = null, CancellationToken cancellation = default)
    {
        var iterate = new Iterate(problem, cancellation);
        SdpSolution? best = null;
        double largestRadius = 0;
        for (int iteration = 0, lastGain = 0; ; iteration++)
        {
            SdpProgress now = iterate.Measure(iteration);
            progress?.Invoke(now);
            if (iterate.InfeasibleRadius > LargestSolution)
            {
                return new SdpSolution(SdpStatus.Infeasible, iterate.Unknowns, now);
            }

            if (best is null || now.Error < best.Progress.Error)
            {
                (best, lastGain) = (new SdpSolution(SdpStatus.Stalled, [.. iterate.Unknowns], now), iteration);
            }

            if (iterate.InfeasibleRadius > largestRadius)
            {
                (largestRadius, lastGain) = (iterate.InfeasibleRadius, iteration);
            }

            bool spent = iteration >= settings.MaxIterations || iteration - lastGain >= Patience;
            if (now.Error <= settings.Tolerance || spent || !iterate.Advance())
            {
                bool solved = best.Progress.Error <= Math.Max(settings.Tolerance, settings.AcceptableTolerance);
                return solved ? best with { Status = SdpStatus.Solved } : best;
            }
        }
    }
}
