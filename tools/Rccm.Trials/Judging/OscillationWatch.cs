using Rccm.Flight;
using Rccm.Sim.Geometry;
using Rccm.Sim.Physics;

namespace Rccm.Trials.Judging;

/// <summary>
/// Measures the commanded roll and pitch rate, and tells an oscillation from honest work. A lively plan and a wind that shakes
/// the vehicle both call for large rates, so only what they cannot explain counts.
/// </summary>
internal sealed class OscillationWatch(Scenario scenario)
{
    /// <summary>The seconds over which each mean square fades.</summary>
    private const double Memory = 2;

    /// <summary>In rad/s: half as much again as the RMS that a loop may have from noise, since a short mean scatters.</summary>
    private const double Unexplained = 0.75;

    /// <summary>The rate that a plan may take, over its jerk divided by gravity. It is more where the thrust is low.</summary>
    private const double PlanFactor = 1.5;

    /// <summary>The jerk with which a well damped loop may answer the changing part of a push, in m/s³ per m/s².</summary>
    private const double WindFactor = 15;

    /// <summary>The time constant, in seconds, of the part of the push that counts as steady.</summary>
    private const double SteadySeconds = 0.5;

    /// <summary>A guide makes new plans in flight, none of which has more jerk than this.</summary>
    private readonly double? guidedJerk = scenario.Goals is null ? null : scenario.Plan.Terms.Cap?.Jerk;

    private double rateSquare, jerkSquare, gustSquare, sumOfSquares, lastTime;
    private Vector3D steadyNed;
    private long ticks;

    /// <summary>In rad/s, over all the ticks so far.</summary>
    public double RmsRate => Math.Sqrt(sumOfSquares / Math.Max(1, ticks));

    public bool Oscillated { get; private set; }

    /// <summary>Takes a tick of tracking and the wind's true push. Returns true when an oscillation first shows.</summary>
    public bool Observe(in FlightStatus status, Vector3D windNed)
    {
        (lastTime, steadyNed) = ticks++ == 0 ? (status.Time, windNed) : (lastTime, steadyNed);
        double dt = status.Time - lastTime, fade = dt / (dt + Memory);
        double square = (status.RatesFrd.X * status.RatesFrd.X) + (status.RatesFrd.Y * status.RatesFrd.Y);
        double jerk = guidedJerk ?? scenario.Plan.Sample(status.PlanTime).JerkNed.Length;
        steadyNed += dt / (dt + SteadySeconds) * (windNed - steadyNed);
        Vector3D gust = windNed - steadyNed;

        (sumOfSquares, lastTime) = (sumOfSquares + square, status.Time);
        rateSquare += fade * (square - rateSquare);
        jerkSquare += fade * ((jerk * jerk) - jerkSquare);
        gustSquare += fade * (gust.Dot(gust) - gustSquare);
        double explained = ((PlanFactor * Math.Sqrt(jerkSquare)) + (WindFactor * Math.Sqrt(gustSquare))) / RigidBody.Gravity;
        bool begins = !Oscillated && rateSquare > (Unexplained * Unexplained) + (explained * explained);
        Oscillated |= begins;
        return begins;
    }
}
