namespace Rccm.Flight;

/// <summary>What preflight has against flying.</summary>
[System.Flags]
internal enum Findings
{
    None = 0,

    Unproved = 1 << 0,
    PlanDoesNotClose = 1 << 1,

    Unsupported = 1 << 2,
    AlreadyArmed = 1 << 3,
    WrongParameter = 1 << 4,
    StateTooSlow = 1 << 5,
    LatencyTooHigh = 1 << 6,
    PlanUnderground = 1 << 7,
    PlanTooFar = 1 << 8,

    NoHeartbeat = 1 << 9,
    NoReply = 1 << 10,
    ParameterUnheard = 1 << 11,
    NoState = 1 << 12,
    EstimatorUnhealthy = 1 << 13,
    NoLandedState = 1 << 14,
    NoOrigin = 1 << 15,
    Failsafe = 1 << 16,

    /// <summary>Those that are known before the autopilot is heard.</summary>
    InTheFiles = Unproved | PlanDoesNotClose,

    /// <summary>Those that waiting for the autopilot to boot will not cure.</summary>
    Lasting = Unsupported | AlreadyArmed | WrongParameter | StateTooSlow | LatencyTooHigh | PlanUnderground | PlanTooFar,
}
