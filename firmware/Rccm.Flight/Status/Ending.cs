namespace Rccm.Flight;

/// <summary>What brought a flight to its outcome, where the outcome and the faults do not say.</summary>
internal enum Ending
{
    None,

    /// <summary>The vehicle was armed in the external-control mode, which is no request to fly.</summary>
    ArmedInMode,

    /// <summary>The pilot engaged at the moment when preflight stopped passing.</summary>
    NotCleared,

    /// <summary>Someone armed, or changed the mode, while we were about to.</summary>
    Forestalled,

    ModeChanged,
    Disarmed,
    Failsafe,

    /// <summary>The autopilot did not take its land mode, or fell silent while landing.</summary>
    NoLanding,

    /// <summary>The autopilot was not heard to take the vehicle back.</summary>
    Unanswered,
}
