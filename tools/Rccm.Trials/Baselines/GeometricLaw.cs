using Rccm.Control;

namespace Rccm.Trials.Baselines;

/// <summary>
/// The geometric tracking controller of Lee, Leok and McClamroch, in the form that is flown over a body-rate interface: position
/// and velocity errors give a force, thrust is that force along the body's axis, and the axis is turned towards it. It gets
/// the same feed-forward, lead and observers as the certified law.
/// </summary>
/// <param name="bandwidth">The triple pole of each sideways axis, in rad/s.</param>
internal sealed class GeometricLaw(double bandwidth) : QuadrotorLaw
{
    /// <summary>The best of 8 to 24 rad/s over the campaigns on both autopilot models. A test repeats the search.</summary>
    public const double TunedBandwidth = 16;

    /// <summary>The law sets thrust outright. Through the rate of thrust that becomes a lag of this inverse, in 1/s.</summary>
    private const double ThrustGain = 25;

    public override LawResult Control(in ModelState state, in NominalPoint nominal, double dt, out Vec3 input)
    {
        // F = F* + k_p·e_p + k_v·e_v. With k_R = 3ω, k_v = ω and k_p = ω²/3, the loop's polynomial is (s + ω)³.
        Vec3 force = nominal.State.ThrustNed
            .Plus(bandwidth * bandwidth / 3, state.PositionNed - nominal.State.PositionNed)
            .Plus(bandwidth, state.VelocityNed - nominal.State.VelocityNed);
        Vec3 down = state.Axis.DownNed;
        Vec3 turn = state.Axis.InputFor(1, 3 * bandwidth * force / Math.Max(force.Length, 1e-6));
        input = nominal.Input + new Vec3(ThrustGain * (force.Dot(down) - state.Attitude.X), turn.Y, turn.Z);
        return LawResult.Uncertified;
    }
}
