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

    /// <summary>The link's latency is past the vehicle's tolerance, or past the delay margin.</summary>
    LinkSlow = 64,

    NotConverged = 128,

    /// <summary>The energy is above its bound.</summary>
    EnergyHigh = 256,

    /// <summary>The plan does not close, or the vehicle is outside the envelope of a proof for the model.</summary>
    OutsideEnvelope = 512,

    /// <summary>The error, with all that may have happened since the state was sampled, reaches the tube.</summary>
    TubeReached = 1024,

    /// <summary>The law asked for more thrust or rate than could be sent.</summary>
    Saturated = 2048,

    /// <summary>The wind, with the errors of mass, thrust and drag, has been outside the conditions in the last 3.5 s.</summary>
    WindHigh = 4096,

    /// <summary>Likewise, the thrust axis has strayed from the model of the rate loop.</summary>
    RateLoopStrays = 8192,

    /// <summary>Likewise, the estimated position has moved against the estimated velocity.</summary>
    EstimateWanders = 16384,

    /// <summary>The loop has yet to settle from its start, a jump or a long tick.</summary>
    Settling = 32768,

    /// <summary>The certificate's proof knows nothing of lag or observers.</summary>
    ModelOnly = 65536,

    /// <summary>The stop along the plan keeps the limits, but is harder than the plan, for which the tube was sized.</summary>
    HardStop = 131072,

    /// <summary>The vehicle or its estimate has been rougher than the noise in its file.</summary>
    Rough = 262144,
}
