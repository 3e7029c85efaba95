using Rccm.Sim.Geometry;

namespace Rccm.Sim.Sensors;

/// <summary>
/// The satellites or the motion capture that hold an estimate in place, and what becomes of it when they fail or lie. As on the
/// real autopilots, the estimate moves smoothly, and the estimator goes on vouching for it.
/// </summary>
/// <param name="aidedAccuracy">In metres: the filter's own 1σ when all is well.</param>
internal sealed class Aiding(double aidedAccuracy)
{
    /// <summary>The error of dead reckoning, in m/s²: 1.3 m after 5 s, as on PX4's SITL.</summary>
    private const double UnaidedAcceleration = 0.1;

    /// <summary>The time constant with which the estimate follows its source.</summary>
    private const double FollowSeconds = 3;

    /// <summary>In metres: the innovation at which the filter rejects a position.</summary>
    private const double Gate = 3;

    private static readonly Vector3D DriftDirection = new(0.6, -0.8, 0);

    public bool Lost { get; set; }

    /// <summary>By how much the source is wrong.</summary>
    public Vector3D GlitchNed { get; set; }

    public double SecondsLost { get; private set; }

    /// <summary>By how much the estimate is wrong for these reasons.</summary>
    public Vector3D ErrorNed { get; private set; }

    /// <summary>What the filter believes of itself. It knows of dead reckoning, and not of a glitch.</summary>
    public double Accuracy => aidedAccuracy + (UnaidedAcceleration * SecondsLost * SecondsLost / 2);

    /// <summary>The innovation, as a share of the one that is rejected.</summary>
    public double InnovationRatio => Lost ? 0 : (GlitchNed - ErrorNed).Length / Gate;

    public void Advance(double dt)
    {
        SecondsLost = Lost ? SecondsLost + dt : 0;
        ErrorNed += Lost ? dt * UnaidedAcceleration * SecondsLost * DriftDirection : dt / FollowSeconds * (GlitchNed - ErrorNed);
    }
}
