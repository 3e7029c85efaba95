namespace Rccm.Reproduction;

/// <summary>What every experiment is given. The authors' files are not part of rccm, so they come by path or not at all.</summary>
internal sealed record Setup
{
    /// <summary>Fewer values of λ in the sweeps.</summary>
    public bool Quick { get; init; }

    /// <summary>The authors' obstacle scene for the quadrotor.</summary>
    public string? ScenePath { get; init; }

    /// <summary>A quadrotor's plan to track, in place of the demo's.</summary>
    public string? PlanPath { get; init; }

    /// <summary>The authors' table of the quadrotor's tubes against λ.</summary>
    public string? PublishedTubesPath { get; init; }

    /// <summary>Takes the share of the experiment that is done, and what it is doing.</summary>
    public Action<double, string> Progress { get; init; } = (_, _) => { };

    public CancellationToken Cancel { get; init; }
}
