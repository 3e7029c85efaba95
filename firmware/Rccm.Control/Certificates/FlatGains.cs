namespace Rccm.Control;

/// <summary>
/// The closed-form law along one axis, for the errors e = (position, velocity, acceleration). All axes are alike.
/// </summary>
internal sealed class FlatGains
{
    /// <summary>The jerk is Feedback · e.</summary>
    public Vec3 Feedback;

    /// <summary>M₁₁, M₂₂ and M₃₃ of the energy eᵀ·M·e.</summary>
    public Vec3 Diagonal;

    /// <summary>M₁₂, M₁₃ and M₂₃.</summary>
    public Vec3 OffDiagonal;
}
