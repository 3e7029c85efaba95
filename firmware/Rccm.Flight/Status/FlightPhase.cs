namespace Rccm.Flight;

/// <summary>
/// The supervisor's states, in the order of a mission. Each is one bit, so that a transition can start from several.
/// </summary>
[System.Flags]
internal enum FlightPhase
{
    /// <summary>Listening to the autopilot, and checking it.</summary>
    Wait = 1,

    /// <summary>Preflight has passed. Waiting for the pilot's mode switch, or for leave to arm.</summary>
    Ready = 2,

    /// <summary>Asking for the external-control mode, then for arming.</summary>
    Arm = 4,

    /// <summary>Raising thrust slowly until the vehicle leaves the ground.</summary>
    Spool = 8,

    /// <summary>Climbing straight up to the height at which the plan starts.</summary>
    TakeOff = 16,

    /// <summary>Moving smoothly to the start of the plan.</summary>
    Enter = 32,

    /// <summary>Following the plan.</summary>
    Track = 64,

    /// <summary>Hovering at the end of the plan.</summary>
    Hold = 128,

    /// <summary>Asking the autopilot to land, then watching until it disarms.</summary>
    Land = 256,

    /// <summary>Levelling the vehicle, and asking the autopilot to take it.</summary>
    HandOver = 512,

    /// <summary>No command is ever sent again.</summary>
    Done = 1024,
}
