namespace Rccm.Flight;

/// <summary>How a flight ended, or is ending.</summary>
internal enum FlightOutcome
{
    None,

    /// <summary>Preflight passed, and nothing more was asked.</summary>
    Checked,

    /// <summary>The plan was flown to its end, and the vehicle landed or is held by the autopilot.</summary>
    Completed,

    /// <summary>Preflight failed, or the autopilot would not arm.</summary>
    Refused,

    /// <summary>The host asked to stop.</summary>
    Stopped,

    /// <summary>The pilot, a ground station or a failsafe changed the mode or disarmed.</summary>
    TakenOver,

    /// <summary>We gave the vehicle back because of a fault.</summary>
    Aborted,
}
