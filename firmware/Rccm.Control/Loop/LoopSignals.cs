namespace Rccm.Control;

/// <summary>All that can move the loop off its plan. Each is a vector, and the conditions bound its length.</summary>
internal enum LoopInput
{
    /// <summary>The part of the unmodelled push that may change at any rate, in m/s².</summary>
    Fast,

    /// <summary>The rate of the rest of it, in m/s³.</summary>
    Drift,

    /// <summary>The push from a thrust axis that is not where the model of the rate loop has it, in m/s².</summary>
    Tilt,

    /// <summary>After smoothing, in m/s.</summary>
    VelocityNoise,

    /// <summary>After smoothing, in m.</summary>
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
    /// <summary>The position error, before the lag that can only shrink it, in m.</summary>
    Position,

    /// <summary>The commanded acceleration, beyond the plan's and what cancels the slow push, in m/s².</summary>
    Acceleration,

    /// <summary>The commanded jerk beyond the plan's, in m/s³.</summary>
    Jerk,

    /// <summary>The commanded acceleration, beyond the plan's and what cancels the estimated push, in m/s².</summary>
    Lean,

    /// <summary>Jerk and acceleration in the one sum that bounds the rate of tilt, in m/s².</summary>
    Turning,

    /// <summary>In m/s.</summary>
    VelocityInnovation,

    /// <summary>In m.</summary>
    PositionInnovation,
}
