using Rccm.Control;

namespace Rccm.Calibration.Logs;

/// <summary>One log, and the stretches of it that can be used.</summary>
internal sealed record LoggedFlight(FlightRecord Record, IReadOnlyList<Stretch> Stretches)
{
    /// <summary>The bit of GUID_OPTIONS without which ArduPilot takes a thrust command for a rate of climb.</summary>
    private const int ThrustIsThrust = 8;

    /// <summary>The steady wind, once the fit of drag has found it.</summary>
    public Vec3 WindNed { get; init; }

    public double Seconds => Stretches.Sum(stretch => stretch.Seconds);

    /// <summary>In seconds, between the commands that an autopilot's own log kept. A telemetry log has them all.</summary>
    public double CommandGap { get; } = Record.IsOnboard ? Record.Commands.TypicalGap() : 0;

    /// <summary>Whether the logged throttle is what the motors were given. It is assumed where the log does not say.</summary>
    public bool ThrustIsDirect => !Record.Facts.IsArduPilot || Record.IsOnboard
        || (Record.Facts.Parameters.GetValueOrDefault("ATC_ANGLE_BOOST") == 0
            && ((int)Record.Facts.Parameters.GetValueOrDefault("GUID_OPTIONS", ThrustIsThrust) & ThrustIsThrust) != 0);

    /// <summary>
    /// Whether the commands went into ArduPilot's attitude target, as they do from a link. Its own log has them as they left it.
    /// </summary>
    public bool HasAttitudeTarget => Record.Facts.IsArduPilot && !Record.IsOnboard;

    public double MeanThrottle => Stretches.SelectMany(stretch => stretch.Commands).Average(command => command.Throttle);

    public static LoggedFlight Of(FlightRecord record, FlightShare? share) => new(record, Stretch.Cut(record, share));
}
