namespace Rccm.Flight;

/// <summary>The reasons to give the vehicle back to its autopilot.</summary>
[System.Flags]
internal enum Faults
{
    None = 0,

    /// <summary>Our messages go unanswered.</summary>
    LinkLost = 1,

    /// <summary>No usable state is arriving.</summary>
    StateLost = 2,

    /// <summary>The estimate jumped, so the plan may no longer lie where it did among the obstacles.</summary>
    EstimateJumped = 4,

    EstimatorFailed = 8,

    /// <summary>The autopilot reports a failsafe of its own.</summary>
    Failsafe = 16,

    /// <summary>The vehicle is far from its reference, or tilted far past the envelope.</summary>
    TrackingLost = 32,

    /// <summary>The vehicle stayed on the ground at the highest thrust that a take-off may use.</summary>
    NoLiftOff = 64,

    /// <summary>A parameter that says what our commands mean has been changed.</summary>
    ParameterChanged = 128,

    /// <summary>The host stopped ticking for long enough that the autopilot may have failed safe.</summary>
    LoopStalled = 256,

    /// <summary>The controller produced a value that is not finite.</summary>
    BadCommand = 512,

    /// <summary>
    /// The feedback is shaking the vehicle, as it does when the rate loop is far from what the vehicle file says.
    /// </summary>
    Oscillating = 1024,

    /// <summary>The state arrives at less than half the rate that preflight asks for.</summary>
    StateSlow = 2048,

    /// <summary>
    /// Engaged where the autopilot says that it is flying and its height does not. A take-off would drop a vehicle that is,
    /// and flying would tip over one that is not.
    /// </summary>
    TooLow = 4096,

    /// <summary>Tracking was lost, or shook, in a wind beyond the conditions.</summary>
    BlownAway = 8192,

    LowBattery = 16384,

    /// <summary>A parameter that says what happens when our commands stop has been changed.</summary>
    FailsafeChanged = 32768,

    /// <summary>The vehicle has been weighed, and the plan no longer closes on that weight.</summary>
    TooHeavy = 65536,

    /// <summary>Those that leave the state and the commands good, so that the vehicle is first stopped along the plan.</summary>
    Mild = LowBattery | FailsafeChanged,
}
