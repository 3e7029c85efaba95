using Rccm.Control;

namespace Rccm.Flight;

/// <summary>
/// Decides whether a tick is certified. The controller judges the state that it is given; this adds all that lies between that
/// state and the truth, short of an error that the estimator does not know of.
/// </summary>
internal sealed class CertifiedMonitor
{
    /// <summary>
    /// The most, in m/s², by which the vehicle's acceleration is taken to differ from the model's since the last sample: all
    /// thrust lost at the top of the envelope, and a gust of 1 g besides.
    /// </summary>
    private const double UnforeseenAcceleration = 30;

    /// <summary>The most, in m/s, by which the reported velocity is taken to differ from the slope of the position.</summary>
    private const double VelocityError = 1;

    /// <summary>A time stamp may be late by this much: ArduPilot stamps a state when it sends it, up to one loop later.</summary>
    private const double StampError = 0.004;

    /// <summary>How long, in seconds, an invalid sample and a reset each cast doubt on the samples that follow.</summary>
    private const double AfterInvalid = 0.1, AfterReset = 1;

    private readonly Connection link;
    private readonly PreflightCheck preflight;
    private readonly ControlAdapter adapter;

    /// <summary>What the files alone rule out, for the whole flight.</summary>
    private readonly Doubts standing;

    public CertifiedMonitor(
        Connection link, PreflightCheck preflight, ControlAdapter adapter, Findings inTheFiles, bool coversLoop)
    {
        standing = If((inTheFiles & Findings.PlanDoesNotClose) != 0, Doubts.OutsideEnvelope) | If(!coversLoop, Doubts.ModelOnly);
        this.link = link;
        this.preflight = preflight;
        this.adapter = adapter;
    }

    /// <summary>The farthest that the vehicle can be from a point now, if the estimator was right at its last sample.</summary>
    public double ErrorBound(Vec3 referenceNed)
    {
        StateTracker state = link.State;
        double timing = state.AgeUncertainty + StampError, age = state.Age + timing;
        return (state.PositionNed - referenceNed).Length
            + (timing * state.VelocityNed.Length) + (VelocityError * age) + (UnforeseenAcceleration * age * age / 2);
    }

    /// <summary>Whether the link is slower than the tube allows for, or than the loop can bear.</summary>
    public bool LinkIsSlow => preflight.LinkIsSlow || preflight.LinkIsPastTolerance;

    /// <summary>For a tick on which the controller flew the plan.</summary>
    public Doubts Judge(double errorBound, bool commandLimited, double now)
    {
        return standing | Of(adapter.Output.Faults)
            | If(link.State.Age + link.State.AgeUncertainty > Timeouts.FreshState, Doubts.StateStale)
            | If(now - link.Samples.InvalidAt < AfterInvalid, Doubts.StateInvalid)
            | If(now - link.Samples.ResetAt < AfterReset, Doubts.EstimatorReset)
            | If(!link.Autopilot.EstimatorHealthy(now), Doubts.EstimatorUnhealthy)
            | If(LinkIsSlow, Doubts.LinkSlow)
            | If(!PortableMath.IsFinite(errorBound) || errorBound > adapter.Budget.AboutEstimate, Doubts.TubeReached)
            | If(commandLimited, Doubts.Saturated);
    }

    private static Doubts If(bool found, Doubts doubt) => found ? doubt : Doubts.None;

    /// <summary>A fault that has no doubt of its own is reported as one of the envelope, so that none is ever dropped.</summary>
    private static Doubts Of(GuaranteeFaults faults)
    {
        const GuaranteeFaults Named = GuaranteeFaults.InvalidInput | GuaranteeFaults.Unproved | GuaranteeFaults.NotConverged
            | GuaranteeFaults.OutsideTube | GuaranteeFaults.Saturated | GuaranteeFaults.WindOutsideConditions
            | GuaranteeFaults.RateLoopOutsideConditions | GuaranteeFaults.EstimateOutsideConditions | GuaranteeFaults.Settling
            | GuaranteeFaults.NoiseOutsideConditions;
        return If((faults & GuaranteeFaults.InvalidInput) != 0, Doubts.StateInvalid)
            | If((faults & GuaranteeFaults.Unproved) != 0, Doubts.Unproved)
            | If((faults & GuaranteeFaults.NotConverged) != 0, Doubts.NotConverged)
            | If((faults & GuaranteeFaults.OutsideTube) != 0, Doubts.EnergyHigh)
            | If((faults & GuaranteeFaults.Saturated) != 0, Doubts.Saturated)
            | If((faults & GuaranteeFaults.WindOutsideConditions) != 0, Doubts.WindHigh)
            | If((faults & GuaranteeFaults.RateLoopOutsideConditions) != 0, Doubts.RateLoopStrays)
            | If((faults & GuaranteeFaults.EstimateOutsideConditions) != 0, Doubts.EstimateWanders)
            | If((faults & GuaranteeFaults.Settling) != 0, Doubts.Settling)
            | If((faults & GuaranteeFaults.NoiseOutsideConditions) != 0, Doubts.Rough)
            | If((faults & ~Named) != 0, Doubts.OutsideEnvelope);
    }
}
