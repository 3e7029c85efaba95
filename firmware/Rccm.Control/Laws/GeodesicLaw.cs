namespace Rccm.Control;

/// <summary>
/// A contraction controller for any plant (Zhao et al., arXiv 2109.04453, section III): it finds the geodesic from the reference
/// x* to the state x, and makes a feedback from it. Vectors are in the plant's own order.
/// </summary>
internal abstract class GeodesicLaw
{
    public readonly Geodesic Geodesic;

    private readonly double[] byReference;

    protected GeodesicLaw(MetricData data, int degree, int maxEvaluations)
    {
        Geodesic = new Geodesic(data, degree, maxEvaluations);
        byReference = new double[data.States.Length];
    }

    /// <summary>Writes u for the nominal point (x*, u*, w*). Where no path can be found, that is u*.</summary>
    public LawResult Control(
        double[] state, double[] reference, double[] referenceInput, double[] nominalDisturbance, double[] input)
    {
        Arrays.Copy(referenceInput, input);
        LawResult result = Geodesic.Solve(state, reference);
        return result.HasPath ? result.With(AddFeedback(state, reference, nominalDisturbance, result.Energy, input)) : result;
    }

    /// <summary>Writes ∂E/∂x = 2·W⁻¹·γ_s(1). B_wᵀ times it is the disturbance that raises the energy fastest.</summary>
    public LawResult Gradient(double[] state, double[] reference, double[] gradient)
    {
        Arrays.Clear(gradient);
        LawResult result = Geodesic.Solve(state, reference);
        if (result.HasPath)
        {
            Geodesic.Path.DifferentiateEnds(gradient, byReference);
        }

        return result;
    }

    /// <summary>Turns <paramref name="input"/> from u* into u, along the path just found.</summary>
    protected abstract GuaranteeFaults AddFeedback(
        double[] state, double[] reference, double[] disturbance, double energy, double[] input);
}
