using Rccm.Control;
using Rccm.Reproduction.Experiments;
using Rccm.Trials;

namespace Rccm.Reproduction;

/// <summary>
/// What every experiment is given. The authors' files are not part of rccm, so they come by path or not at all.
/// </summary>
internal sealed record Setup
{
    /// <summary>Fewer values of λ in the sweeps.</summary>
    public bool Quick { get; init; }

    /// <summary>The authors' obstacle scene for the quadrotor.</summary>
    public string? ScenePath { get; init; }

    /// <summary>The quadrotor's plan for the experiments on tracking. By default it is the demo's.</summary>
    [System.Diagnostics.CodeAnalysis.AllowNull]
    public Trajectory Plan { get => field ??= DemoFlight.Scenario().Plan; init; }

    /// <summary>The authors' curves of the quadrotor's tubes against λ.</summary>
    public PublishedCurves? Published { get; init; }

    /// <summary>Takes the share of the experiment that is done, and what it is doing.</summary>
    public Action<double, string> Progress { get; init; } = (_, _) => { };

    public CancellationToken Cancel { get; init; }
}
