namespace Rccm.Sdp;

internal enum SdpStatus
{
    /// <summary>The unknowns meet every inequality, and the objective is optimal to the tolerance.</summary>
    Solved,

    /// <summary>The multipliers show that no unknowns of any reasonable size meet the inequalities.</summary>
    Infeasible,

    /// <summary>The iterations stopped improving before either was shown.</summary>
    Stalled,
}

/// <summary>Where an iterate stands. The three errors are relative.</summary>
/// <param name="Iteration">Steps taken so far.</param>
/// <param name="Objective">cᵀy.</param>
/// <param name="Gap">The duality gap.</param>
/// <param name="ConstraintError">How far the slack matrices are from the blocks' values at y.</param>
/// <param name="MultiplierError">How far the multipliers are from balancing the cost.</param>
internal readonly record struct SdpProgress(
    int Iteration, double Objective, double Gap, double ConstraintError, double MultiplierError)
{
    public double Error => Math.Max(Gap, Math.Max(ConstraintError, MultiplierError));
}

/// <summary>The outcome, with the best iterate that was seen.</summary>
internal sealed record SdpSolution(SdpStatus Status, double[] Unknowns, SdpProgress Progress);

internal sealed record SdpSettings
{
    /// <summary>The solver stops when all three errors are below this.</summary>
    public double Tolerance { get; init; } = 1e-7;

    /// <summary>If rounding ends progress early, the problem still counts as solved with errors below this.</summary>
    public double AcceptableTolerance { get; init; } = 1e-4;

    public int MaxIterations { get; init; } = 120;
}
