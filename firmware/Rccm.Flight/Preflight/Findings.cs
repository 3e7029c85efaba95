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
    LinkTooNarrow = 1 << 6,
    LatencyTooHigh = 1 << 7,
    PlanUnderground = 1 << 8,
    PlanTooFar = 1 << 9,

    NoHeartbeat = 1 << 10,
    NoReply = 1 << 11,
    ParameterUnheard = 1 << 12,
    NoState = 1 << 13,
    EstimatorUnhealthy = 1 << 14,
    NoLandedState = 1 << 15,
    NoOrigin = 1 << 16,
    Failsafe = 1 << 17,

    NoWatchdog = 1 << 18,
    HoverDisagrees = 1 << 19,
    ChargeLow = 1 << 20,

    /// <summary>Those that waiting for the autopilot to boot will not cure.</summary>
    Lasting = Unsupported | AlreadyArmed | WrongParameter | StateTooSlow | LinkTooNarrow | LatencyTooHigh
        | PlanUnderground | PlanTooFar | NoWatchdog | HoverDisagrees | ChargeLow,
}
