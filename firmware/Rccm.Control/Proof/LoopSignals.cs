namespace Rccm.Control;

/// <summary>
/// All that can move the loop off its plan and has a bound. Each is a vector, and the conditions bound its length.
/// </summary>
internal enum LoopInput
{
    /// <summary>The part of the disturbance that may change at any rate, in m/s².</summary>
    Fast,

    /// <summary>The rate of the rest of it, in m/s³.</summary>
    Drift,

    /// <summary>The acceleration from a thrust axis that strays from its model by more than its lags explain, in m/s².</summary>
    Tilt,

    /// <summary>After a lag of <see cref="Tolerances.NoiseLag"/>, in m/s.</summary>
    VelocityNoise,

    /// <summary>After the same lag, in m.</summary>
    PositionNoise,

    /// <summary>The part of the velocity offset that may change at any rate, in m/s.</summary>
    Offset,

    /// <summary>The rate of the rest of it, in m/s².</summary>
    OffsetDrift,

    /// <summary>Of the commanded jerk from the linear feedback, in m/s³.</summary>
    Departure,

    /// <summary>What is left of the state from which the loop began. Its size is 1.</summary>
    Start,
}

/// <summary>What the theorem bounds.</summary>
internal enum LoopOutput
{
    /// <summary>The position error, in m.</summary>
    Position,

    /// <summary>The commanded acceleration, beyond the plan's and what cancels the slow disturbance, in m/s².</summary>
    Acceleration,

    /// <summary>
    /// The commanded jerk across the thrust axis, beyond the plan's, with the axis follower's correction, in m/s³.
    /// </summary>
    Jerk,

    /// <summary>The thrust that the motors are asked for, beyond the same as the acceleration, in m/s².</summary>
    Thrust,

    /// <summary>Jerk and acceleration in the one sum that bounds the rate of tilt, in m/s².</summary>
    Turning,

    /// <summary>In m/s.</summary>
    VelocityInnovation,

    /// <summary>In m.</summary>
    PositionInnovation,

    /// <summary>The acceleration from a thrust axis that is not where the controller's model has it, in m/s².</summary>
    TiltResidual,
}
