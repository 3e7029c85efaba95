namespace Rccm.Control;

/// <summary>The nine-state model: ṗ = v, v̇ = g·e₃ − τ·b(φ, θ) + w, and (τ̇, φ̇, θ̇) = u.</summary>
internal sealed class QuadrotorDynamics : IPlantDynamics
{
    private readonly Vec3 gravityNed;

    public QuadrotorDynamics(double gravity) => gravityNed = new Vec3(0, 0, gravity);

    public int DisturbanceCount => 3;

    public void Evaluate(double[] state, double[] input, double[] disturbance, double[] derivative)
    {
        var x = ModelState.From(state);
        Arrays.Write(derivative, 0, x.VelocityNed);
        Arrays.Write(derivative, ModelState.VelocityIndex, gravityNed - x.ThrustNed + Arrays.Read(disturbance, 0));
        Arrays.Write(derivative, ModelState.AttitudeIndex, Arrays.Read(input, 0));
    }
}
