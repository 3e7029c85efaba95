namespace Rccm.Flight;

/// <summary>What is true on a tick, as far as the supervisor cares.</summary>
[System.Flags]
internal enum Conditions
{
    None = 0,

    /// <summary>Preflight finds nothing wrong.</summary>
    Cleared = 1 << 0,

    /// <summary>Preflight has found something that waiting will not cure.</summary>
    Refused = 1 << 1,

    CheckOnly = 1 << 2,

    /// <summary>The operator's leave to arm holds.</summary>
    Start = 1 << 3,

    /// <summary>The host has told us to stop.</summary>
    Stop = 1 << 4,

    Armed = 1 << 5,

    /// <summary>Armed, and in the mode that obeys our setpoints.</summary>
    Engaged = 1 << 6,

    /// <summary>The autopilot is in its land mode.</summary>
    Landing = 1 << 7,

    /// <summary>The autopilot says that it is flying.</summary>
    Airborne = 1 << 8,

    /// <summary>The phase has done its job: the vehicle has left the ground, or the reference has reached its end.</summary>
    Finished = 1 << 9,

    /// <summary>The phase has waited too long for the autopilot.</summary>
    Overdue = 1 << 10,

    /// <summary>There is one of the <see cref="Faults"/>.</summary>
    Fault = 1 << 11,

    /// <summary>The mission ends in the air.</summary>
    StayUp = 1 << 12,

    /// <summary>Engaged by a change of mode that was made after arming.</summary>
    Switched = 1 << 13,

    /// <summary>The autopilot has denied the mode or arming.</summary>
    Denied = 1 << 14,

    /// <summary>The autopilot reports a failsafe.</summary>
    Failsafe = 1 << 15,

    /// <summary>We missed our ticks for long enough to set off that failsafe, or the watchdog.</summary>
    Stalled = 1 << 16,
}
