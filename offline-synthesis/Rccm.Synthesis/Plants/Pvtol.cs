using Rccm.Synthesis.Plants.Symbolic;
using static Rccm.Synthesis.Plants.Symbolic.Expression;

namespace Rccm.Synthesis.Plants;

/// <summary>
/// The planar VTOL of Zhao et al. (arXiv 2109.04453). Position is inertial with z up, velocity is in the body frame, the inputs
/// are the two rotors' forces, and the disturbance is a crosswind's acceleration along the inertial x axis.
/// </summary>
internal sealed class Pvtol : Plant
{
    public Pvtol(IReadOnlyDictionary<string, double>? values = null)
        : base("pvtol", values)
    {
        Parameter g = Constant("g", 9.81), m = Constant("m", 0.486), j = Constant("J", 0.00383), l = Constant("l", 0.25);
        Variable px = State("px"), pz = State("pz"), phi = State("phi");
        Variable vx = State("vx"), vz = State("vz"), phiDot = State("phi_dot");
        Variable u1 = Input("u1"), u2 = Input("u2");
        Variable w = Disturbance("w");

        Dynamics =
        [
            vx * Cos(phi) - vz * Sin(phi),
            vx * Sin(phi) + vz * Cos(phi),
            phiDot,
            vz * phiDot - g * Sin(phi) + w * Cos(phi),
            -vx * phiDot - g * Cos(phi) + (u1 + u2) / m - w * Sin(phi),
            (u1 - u2) * l / j,
        ];

        MetricVariables = [phi, vx];
        Mirrors = [new([px, phi, vx, phiDot, w], Swapped: (u1, u2))];
        EnvelopeKeys =
        [
            new("tilt_deg", Degree, phi),
            new("vx_m_per_s", 1, vx),
            new("vz_m_per_s", 1, vz),
            new("tilt_rate_deg_per_s", Degree, phiDot),
            new("disturbance_m_per_s2", 1, w),
        ];
        Outputs =
        [
            new("position", px, pz), new("velocity", vx, vz), new(vx), new(vz), new(phi), new(phiDot),
            new("state", States), new("input", Inputs),
        ];
    }
}
