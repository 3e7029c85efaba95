namespace Rccm.Control;

/// <summary>
/// Holds the running mean square of one of the loop's residuals against what the vehicle's measured noise gives it, so that a
/// vehicle which is rougher than its file is found out before one of its peaks passes the tube's margin.
/// </summary>
internal sealed class NoiseMonitor
{
    /// <summary>In seconds. Over this long, the root mean square of steady noise keeps within a third of its own.</summary>
    private const double Memory = 4;

    /// <summary>The least ratio that is accepted of the peak that the tube allows for to the running root mean square.</summary>
    private const double LeastCrest = 3;

    private readonly double limit;
    private double meanSquare;

    public NoiseMonitor(TubeBudget budget, LoopOutput output) => limit = budget.NoiseMargin > 0
        ? budget.BoundedPeak(output) + (budget.NoiseMargin / LeastCrest * budget.NoiseOf(output))
        : Extent.Huge;

    public void Reset() => meanSquare = 0;

    /// <summary>False while the residual is rougher than allowed for.</summary>
    public bool Update(in Vec3 residual, double dt)
    {
        meanSquare += (residual.LengthSquared - meanSquare) * dt / (dt + Memory);
        return meanSquare <= limit * limit;
    }
}
