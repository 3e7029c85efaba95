namespace Rccm.Control;

/// <summary>
/// The closed-form law. In ξ = (p, v, a), with a = g·e₃ − τ·b, the quadrotor is three triple integrators. A constant metric
/// serves, its geodesics are straight in ξ, and the integral law becomes a linear feedback on jerk: cheap enough for an
/// interpreter.
/// </summary>
internal sealed class FlatLaw : QuadrotorLaw
{
    /// <summary>Jerk is turned into angle rates by dividing by the thrust, which is taken as at least this, in m/s².</summary>
    private const double LeastThrust = 0.1;

    private readonly FlatGains gains;
    private readonly OperatingBox envelope;

    public FlatLaw(FlatGains gains, OperatingBox envelope)
    {
        this.gains = gains;
        this.envelope = envelope;
    }

    public override LawResult Control(in ModelState state, in NominalPoint nominal, double dt, out Vec3 input)
    {
        // Ḟ = Ḟ* − K·(ξ − ξ*), since F = g·e₃ − a.
        var error = new Error(state, nominal.State);
        Vec3 thrustRate =
            nominal.State.Axis.ThrustRateFor(nominal.State.Attitude.X, nominal.Input) - error.Weighted(gains.Feedback);
        input = state.Axis.InputFor(PortableMath.Max(state.Attitude.X, LeastThrust), thrustRate);
        return Judge(state, error).With(envelope.ContainsInput(input) ? 0 : GuaranteeFaults.InputOutsideEnvelope);
    }

    /// <summary>
    /// The metric holds everywhere, so only the state itself has to be in the envelope, which is the vehicle's limit.
    /// </summary>
    private LawResult Judge(in ModelState state, in Error e)
    {
        Vec3 diagonal = gains.Diagonal, off = gains.OffDiagonal;
        double energy = (diagonal.X * e.P.LengthSquared) + (diagonal.Y * e.V.LengthSquared) + (diagonal.Z * e.A.LengthSquared)
            + (2 * ((off.X * e.P.Dot(e.V)) + (off.Y * e.P.Dot(e.A)) + (off.Z * e.V.Dot(e.A))));
        return new LawResult(energy, envelope.ContainsAttitude(state.Attitude) ? 0 : GuaranteeFaults.PathOutsideEnvelope, 1);
    }

    /// <summary>ξ − ξ*.</summary>
    private readonly struct Error
    {
        public readonly Vec3 P, V, A;

        public Error(in ModelState state, in ModelState reference)
        {
            P = state.PositionNed - reference.PositionNed;
            V = state.VelocityNed - reference.VelocityNed;
            A = reference.ThrustNed - state.ThrustNed;
        }

        public Vec3 Weighted(in Vec3 k) => new(
            (k.X * P.X) + (k.Y * V.X) + (k.Z * A.X),
            (k.X * P.Y) + (k.Y * V.Y) + (k.Z * A.Y),
            (k.X * P.Z) + (k.Y * V.Z) + (k.Z * A.Z));
    }
}
