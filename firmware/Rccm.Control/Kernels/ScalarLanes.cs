namespace Rccm.Control;

/// <summary>The twin of <c>Lanes</c> for runtimes without vector instructions, where it goes by that name.</summary>
internal readonly struct ScalarLanes
{
    public const int Count = 8;

    private readonly double a, b, c, d, e, f, g, h;

    public ScalarLanes(double each) : this(each, each, each, each, each, each, each, each)
    {
    }

    public ScalarLanes(double[] eight) : this(eight[0], eight[1], eight[2], eight[3], eight[4], eight[5], eight[6], eight[7])
    {
    }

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

    public static ScalarLanes operator +(ScalarLanes x, ScalarLanes y) =>
        new(x.a + y.a, x.b + y.b, x.c + y.c, x.d + y.d, x.e + y.e, x.f + y.f, x.g + y.g, x.h + y.h);

    public static ScalarLanes operator -(ScalarLanes x, ScalarLanes y) => x + -y;

    public static ScalarLanes operator -(ScalarLanes x) => -1 * x;

    public static ScalarLanes operator *(ScalarLanes x, ScalarLanes y) =>
        new(x.a * y.a, x.b * y.b, x.c * y.c, x.d * y.d, x.e * y.e, x.f * y.f, x.g * y.g, x.h * y.h);

    public static ScalarLanes operator *(double x, ScalarLanes y) => new ScalarLanes(x) * y;

    public ScalarLanes Plus(ScalarLanes x, ScalarLanes y) => this + (x * y);

    public ScalarLanes Plus(double x, ScalarLanes y) => this + (x * y);

    public ScalarLanes Reciprocal() => new(1 / a, 1 / b, 1 / c, 1 / d, 1 / e, 1 / f, 1 / g, 1 / h);

    public ScalarLanes Clamp(double low, double high) => new(
        PortableMath.Clamp(a, low, high), PortableMath.Clamp(b, low, high), PortableMath.Clamp(c, low, high),
        PortableMath.Clamp(d, low, high), PortableMath.Clamp(e, low, high), PortableMath.Clamp(f, low, high),
        PortableMath.Clamp(g, low, high), PortableMath.Clamp(h, low, high));

    public ScalarLanes Matches(ScalarLanes y) => new(
        a == y.a ? 1 : 0, b == y.b ? 1 : 0, c == y.c ? 1 : 0, d == y.d ? 1 : 0,
        e == y.e ? 1 : 0, f == y.f ? 1 : 0, g == y.g ? 1 : 0, h == y.h ? 1 : 0);

    public bool IsWithin(double low, double high)
    {
        for (int lane = 0; lane < Count; lane++)
        {
            double value = this[lane];
            if (!PortableMath.IsFinite(value) || value < low || value > high)
            {
                return false;
            }
        }

        return true;
    }

    public double Sum() => a + b + c + d + e + f + g + h;
}
