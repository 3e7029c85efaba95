namespace Rccm.Control;

/// <summary>What the loop measured and did on its last tick, as plain data for whatever logs or supervises it.</summary>
internal struct LoopReadings
{
    /// <summary>ŵ: the estimate of all that accelerates the vehicle, besides its thrust and its drag along the plan.</summary>
    public Vec3 DisturbanceNed;

    /// <summary>ô: the estimate of what the autopilot's velocity lacks of the slope of its position.</summary>
    public Vec3 OffsetNed;

    /// <summary>ν of each observer, in m/s and m.</summary>
    public Vec3 VelocityInnovationNed, PositionInnovationNed;

    /// <inheritdoc cref="Predictor.AccelerationNed"/>
    public Vec3 AccelerationNed;

    /// <inheritdoc cref="Predictor.TiltResidual"/>
    public Vec3 TiltResidualNed;

    /// <inheritdoc cref="AxisFollower.CorrectionNed"/>
    public Vec3 CorrectionNed;

    /// <summary>The (τ, φ, θ) of the commanded thrust vector, and its (τ̇, φ̇, θ̇).</summary>
    public Vec3 Attitude, Input;

    /// <inheritdoc cref="ThrustEstimate.Gain"/>
    public double ThrustGain;

    /// <inheritdoc cref="LoopMonitor.IsSettled"/>
    public bool IsSettled;

    /// <inheritdoc cref="LeashedLaw.IsHeld"/>
    public bool IsLeashed;
}
