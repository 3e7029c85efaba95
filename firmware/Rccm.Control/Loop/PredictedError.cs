namespace Rccm.Control;

/// <summary>
/// z: the error that the vehicle is already bound to have, once the commands on their way have taken effect. It is a triple
/// integrator of the commanded jerk, with neither lag nor delay.
/// </summary>
internal struct PredictedError
{
    public Vec3 Position;
    public Vec3 Velocity;

    /// <summary>α: the commanded acceleration beyond the plan's and what cancels the estimated push.</summary>
    public Vec3 Acceleration;

    public readonly Vec3 Weighted(in Vec3 gains) => (gains.X * Position).Plus(gains.Y, Velocity).Plus(gains.Z, Acceleration);
}
