namespace Rccm.Flight;

/// <summary>The reasons why a tick is not certified. It is certified when there is none.</summary>
[System.Flags]
internal enum Doubts
{
    None = 0,

    /// <summary>The vehicle is not on the plan under our control.</summary>
    NotTracking = 1,

    /// <summary>The certificate has no proof, or is not the file that was proved.</summary>
    Unproved = 2,

    StateStale = 4,

    /// <summary>The newest state held a value that is not finite or not possible.</summary>
    StateInvalid = 8,

    EstimatorReset = 16,
    EstimatorUnhealthy = 32,

    /// <summary>The link's latency is past the delay margin.</summary>
    LinkSlow = 64,

    NotConverged = 128,

    /// <summary>E is above μ·w̄²/λ.</summary>
    EnergyHigh = 256,

    /// <summary>The reference with its tubes, or the vehicle, is outside the envelope of the proof.</summary>
    OutsideEnvelope = 512,

    /// <summary>The error, with all that may have happened since the state was sampled, reaches the tube.</summary>
    TubeReached = 1024,

    /// <summary>The law asked for more thrust or rate than could be sent.</summary>
    Saturated = 2048,
}
