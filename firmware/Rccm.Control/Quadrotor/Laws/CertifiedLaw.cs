namespace Rccm.Control;

/// <summary>A law made from a certificate's metric, whose energy can be differentiated.</summary>
internal abstract class CertifiedLaw : QuadrotorLaw
{
    /// <summary>∂E/∂v = 2·B_wᵀ·W⁻¹·γ_s(1): a disturbance in this direction raises the energy fastest.</summary>
    public abstract Vec3 EnergySlopeNed(in ModelState state, in ModelState reference);
}
