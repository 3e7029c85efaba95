using Rccm.Control;

namespace Rccm.Records.Autopilots;

/// <summary>What an autopilot's log says besides the flight itself.</summary>
internal sealed class LogFacts(bool isArduPilot)
{
    private readonly Dictionary<string, double> parameters = [];
    private readonly HashSet<string> changed = [];

    public bool IsArduPilot => isArduPilot;

    /// <summary>Such as "PX4 1.17.0".</summary>
    public string Software { get; set; } = isArduPilot ? "ArduPilot" : "PX4";

    /// <summary>Null if the log does not say.</summary>
    public Version? Release { get; set; }

    /// <summary>True unless the log says that it is something else.</summary>
    public bool IsMultirotor { get; set; } = true;

    /// <summary>Of the estimator's positions, if it has one on Earth.</summary>
    public EarthOrigin? Origin { get; private set; }

    public long DamagedBytes { get; set; }

    /// <summary>The last value of each.</summary>
    public IReadOnlyDictionary<string, double> Parameters => parameters;

    /// <summary>The parameters that had more than one value.</summary>
    public IReadOnlySet<string> Changed => changed;

    public void SetParameter(string name, double value)
    {
        if (parameters.GetValueOrDefault(name, value) != value)
        {
            changed.Add(name);
        }

        parameters[name] = value;
    }

    /// <summary>A rate in Hz, or its usual value if the log has no sound one.</summary>
    public double Frequency(string parameter, double usual) =>
        parameters.GetValueOrDefault(parameter) is >= 1 and <= 1e4 and var hertz ? hertz : usual;

    public void SetOrigin(double latitudeDeg, double longitudeDeg)
    {
        if (Math.Abs(latitudeDeg) <= 90 && Math.Abs(longitudeDeg) <= 180 && latitudeDeg != Origin?.LatitudeDeg
            && (latitudeDeg, longitudeDeg) != (0, 0))
        {
            Origin = new EarthOrigin(latitudeDeg, longitudeDeg);
        }
    }
}
