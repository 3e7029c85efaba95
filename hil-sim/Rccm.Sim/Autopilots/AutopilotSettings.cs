using Rccm.Formats.Vehicles;
using Rccm.Mavlink;
using Rccm.Sim.Sensors;

namespace Rccm.Sim.Autopilots;

internal enum AutopilotKind
{
    /// <summary>The paper's: a fast proportional rate loop, no motor lag, and the true state at 250 Hz. Speaks as PX4.</summary>
    Ideal,
    Px4,
    Ardupilot,
}

/// <summary>Which autopilot is modelled, and in which of its variants.</summary>
internal sealed record AutopilotSettings(AutopilotKind Kind)
{
    /// <summary>Values that differ from the stock ones at boot.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = new Dictionary<string, double>();

    /// <summary>Seconds until there is a position and the vehicle can be armed. A real ArduCopter takes about 40.</summary>
    public double BootSeconds { get; init; } = 0.5;

    /// <summary>Seconds after that for which its arming checks still fail.</summary>
    public double ChecksSeconds { get; init; }

    /// <summary>Takes its position from motion capture, and has no satellites and no place on Earth.</summary>
    public bool MotionCapture { get; init; }

    /// <summary>Runs rccm's watchdog script, which only ArduCopter can.</summary>
    public bool Watchdog { get; init; } = true;

    /// <summary>As AUTOPILOT_VERSION gives it. By default PX4 1.17 or ArduCopter 4.7, whose habits the models keep.</summary>
    public uint Version { get; init; } = Kind == AutopilotKind.Ardupilot ? 0x0407_0000u : 0x0111_0000u;

    public MavType Frame { get; init; } = MavType.Quadrotor;

    public EstimatorError EstimatorError { get; init; }

    /// <summary>In metres: the standard deviation that the estimator reports for its position when all is well.</summary>
    public double Accuracy { get; init; } = 0.05;

    /// <summary>Sends ODOMETRY's velocity in the body frame, as older versions of PX4 do.</summary>
    public bool BodyFrameVelocity { get; init; }

    /// <summary>Sends −q for q, which is the same attitude.</summary>
    public bool NegatedQuaternion { get; init; }

    /// <summary>Names the acceleration limits ATC_ACC_*, as later versions of ArduCopter do.</summary>
    public bool ShortParameterNames { get; init; }

    public byte SystemId { get; init; } = 1;

    /// <summary>With the parameters that the first-flight guides ask for, except where a value is already given.</summary>
    public AutopilotSettings Prepared()
    {
        string limit = ShortParameterNames ? "ATC_ACC" : "ATC_ACCEL";
        (string Name, double Value)[] guide = Kind == AutopilotKind.Ardupilot
            ? [("GUID_OPTIONS", 8), ("GUID_TIMEOUT", 0.3), ("ATC_ANGLE_BOOST", 0), ($"{limit}_R_MAX", 0), ($"{limit}_P_MAX", 0)]
            : [("COM_OF_LOSS_T", 0.3), ("COM_OBL_RC_ACT", 5)];
        IEnumerable<(string Name, double)> given = Parameters.Select(pair => (pair.Key, pair.Value));
        return this with { Parameters = given.UnionBy(guide, parameter => parameter.Name).ToDictionary() };
    }

    /// <summary>The vehicle as this autopilot flies it. Only the ideal one differs from the file.</summary>
    public Vehicle AsFlown(Vehicle vehicle) =>
        Kind == AutopilotKind.Ideal
            ? vehicle with { RateLoop = RateLoop.Paper, Rotors = vehicle.Rotors with { Lag = 0 } }
            : vehicle;
}
