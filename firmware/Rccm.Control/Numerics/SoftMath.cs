using System;

namespace Rccm.Control;

/// <summary>
/// Elementary functions from the four operations alone, good to a few units in the last place. Each reduces its argument
/// and then sums a Taylor series, written out because an interpreter pays more for a loop than for its body.
/// </summary>
internal static class SoftMath
{
    /// <summary>From here on every double is a whole number.</summary>
    private const double TwoToThe52 = 4503599627370496;

    // π/2 in two parts. The first has trailing zero bits, so that its product with a whole number is exact.
    private const double HalfPiHigh = 1.5707963267341256;
    private const double HalfPiLow = 6.077100506506192e-11;

    /// <summary>Beyond this the two-part π/2 no longer reduces an angle exactly, and the angle is first wrapped.</summary>
    private const double LargestExactAngle = 1e6;

    private const double Sqrt3 = 1.7320508075688772;
    private const double Tan15Deg = 2 - Sqrt3;
    private const int MantissaBits = 52;
    private const long ExponentBias = 1023;

    public static double Floor(double x)
    {
        if (double.IsNaN(x) || x >= TwoToThe52 || x <= -TwoToThe52)
        {
            return x;
        }

        double whole = (long)x;
        return whole > x ? whole - 1 : whole;
    }

    public static double Sqrt(double x)
    {
        if (double.IsNaN(x) || x < 0)
        {
            return double.NaN;
        }

        if (x == 0 || double.IsInfinity(x))
        {
            return x;
        }

        if (x < 1e-300)
        {
            return Sqrt(x * TwoToThe52 * TwoToThe52) / TwoToThe52;
        }

        // Halving the exponent is within 7% of the root, and each Newton step squares the error.
        long bits = (BitConverter.DoubleToInt64Bits(x) >> 1) + (ExponentBias << (MantissaBits - 1));
        double root = BitConverter.Int64BitsToDouble(bits);
        root = 0.5 * (root + (x / root));
        root = 0.5 * (root + (x / root));
        root = 0.5 * (root + (x / root));
        return 0.5 * (root + (x / root));
    }

    public static double Sin(double x) => ShiftedSine(x, 0);

    public static double Cos(double x) => ShiftedSine(x, 1);

    public static double Atan2(double y, double x)
    {
        if (double.IsNaN(x) || double.IsNaN(y) || (double.IsInfinity(x) && double.IsInfinity(y)))
        {
            return double.NaN;
        }

        double run = x < 0 ? -x : x;
        double rise = y < 0 ? -y : y;
        double angle = rise == 0 ? 0 : rise <= run ? UnitAtan(rise / run) : PortableMath.HalfPi - UnitAtan(run / rise);
        angle = x < 0 ? PortableMath.Pi - angle : angle;
        return y < 0 ? -angle : angle;
    }

    /// <summary>sin(x + quarterTurns·π/2).</summary>
    private static double ShiftedSine(double x, int quarterTurns)
    {
        if (double.IsNaN(x) || double.IsInfinity(x))
        {
            return double.NaN;
        }

        while (x > LargestExactAngle || x < -LargestExactAngle)
        {
            x -= PortableMath.TwoPi * Floor(x / PortableMath.TwoPi);
        }

        int k = (int)((x / PortableMath.HalfPi) + (x < 0 ? -0.5 : 0.5));
        double r = x - (k * HalfPiHigh) - (k * HalfPiLow);
        double z = r * r;
        int quadrant = (k + quarterTurns) & 3;
        double value = (quadrant & 1) == 0
            ? r * (1 - z / 6 * (1 - z / 20 * (1 - z / 42 * (1 - z / 72 * (1 - z / 110 * (1 - z / 156 * (1 - z / 210)))))))
            : 1 - z / 2 * (1 - z / 12 * (1 - z / 30 * (1 - z / 56 * (1 - z / 90 * (1 - z / 132 * (1 - z / 182))))));
        return quadrant < 2 ? value : -value;
    }

    /// <summary>The arctangent on [0, 1].</summary>
    private static double UnitAtan(double t)
    {
        // atan t = π/6 + atan((√3·t − 1) / (√3 + t)) brings the argument within tan 15°.
        bool shifted = t > Tan15Deg;
        double r = shifted ? ((Sqrt3 * t) - 1) / (Sqrt3 + t) : t;
        double z = r * r;
        double tail = 1.0 / 13 - z * (1.0 / 15 - z * (1.0 / 17 - z * (1.0 / 19 - z * (1.0 / 21 - z * (1.0 / 23)))));
        double angle = r * (1 - z * (1.0 / 3 - z * (1.0 / 5 - z * (1.0 / 7 - z * (1.0 / 9 - z * (1.0 / 11 - z * tail))))));
        return shifted ? angle + (PortableMath.Pi / 6) : angle;
    }
}
