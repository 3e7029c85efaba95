namespace Rccm.Control;

/// <summary>A closed range of values.</summary>
internal readonly struct Extent
{
    /// <summary>Stands for "no limit", since nanoFramework does not compare infinities correctly. It fits a float.</summary>
    public const double Huge = 1e30;

    public readonly double Low;
    public readonly double High;

    public Extent(double low, double high)
    {
        Low = low;
        High = high;
    }

    public static Extent Unlimited => new(-Huge, Huge);

    public bool IsLimited => Low > -Huge || High < Huge;

    /// <summary>The largest absolute value in the range.</summary>
    public double Magnitude => PortableMath.Max(-Low, High);

    public static Extent Around(double center, double radius) => new(center - radius, center + radius);

    public bool Contains(double value) => !double.IsNaN(value) && value >= Low && value <= High;

    public bool Contains(in Extent other) => Contains(other.Low) && Contains(other.High);

    /// <summary>Grown at both ends, or shrunk if the margin is negative.</summary>
    public Extent Widened(double margin) => new(Low - margin, High + margin);

    /// <summary>The values that both ranges hold. If there are none, it contains nothing.</summary>
    public Extent Within(in Extent other) => new(PortableMath.Max(Low, other.Low), PortableMath.Min(High, other.High));

    public double Clamp(double value) => PortableMath.Clamp(value, Low, High);
}
