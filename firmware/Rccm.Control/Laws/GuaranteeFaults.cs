namespace Rccm.Control;

/// <summary>The reasons why a tick is not certified. The controller flies on whatever they are.</summary>
[System.Flags]
public enum GuaranteeFaults
{
    /// <summary>The guarantee holds.</summary>
    None = 0,

    /// <summary>
    /// The state, the reference or the time step was not a usable number. The command holds thrust and stops turning.
    /// </summary>
    InvalidInput = 1,

    /// <summary>The certificate has not been proved, or the law in use is not one that it covers.</summary>
    Unproved = 2,

    /// <summary>The geodesic was not found within the cap on work.</summary>
    NotConverged = 4,

    /// <summary>
    /// The energy or the position is past its bound: the disturbance has been larger than allowed for.
    /// </summary>
    OutsideTube = 8,

    /// <summary>The state, or part of the geodesic that leads to it, lies outside the envelope.</summary>
    PathOutsideEnvelope = 16,

    /// <summary>The input, or a value that it takes along the geodesic, lies outside the envelope.</summary>
    InputOutsideEnvelope = 32,

    /// <summary>The reference, with its tubes around it, does not fit in the envelope.</summary>
    ReferenceOutsideEnvelope = 64,

    /// <summary>A limit changed the command, so it is not the one that the certificate speaks of.</summary>
    Saturated = 128,

    /// <summary>
    /// The wind, with the errors of mass, thrust and drag, has pushed harder or changed faster than allowed for.
    /// </summary>
    WindOutsideConditions = 256,

    /// <summary>The thrust axis has strayed further from the model of the rate loop than allowed for.</summary>
    RateLoopOutsideConditions = 512,

    /// <summary>The estimated position has moved against the estimated velocity by more than allowed for.</summary>
    EstimateOutsideConditions = 1024,

    /// <summary>
    /// The loop began off its reference, or a jump, a long tick or stopped observers have upset it. That takes 3.5 s to die away.
    /// </summary>
    Settling = 2048,

    /// <summary>The vehicle or its estimate has been rougher than the noise that was measured for it.</summary>
    NoiseOutsideConditions = 4096,
}
