using Rccm.Synthesis.Plants.Symbolic;
using static Rccm.Synthesis.Plants.Symbolic.Expression;

namespace Rccm.Synthesis.Plants;

/// <summary>
/// The nine-state quadrotor of Zhao et al. (arXiv 2109.04453), in north-east-down. τ is thrust per unit mass,
/// and φ and θ are the first two angles of the XYZ sequence, so yaw does not appear.
/// </summary>
internal sealed class Quadrotor : Plant
{
    private readonly Variable tau;

    public Quadrotor(IReadOnlyDictionary<string, double>? values = null)
        : base("quadrotor", values)
    {
        Parameter g = Constant("g", 9.8066);
        Variable px = State("px"), py = State("py"), pz = State("pz"), vx = State("vx"), vy = State("vy"), vz = State("vz");
        tau = State("tau");
        Variable phi = State("phi"), theta = State("theta");
        Variable tauDot = Input("tau_dot"), phiDot = Input("phi_dot"), thetaDot = Input("theta_dot");
        Variable wx = Disturbance("wx"), wy = Disturbance("wy"), wz = Disturbance("wz");

        Expression ax = -tau * Sin(theta);
        Expression ay = tau * Cos(theta) * Sin(phi);
        Expression az = g - tau * Cos(theta) * Cos(phi);
        Dynamics = [vx, vy, vz, ax + wx, ay + wy, az + wz, tauDot, phiDot, thetaDot];

        MetricVariables = [tau, phi, theta];
        FlatCoordinates = [px, py, pz, vx, vy, vz, ax, ay, az];
        FlatTubes = ["position", "velocity", "acceleration", "jerk"];
        Mirrors = [new([px, vx, theta, thetaDot, wx]), new([py, vy, phi, phiDot, wy])];
        EnvelopeKeys =
        [
            new("thrust_g", g.Value, tau) { Above = 0 },
            new("tilt_deg", Degree, phi, theta) { Above = -90, Below = 90 },
            new("thrust_rate_g_per_s", g.Value, tauDot),
            new("tilt_rate_deg_per_s", Degree, phiDot, thetaDot),
        ];
        Outputs =
        [
            new("position", px, py, pz), new("velocity", vx, vy, vz), new("state", States),
            new(tau), new(phi), new(theta), new(tauDot), new(phiDot), new(thetaDot),
        ];
    }

    /// <summary>The dynamics are affine in thrust, which needs few points. Degree 3 gives the paper's 4×7×7 grid.</summary>
    public override int GridPoints(Variable variable, int degree) =>
        variable == tau ? Math.Max(4, degree + 1) : base.GridPoints(variable, degree);
}
