namespace Rccm.Flight;

/// <summary>What one autopilot parameter must be, and why.</summary>
internal sealed class ParameterRule
{
    /// <summary>Parameters travel in single precision, in which 0.3 is a little more than 0.3.</summary>
    private const double Rounding = 1e-6;

    private const double Unbounded = 1e30;

    private readonly double low;
    private readonly double high;
    private readonly double wanted;
    private readonly int bits;

    private ParameterRule(string name, double low, double high, double wanted, int bits, string why)
    {
        Name = name;
        OtherName = name;
        Why = why;
        this.low = low;
        this.high = high;
        this.wanted = wanted;
        this.bits = bits;
    }

    public string Name { get; }

    /// <summary>What other versions of the autopilot call it.</summary>
    public string OtherName { get; private set; }

    public string Why { get; }

    /// <summary>False if it is only read, and need not exist.</summary>
    public bool Required { get; private set; } = true;

    /// <summary>False if changing it would change the vehicle's tuning.</summary>
    public bool Settable { get; private set; } = true;

    /// <summary>Whether it says only what happens when our commands stop, and not what they mean.</summary>
    public bool IsFailsafe { get; private set; }

    public static ParameterRule Exactly(string name, double value, string why) => new(name, value, value, value, 0, why);

    public static ParameterRule Within(string name, double low, double high, double wanted, string why) =>
        new(name, low, high, wanted, 0, why);

    public static ParameterRule HasBits(string name, int bits, string why) => new(name, -Unbounded, Unbounded, 0, bits, why);

    public static ParameterRule Present(string name) => new(name, -Unbounded, Unbounded, 0, 0, "");

    public static ParameterRule Any(string name) => new(name, -Unbounded, Unbounded, 0, 0, "") { Required = false };

    public ParameterRule OrNamed(string name)
    {
        OtherName = name;
        return this;
    }

    public ParameterRule LeftToPilot()
    {
        Settable = false;
        return this;
    }

    public ParameterRule OfFailsafe()
    {
        IsFailsafe = true;
        return this;
    }

    public bool Accepts(double value) => value >= low - Rounding && value <= high + Rounding && ((long)value & bits) == bits;

    /// <summary>The value to set. The other bits of a bit mask are kept.</summary>
    public double Correction(double value) => bits == 0 ? wanted : (int)value | bits;
}
