using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>One parameter as the autopilot last reported it.</summary>
internal struct ParameterReading
{
    /// <summary>The name under which it came. Null until it has.</summary>
    public string? Name;

    public double Value;
    public MavParamType Type;

    /// <summary>How often it has been asked for or set since its value last changed.</summary>
    public int Attempts;
}
