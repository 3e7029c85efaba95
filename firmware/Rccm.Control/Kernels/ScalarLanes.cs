using System.Runtime.CompilerServices;

namespace Rccm.Control;

/// <summary>
/// The twin of <c>Lanes</c> for runtimes without vector instructions, where it goes by that name. Each operation is written out,
/// inlined and given its operands by reference: otherwise most of the time goes to copying these 64 bytes.
/// </summary>
internal readonly struct ScalarLanes
{
    public const int Count = 8;

    /// <summary>AggressiveInlining, a name that nanoFramework does not have.</summary>
    private const MethodImplOptions Inline = (MethodImplOptions)0x100;

    private readonly double a, b, c, d, e, f, g, h;

    [MethodImpl(Inline)]
    public ScalarLanes(double each) => a = b = c = d = e = f = g = h = each;

    public ScalarLanes(double[] eight) : this(eight[0], eight[1], eight[2], eight[3], eight[4], eight[5], eight[6], eight[7])
    {
    }

    [MethodImpl(Inline)]
    private ScalarLanes(double a, double b, double c, double d, double e, double f, double g, double h)
    {
        this.a = a;
        this.b = b;
        this.c = c;
        this.d = d;
        this.e = e;
        this.f = f;
        this.g = g;
        this.h = h;
    }

    public double this[int lane] => lane switch { 0 => a, 1 => b, 2 => c, 3 => d, 4 => e, 5 => f, 6 => g, _ => h };

    public static ScalarLanes[] NewArray(int length) => new ScalarLanes[length];

    /// <summary>Σ value·vector[column], over the entries of a row.</summary>
    [MethodImpl(Inline)]
    public static ScalarLanes Combine(SparseEntry[] row, ScalarLanes[] vector)
    {
        double a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0;
        for (int k = 0; k < row.Length; k++)
        {
            ref SparseEntry entry = ref row[k];
            ref ScalarLanes y = ref vector[entry.Column];
            double x = entry.Value;
            a += x * y.a;
            b += x * y.b;
            c += x * y.c;
            d += x * y.d;
            e += x * y.e;
            f += x * y.f;
            g += x * y.g;
            h += x * y.h;
        }

        return new(a, b, c, d, e, f, g, h);
    }

    [MethodImpl(Inline)]
    public static ScalarLanes operator +(in ScalarLanes x, in ScalarLanes y) =>
        new(x.a + y.a, x.b + y.b, x.c + y.c, x.d + y.d, x.e + y.e, x.f + y.f, x.g + y.g, x.h + y.h);

    [MethodImpl(Inline)]
    public static ScalarLanes operator -(in ScalarLanes x, in ScalarLanes y) =>
        new(x.a - y.a, x.b - y.b, x.c - y.c, x.d - y.d, x.e - y.e, x.f - y.f, x.g - y.g, x.h - y.h);

    [MethodImpl(Inline)]
    public static ScalarLanes operator -(in ScalarLanes x) => new(-x.a, -x.b, -x.c, -x.d, -x.e, -x.f, -x.g, -x.h);

    [MethodImpl(Inline)]
    public static ScalarLanes operator *(in ScalarLanes x, in ScalarLanes y) =>
        new(x.a * y.a, x.b * y.b, x.c * y.c, x.d * y.d, x.e * y.e, x.f * y.f, x.g * y.g, x.h * y.h);

    [MethodImpl(Inline)]
    public static ScalarLanes operator *(double x, in ScalarLanes y) =>
        new(x * y.a, x * y.b, x * y.c, x * y.d, x * y.e, x * y.f, x * y.g, x * y.h);

    [MethodImpl(Inline)]
    public ScalarLanes Plus(in ScalarLanes x, in ScalarLanes y) => new(
        a + (x.a * y.a), b + (x.b * y.b), c + (x.c * y.c), d + (x.d * y.d),
        e + (x.e * y.e), f + (x.f * y.f), g + (x.g * y.g), h + (x.h * y.h));

    [MethodImpl(Inline)]
    public ScalarLanes Plus(double x, in ScalarLanes y) => new(
        a + (x * y.a), b + (x * y.b), c + (x * y.c), d + (x * y.d),
        e + (x * y.e), f + (x * y.f), g + (x * y.g), h + (x * y.h));

    public ScalarLanes Reciprocal() => new(1 / a, 1 / b, 1 / c, 1 / d, 1 / e, 1 / f, 1 / g, 1 / h);

    public ScalarLanes Clamp(double low, double high) => new(
        PortableMath.Clamp(a, low, high), PortableMath.Clamp(b, low, high), PortableMath.Clamp(c, low, high),
        PortableMath.Clamp(d, low, high), PortableMath.Clamp(e, low, high), PortableMath.Clamp(f, low, high),
        PortableMath.Clamp(g, low, high), PortableMath.Clamp(h, low, high));

    public ScalarLanes Matches(in ScalarLanes y) => new(
        a == y.a ? 1 : 0, b == y.b ? 1 : 0, c == y.c ? 1 : 0, d == y.d ? 1 : 0,
        e == y.e ? 1 : 0, f == y.f ? 1 : 0, g == y.g ? 1 : 0, h == y.h ? 1 : 0);

    public bool IsWithin(double low, double high) =>
        Within(a, low, high) && Within(b, low, high) && Within(c, low, high) && Within(d, low, high)
        && Within(e, low, high) && Within(f, low, high) && Within(g, low, high) && Within(h, low, high);

    /// <summary>In the order in which the vector instructions add.</summary>
    [MethodImpl(Inline)]
    public double Sum() => a + e + (b + f) + (c + g + (d + h));

    private static bool Within(double value, double low, double high) => !double.IsNaN(value) && value >= low && value <= high;
}
