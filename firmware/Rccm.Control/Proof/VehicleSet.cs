#if !NANOFRAMEWORK && !CORTEX_M
using System;
using System.Collections.Generic;
using System.Linq;

namespace Rccm.Control;

/// <summary>One axis of one true vehicle, with the timing that its controller is told of. Times are in seconds.</summary>
/// <param name="IsLevel">Across the thrust axis, where the rate loop acts. Otherwise along it, where the motors do.</param>
/// <param name="Ticks">The controller's dead time, in whole ticks.</param>
/// <param name="Lag">The true lag of the rate loop or the motors.</param>
/// <param name="Lateness">By how much the true dead time of the rate loop passes the controller's.</param>
/// <param name="Gain">True thrust over commanded thrust, for a small change.</param>
/// <param name="Drag">The slope of drag, in 1/s.</param>
/// <param name="InnerLag">Above zero, the rate loop is of second order: 1/(Lag·InnerLag·s² + Lag·s + 1).</param>
internal readonly record struct TrueAxis(
    bool IsLevel, int Ticks, double Lag, double Lateness, double Gain, double Drag, double InnerLag = 0);

/// <summary>The range of each uncertain parameter of one axis. Dead times come with every bend between their ends.</summary>
internal sealed record AxisRange(bool IsLevel, int Ticks, Extent Lag, double[] Latenesses, Extent Gain, Extent Drag)
{
    public IEnumerable<TrueAxis> Corners =>
        Nodes([Lag.Low, Lag.High], [Latenesses[0], Latenesses[^1]], [Gain.Low, Gain.High], [Drag.Low, Drag.High]).Distinct();

    public IEnumerable<TrueAxis> Nodes(double[] lags, double[] latenesses, double[] gains, double[] drags) =>
        from lag in lags
        from lateness in latenesses
        from gain in gains
        from drag in drags
        select new TrueAxis(IsLevel, Ticks, lag, lateness, gain, drag);
}

/// <summary>
/// Every vehicle that a file allows in one wind, as far as the feedback can tell them apart. It compares by value, so that a
/// proof can be kept for it.
/// </summary>
internal sealed record VehicleSet
{
    private const double ThrustStep = 0.01, DragStep = 0.05;

    private readonly double lagShare, rateDelay, latency, motorShare, thrustError, slopeError, leastDrag, mostDrag;

    public VehicleSet(ControllerSettings settings, double gravity)
    {
        var allowed = new Allowances(settings, gravity);
        (Period, RateLag, MotorLag, rateDelay) = (settings.Period, settings.Lead, settings.ThrustLag, settings.RateDelay);
        (lagShare, latency) = (settings.Tolerances.Lag, Math.Max(settings.Tolerances.Latency, Period / 2));
        (motorShare, leastDrag) = (allowed.MotorLagShare, allowed.DragSlope.Low);

        // These depend on the wind. They are rounded up, so that winds which differ little can share a proof.
        static double Share(double error) => Math.Ceiling((error / ThrustStep) - 1e-9) * ThrustStep;
        (thrustError, slopeError) = (Share(allowed.ThrustError), Share(allowed.SlopeError));
        mostDrag = Math.Max(Math.Ceiling(allowed.DragSlope.High / DragStep) * DragStep, leastDrag);
    }

    /// <summary>As the controller is told them, in seconds.</summary>
    public double Period { get; }

    /// <inheritdoc cref="Period"/>
    public double RateLag { get; }

    /// <inheritdoc cref="Period"/>
    public double MotorLag { get; }

    /// <summary>In whole ticks, over the quickest link that there can be, and over the slowest that is allowed.</summary>
    public int ShortestDeadTime => TicksAt(Period / 2);

    /// <inheritdoc cref="ShortestDeadTime"/>
    public int LongestDeadTime => TicksAt(latency);

    public IEnumerable<int> ShorterDeadTimes => Enumerable.Range(ShortestDeadTime, LongestDeadTime - ShortestDeadTime);

    /// <summary>
    /// No vehicle of the set is given a command that is more ticks old than this, at any latency that is tried.
    /// </summary>
    public int OldestCommand => TicksAt(Math.Max(latency, LoopProof.LongestLatency) + (lagShare * rateDelay)) + 1;

    public int TicksAt(double linkLatency) => Math.Max(1, (int)Math.Ceiling(((rateDelay + linkLatency) / Period) - 0.5));

    /// <summary>A tilt turns the whole thrust, so the slope of thrust matters along the axis alone.</summary>
    public AxisRange Range(bool level, int ticks)
    {
        (double lag, double share, double gainError) =
            level ? (RateLag, lagShare, thrustError) : (MotorLag, motorShare, slopeError);

        // A lag of less than half a tick cannot be told from one of half a tick.
        double quickest = Math.Max((1 - share) * lag, Period / 2), slowest = Math.Max((1 + share) * lag, quickest);
        return new(
            level, ticks, new(quickest, slowest), level ? Latenesses(ticks) : [0], Extent.Around(1, gainError),
            new(leastDrag, mostDrag));
    }

    /// <summary>
    /// A real rate loop closes around its motors, so much of what a step test reads as dead time is the slow start of a response
    /// of second order, which overshoots. These are the corners of the tolerances for a loop of that shape, with the same time
    /// to 63% of a step.
    /// </summary>
    public IEnumerable<TrueAxis> Overshooting(int ticks) =>
        rateDelay > 0 ? Range(level: true, ticks).Corners.Select(Overshooting) : [];

    public IEnumerable<TrueAxis> Corners(int ticks) =>
        Range(level: true, ticks).Corners.Concat(Overshooting(ticks)).Concat(Range(level: false, ticks).Corners);

    /// <summary>
    /// The few corners that come nearest to the worst of all. Drag damps, and lag does the opposite. A weak vehicle strays
    /// farthest, and a strong one rings most.
    /// </summary>
    public IEnumerable<TrueAxis> Hardest(int ticks)
    {
        (AxisRange level, AxisRange axial) = (Range(level: true, ticks), Range(level: false, ticks));
        var slow = new TrueAxis(true, ticks, level.Lag.High, level.Latenesses[^1], level.Gain.High, leastDrag);
        return
        [
            slow with { Gain = level.Gain.Low },
            rateDelay > 0 ? Overshooting(slow) : slow,
            slow with { Lag = level.Lag.Low, Lateness = rateDelay > RateLag ? level.Latenesses[0] : slow.Lateness },
            new(false, ticks, axial.Lag.Low, 0, axial.Gain.High, leastDrag),
            new(false, ticks, axial.Lag.High, 0, axial.Gain.Low, leastDrag),
        ];
    }

    private TrueAxis Overshooting(TrueAxis corner)
    {
        double delay = Math.Max(rateDelay + corner.Lateness, 0);
        return corner with { Lag = corner.Lag + (delay / 2), InnerLag = delay, Lateness = (delay / 4) - rateDelay };
    }

    /// <summary>
    /// A command is held for a tick, so the vehicle depends on its dead time along a straight line between each half tick and the
    /// next. The grid has every such bend.
    /// </summary>
    private double[] Latenesses(int ticks)
    {
        double late = lagShare * rateDelay, early = Math.Max(-Math.Min(late, rateDelay), (0.5 - ticks) * Period);
        IEnumerable<double> bends = Enumerable.Range(-ticks, ticks + (int)(late / Period) + 2).Select(i => (i + 0.5) * Period);
        return [.. bends.Where(bend => bend > early && bend < late).Prepend(early).Append(late).Distinct()];
    }
}
#endif
