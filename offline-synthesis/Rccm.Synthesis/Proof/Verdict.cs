namespace Rccm.Synthesis.Proof;

/// <summary>The answer of the prover.</summary>
public enum Verdict
{
    /// <summary>
    /// Neither could be shown: the claim holds or fails by less than the rounding, or is beyond the prover's limits.
    /// </summary>
    Undecided,

    /// <summary>The claim holds at every point of the envelope.</summary>
    Proved,

    /// <summary>The claim fails at a point of the envelope, by more than rounding can explain.</summary>
    Refuted,
}
