using System.Numerics;

namespace Rccm.Synthesis.Tests.Proof;

/// <summary>Arithmetic without rounding: every double is a whole multiple of 2⁻¹⁰⁷⁴.</summary>
internal static class Exact
{
    public static BigInteger One { get; } = Of(1);

    /// <summary>The number times 2¹⁰⁷⁴.</summary>
    public static BigInteger Of(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(Math.Abs(value)), fraction = bits & ((1L << 52) - 1);
        int exponent = (int)(bits >> 52);
        return Math.Sign(value) * (exponent == 0 ? fraction : new BigInteger(fraction | (1L << 52)) << (exponent - 1));
    }
}
