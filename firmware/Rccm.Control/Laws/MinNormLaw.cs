namespace Rccm.Control;

/// <summary>
/// The smallest change to u* that makes the energy fall as promised. It needs no Y. With g = ∂E/∂x the condition is linear in u:
/// <code>
/// robust:   gᵀ·ẋ(x, u, w*) + (∂E/∂x*)ᵀ·ẋ* + λ·E + |B_wᵀ·g|² / 4μ ≤ 0     (dE/dt ≤ −λ·E + μ·|w − w*|² for every w)
/// nominal:  gᵀ·ẋ(x, u, w*) + (∂E/∂x*)ᵀ·ẋ* + 2λ·E ≤ 0                      (the CCM of Singh et al.)
/// </code>
/// </summary>
internal sealed class MinNormLaw : GeodesicLaw
{
    /// <summary>Below this share of |g|², |Bᵀ·g|² is rounding, and the input has no hold on the energy.</summary>
    private const double LeastAuthority = 1e-16;

    private readonly IPlantDynamics plant;
    private readonly double lambda, mu;
    private readonly Extent[] ranges;
    private readonly double[] byState, byReference, derivative, nudgedDisturbance, authority;

    /// <summary>A μ of zero selects the nominal condition.</summary>
    public MinNormLaw(MetricData data, IPlantDynamics plant, double lambda, double mu)
        : this(data, plant, lambda, mu, ChebyshevGrid.DefaultDegree, Geodesic.DefaultMaxEvaluations)
    {
    }

    public MinNormLaw(MetricData data, IPlantDynamics plant, double lambda, double mu, int degree, int maxEvaluations)
        : base(data, degree, maxEvaluations)
    {
        this.plant = plant;
        this.lambda = lambda;
        this.mu = mu;
        ranges = data.Inputs;
        byState = new double[data.States.Length];
        byReference = new double[data.States.Length];
        derivative = new double[data.States.Length];
        nudgedDisturbance = new double[plant.DisturbanceCount];
        authority = new double[data.Inputs.Length];
    }

    protected override GuaranteeFaults AddFeedback(
        double[] state, double[] reference, double[] disturbance, double energy, double[] input)
    {
        Geodesic.Path.DifferentiateEnds(byState, byReference);
        double drift = Rise(byState, state, input, disturbance);
        double excess = drift + Rise(byReference, reference, input, disturbance)
            + (mu > 0 ? (lambda * energy) + (Exposure(state, input, disturbance, drift) / (4 * mu)) : 2 * lambda * energy);

        // Bᵀ·g, one unit of each input at a time: the plant is affine in u.
        for (int i = 0; i < input.Length; i++)
        {
            double nominal = input[i];
            input[i] = nominal + 1;
            authority[i] = Rise(byState, state, input, disturbance) - drift;
            input[i] = nominal;
        }

        double squared = Arrays.Dot(authority, authority);
        if (!PortableMath.IsFinite(excess + squared))
        {
            return GuaranteeFaults.NotConverged;
        }

        double gain = excess > 0 && squared > LeastAuthority * Arrays.Dot(byState, byState) ? excess / squared : 0;
        GuaranteeFaults faults = 0;
        for (int i = 0; i < input.Length; i++)
        {
            input[i] -= gain * authority[i];
            faults |= ranges[i].Contains(input[i]) ? 0 : GuaranteeFaults.InputOutsideEnvelope;
        }

        return faults;
    }

    /// <summary>|B_wᵀ·g|².</summary>
    private double Exposure(double[] state, double[] input, double[] disturbance, double drift)
    {
        double sum = 0;
        for (int i = 0; i < disturbance.Length; i++)
        {
            Arrays.Copy(disturbance, nudgedDisturbance);
            nudgedDisturbance[i] += 1;
            double slope = Rise(byState, state, input, nudgedDisturbance) - drift;
            sum += slope * slope;
        }

        return sum;
    }

    /// <summary>How fast the motion of one end of the geodesic raises the energy.</summary>
    private double Rise(double[] gradient, double[] end, double[] input, double[] disturbance)
    {
        plant.Evaluate(end, input, disturbance, derivative);
        return Arrays.Dot(gradient, derivative);
    }
}
