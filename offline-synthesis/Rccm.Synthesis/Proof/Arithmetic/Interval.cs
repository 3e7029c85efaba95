namespace Rccm.Synthesis.Proof.Arithmetic;

/// <summary>
/// A closed range that is known to hold a real number. Each operation rounds to nearest and then steps one number outward,
/// so the result holds the exact one. An overflow gives infinity or NaN, with which nothing is ever proved.
/// </summary>
internal readonly record struct Interval(double Low, double High)
{
    /// <summary>Whether this is exactly zero.</summary>
    public bool IsZero => Low == 0 && High == 0;

    /// <summary>A number in or beside the range. <see cref="Radius"/> is measured from it.</summary>
    public double Middle => (Low + High) / 2;

    public double Radius => (this - Middle).Magnitude;

    /// <summary>The largest absolute value.</summary>
    public double Magnitude => Math.Max(Math.Abs(Low), Math.Abs(High));

    public static implicit operator Interval(double exact) => new(exact, exact);

    public static Interval operator -(Interval a) => new(-a.High, -a.Low);

    public static Interval operator +(Interval a, Interval b)
    {
        if (a.IsZero || b.IsZero)
        {
            return a.IsZero ? b : a;
        }

        // A floating-point sum is zero only if the exact sum is.
        double low = a.Low + b.Low, high = a.High + b.High;
        return new(low == 0 ? 0 : Math.BitDecrement(low), high == 0 ? 0 : Math.BitIncrement(high));
    }

    public static Interval operator -(Interval a, Interval b) => a + -b;

    public static Interval operator *(Interval a, Interval b) =>
        a.IsZero || b.IsZero ? 0 : Hull(a.Low * b.Low, a.Low * b.High, a.High * b.Low, a.High * b.High);

    public static Interval operator /(Interval a, Interval b) => b.Low > 0 || b.High < 0
        ? a.IsZero ? 0 : Hull(a.Low / b.Low, a.Low / b.High, a.High / b.Low, a.High / b.High)
        : double.NaN;

    /// <summary>All numbers up to this size, of either sign.</summary>
    public static Interval Within(double magnitude) => new(-magnitude, magnitude);

    public static Interval Sum(IEnumerable<Interval> terms) => terms.Aggregate((Interval)0, (sum, term) => sum + term);

    private static Interval Hull(double a, double b, double c, double d) => new(
        Math.BitDecrement(Math.Min(Math.Min(a, b), Math.Min(c, d))),
        Math.BitIncrement(Math.Max(Math.Max(a, b), Math.Max(c, d))));
}
