namespace Rccm.Control;

/// <summary>
/// The paper's law: du/ds = Y·m along the geodesic, from u(0) = u*, with m = W⁻¹·γ_s. A rate-scheduled gain, which the paper
/// does not have, is Y = Y₀ + Σ uⱼ·Yⱼ, and makes this a linear differential equation on the same nodes.
/// </summary>
internal sealed class IntegralLaw : GeodesicLaw
{
    /// <summary>Pass k of the iteration leaves an error that falls as 1/k!. Within the tubes about five are needed.</summary>
    public const int MaxPasses = 12;

    /// <summary>
    /// The iteration stops when no input moves by more than this share of its range.
    /// </summary>
    public const double Tolerance = 1e-6;

    /// <summary>The elements of Y₀, Y₁, … from the monomials, row by row, with columns in the order (q, y).</summary>
    public readonly SparseMatrix Coefficients;

    private readonly Extent[] ranges;
    private readonly Lanes[] gains, rates, slopes, along;
    private readonly double[] slack;

    public IntegralLaw(MetricData data) : this(data, ChebyshevGrid.DefaultDegree, Geodesic.DefaultMaxEvaluations)
    {
    }

    public IntegralLaw(MetricData data, int degree, int maxEvaluations) : base(data, degree, maxEvaluations)
    {
        if (data.Y.Length == 0)
        {
            throw new System.ArgumentException("The integral law needs a certificate that has Y.");
        }

        PolynomialMetric metric = Geodesic.Path.Metric;
        int n = data.States.Length, m = data.Inputs.Length;
        var rows = new SparseEntry[data.Y.Length * m * n][];
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = metric.Basis.Coefficients(data.Y[row / (m * n)], (row / n % m * n) + metric.Order[row % n]);
        }

        Coefficients = new SparseMatrix(rows);
        ranges = data.Inputs;
        gains = Lanes.NewArray(rows.Length);
        rates = Lanes.NewArray(data.Y.Length * m);
        along = Lanes.NewArray(m);
        slopes = Lanes.NewArray(m);
        slack = new double[m];
        for (int i = 0; i < m; i++)
        {
            slack[i] = Tolerance * (ranges[i].IsLimited ? ranges[i].Magnitude : 1);
        }
    }

    protected override GuaranteeFaults AddFeedback(
        double[] state, double[] reference, double[] disturbance, double energy, double[] input)
    {
        FindRates();
        for (int i = 0; i < along.Length; i++)
        {
            along[i] = new Lanes(input[i]);
        }

        bool settled = false;
        for (int pass = 0; pass < MaxPasses && !settled; pass++)
        {
            settled = Integrate(input) || rates.Length == along.Length;
        }

        GuaranteeFaults faults = settled ? 0 : GuaranteeFaults.NotConverged;
        for (int i = 0; i < along.Length; i++)
        {
            input[i] = along[i][ChebyshevGrid.Last];
            faults |= along[i].IsWithin(ranges[i].Low, ranges[i].High) ? 0 : GuaranteeFaults.InputOutsideEnvelope;
        }

        return faults;
    }

    /// <summary>Y₀·m, Y₁·m, … at the nodes.</summary>
    private void FindRates()
    {
        Lanes[] y = gains, momentum = Geodesic.Path.Momentum;
        Coefficients.Multiply(Geodesic.Path.Metric.Basis.Values, y);
        for (int row = 0, element = 0; row < rates.Length; row++)
        {
            Lanes sum = default;
            for (int j = 0; j < momentum.Length; j++)
            {
                sum = sum.Plus(y[element++], momentum[j]);
            }

            rates[row] = sum;
        }
    }

    /// <summary>
    /// One Picard pass, u ← u* + ∫ (Y₀ + Σ uⱼ·Yⱼ)·m ds, with uⱼ held to the envelope. True if it changed nothing.
    /// </summary>
    private bool Integrate(double[] start)
    {
        Lanes[] parts = rates, slope = slopes, u = along;
        for (int i = 0; i < slope.Length; i++)
        {
            slope[i] = parts[i];
        }

        for (int j = 0, row = slope.Length; row < parts.Length; j++)
        {
            Lanes inside = u[j].Clamp(ranges[j].Low, ranges[j].High);
            for (int i = 0; i < slope.Length; i++)
            {
                slope[i] = slope[i].Plus(inside, parts[row++]);
            }
        }

        bool settled = true;
        for (int i = 0; i < u.Length; i++)
        {
            Lanes next = Geodesic.Path.Grid.Accumulate(start[i], slope[i]);
            settled &= (next - u[i]).IsWithin(-slack[i], slack[i]);
            u[i] = next;
        }

        return settled;
    }
}
