namespace Rccm.Control;

/// <summary>A plant that is affine in its input and its disturbance: ẋ = f(x) + B(x)·u + B_w(x)·w.</summary>
internal interface IPlantDynamics
{
    int DisturbanceCount { get; }

    /// <summary>Writes ẋ.</summary>
    void Evaluate(double[] state, double[] input, double[] disturbance, double[] derivative);
}
