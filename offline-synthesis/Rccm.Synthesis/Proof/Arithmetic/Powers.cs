namespace Rccm.Synthesis.Proof.Arithmetic;

/// <summary>The exponents of one monomial, a byte for each axis of the box. The default is the monomial 1.</summary>
internal readonly record struct Powers(UInt128 Packed)
{
    public const int MostAxes = 16;

    /// <summary>
    /// The top bit of every byte. While these are clear, adding exponents cannot carry from one axis into the next.
    /// </summary>
    private static readonly UInt128 TopBits = new(0x8080808080808080, 0x8080808080808080);

    public int this[int axis] => (byte)(Packed >> (8 * axis));

    public static Powers operator +(Powers a, Powers b) => ((a.Packed + b.Packed) & TopBits) == 0
        ? new Powers(a.Packed + b.Packed)
        : throw new BeyondLimitsException("its degree is too high");

    public static Powers Of(int axis) => axis < MostAxes
        ? new Powers(UInt128.One << (8 * axis))
        : throw new BeyondLimitsException($"the envelope has more than {MostAxes} variables");
}
