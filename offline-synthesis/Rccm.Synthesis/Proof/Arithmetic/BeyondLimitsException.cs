namespace Rccm.Synthesis.Proof.Arithmetic;

/// <summary>
/// An inequality is of a size or a kind that the prover does not decide. The message is a clause that says why.
/// </summary>
internal sealed class BeyondLimitsException(string reason) : Exception(reason);
