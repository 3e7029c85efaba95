using Rccm.Control;

namespace Rccm.Reproduction.Flights;

/// <summary>x*(t) and u*(t) of any plant, in the order of its variables. They obey the plant under a constant w*.</summary>
/// <param name="Duration">In seconds.</param>
/// <param name="At">The state and the input at a time from 0 to the duration.</param>
internal sealed record NominalTrajectory(double Duration, Func<double, (double[] State, double[] Input)> At)
{
    /// <summary>w*, or null for none.</summary>
    public double[]? Disturbance { get; init; }

    /// <summary>A quadrotor's plan, by differential flatness, with a wind that is known in advance.</summary>
    public static NominalTrajectory Of(Trajectory plan, double gravity, Vec3 windNed = default) => new(plan.Duration, seconds =>
    {
        NominalPoint point = NominalPoint.From(plan.Sample(seconds), gravity, DragModel.None, windNed, Vec3.Zero);
        double[] state = new double[ModelState.Count];
        point.State.CopyTo(state);
        return (state, [point.Input.X, point.Input.Y, point.Input.Z]);
    })
    {
        Disturbance = [windNed.X, windNed.Y, windNed.Z],
    };
}
