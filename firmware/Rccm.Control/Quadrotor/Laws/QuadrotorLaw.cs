namespace Rccm.Control;

/// <summary>
/// What <see cref="QuadrotorController"/> asks of a law. Baselines derive from this class, and get the same reference, lead,
/// observers and limits as the certified laws.
/// </summary>
internal abstract class QuadrotorLaw
{
    /// <summary>Finds u = (τ̇, φ̇, θ̇), which will be held for <paramref name="dt"/> seconds.</summary>
    public abstract LawResult Control(in ModelState state, in NominalPoint nominal, double dt, out Vec3 input);

    /// <summary>Forgets whatever was carried from one tick to the next.</summary>
    public virtual void Reset()
    {
    }
}
