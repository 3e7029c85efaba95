using Rccm.Mavlink;

namespace Rccm.Flight;

/// <summary>One parameter as the autopilot last reported it.</summary>
internal struct ParameterReading
{
    /// <summary>The name under which it came. Null until it has.</summary>
    public string? Name;

    public double Value;
    public MavParamType Type;

    /// <summary>Whether any wrong value is the pilot's choice: it has had another since we first heard it, or set it.</summary>
    public bool IsPilots;

    /// <summary>Its place among the <see cref="ParameterChanges"/>, counted from 1, or 0 if it has none.</summary>
    public int Change;

    /// <summary>How often it has been asked for or set since its value last changed.</summary>
    public int Attempts;
}
