namespace Rccm.Control;

/// <summary>
/// The energy ∫ γ_sᵀ·W⁻¹·γ_s ds of a path from x* to x, as a function of the bends of q alone. W does not depend on the other
/// states y, so along the best path their momentum π is constant, and they drop out exactly:
/// <code>
/// S = ∫ (W_yy − G·W_qy) ds     r = Δy − ∫ G·q_s ds     π = S⁻¹·r     E = rᵀ·π + ∫ q_sᵀ·W_qq⁻¹·q_s ds
/// </code>
/// A list of bends holds those of q₀, then those of q₁, and so on.
/// </summary>
internal sealed class PathEnergy
{
    public readonly PolynomialMetric Metric;
    public readonly ChebyshevGrid Grid;

    /// <summary>m = W⁻¹·γ_s along the path last evaluated, in the order (q, y).</summary>
    public readonly Lanes[] Momentum;

    private readonly int variableCount, bendsEach;
    private readonly double[] start, span, remainder, pi;
    private readonly Lanes[] q, velocity, slopes;
    private readonly PositiveSystem compliance;

    public PathEnergy(MetricData data, int degree)
    {
        Metric = new PolynomialMetric(data);
        Grid = new ChebyshevGrid(degree);
        variableCount = data.Variables.Length;
        bendsEach = degree - 1;

        int n = data.States.Length;
        Momentum = Lanes.NewArray(n);
        start = new double[n];
        span = new double[n];
        remainder = new double[n - variableCount];
        pi = new double[n - variableCount];
        compliance = new PositiveSystem(n - variableCount);
        q = Lanes.NewArray(variableCount);
        velocity = Lanes.NewArray(variableCount);
        slopes = Lanes.NewArray(variableCount);
    }

    public int BendCount => variableCount * bendsEach;

    public void SetEnds(double[] reference, double[] state)
    {
        int[] order = Metric.Order;
        for (int i = 0; i < order.Length; i++)
        {
            start[i] = reference[order[i]];
            span[i] = state[order[i]] - start[i];
        }
    }

    /// <summary>False if the metric is not positive definite along the path, or the energy is not finite.</summary>
    public bool TryEvaluate(double[] bends, out double energy)
    {
        energy = 0;
        for (int i = 0; i < variableCount; i++)
        {
            q[i] = Bent(new Lanes(start[i]).Plus(span[i], Grid.Nodes), Grid.Bends, bends, i);
            velocity[i] = Bent(new Lanes(span[i]), Grid.Slopes, bends, i);
        }

        if (!Metric.TryEvaluate(q) || !TryFactorCompliance())
        {
            return false;
        }

        energy = compliance.Solve(remainder, pi) + FindMomentum();
        return PortableMath.IsFinite(energy);
    }

    /// <summary>∂E/∂bends on the path last evaluated: δE = ∫ (2·m_qᵀ·δq_s − Σᵢ mᵀ·(∂W/∂qᵢ)·m·δqᵢ) ds.</summary>
    public void Differentiate(double[] gradient)
    {
        Metric.Differentiate(Momentum, slopes);
        for (int i = 0, next = 0; i < variableCount; i++)
        {
            for (int k = 0; k < bendsEach; k++)
            {
                gradient[next++] = Variation(i, Grid.Bends[k], Grid.Slopes[k]);
            }
        }
    }

    /// <summary>∂E/∂x and ∂E/∂x*, which on a geodesic are 2·m(1) and −2·m(0). Call <see cref="Differentiate"/> first.</summary>
    public void DifferentiateEnds(double[] byState, double[] byReference)
    {
        var one = new Lanes(1);
        for (int i = 0; i < start.Length; i++)
        {
            bool isVariable = i < variableCount;
            byState[Metric.Order[i]] = isVariable ? Variation(i, Grid.Nodes, one) : 2 * pi[i - variableCount];
            byReference[Metric.Order[i]] = isVariable ? Variation(i, one - Grid.Nodes, -one) : -2 * pi[i - variableCount];
        }
    }

    /// <summary>The leading part of ∂²E/∂bends², 2·∫ Tₖ′·Tₗ′·W_qq⁻¹ ds, which is positive definite wherever W is.</summary>
    public void ApproximateHessian(double[] triangle)
    {
        for (int i = 0, element = 0; i < variableCount; i++)
        {
            for (int k = 0; k < bendsEach; k++)
            {
                Lanes left = -2 * Grid.Weights * Grid.Slopes[k];
                for (int j = 0; j <= i; j++)
                {
                    Lanes weighted = left * Metric.Reduced[PositiveSystem.RowStart(i) + j];
                    for (int l = 0; l < (j < i ? bendsEach : k + 1); l++)
                    {
                        triangle[element++] = (weighted * Grid.Slopes[l]).Sum();
                    }
                }
            }
        }
    }

    /// <summary>
    /// Whether the path last evaluated stays in the envelope: all along it for q, by its Bézier hull, and at the nodes for y.
    /// </summary>
    public bool IsInsideEnvelope(double[] bends)
    {
        for (int i = 0; i < start.Length; i++)
        {
            Extent range = Metric.Data.States[Metric.Order[i]];
            if (!range.IsLimited)
            {
                continue;
            }

            Lanes points = i < variableCount
                ? Bent(new Lanes(start[i]).Plus(span[i], Grid.LineHull), Grid.BendHulls, bends, i)
                : Grid.Accumulate(start[i], EliminatedVelocity(i));
            if (!points.IsWithin(range.Low, range.High))
            {
                return false;
            }
        }

        return true;
    }

    private Lanes Bent(Lanes line, Lanes[] shapes, double[] bends, int variable)
    {
        for (int k = 0; k < shapes.Length; k++)
        {
            line = line.Plus(bends[(variable * bendsEach) + k], shapes[k]);
        }

        return line;
    }

    private double Variation(int variable, in Lanes shape, in Lanes slope) =>
        Grid.Integrate((2 * Momentum[variable] * slope) - (slopes[variable] * shape));

    /// <summary>Finds r, and S with its factors.</summary>
    private bool TryFactorCompliance()
    {
        Lanes[] reduced = Metric.Reduced;
        double[] triangle = compliance.Triangle;
        Lanes weights = Grid.Weights;
        for (int a = 0, next = 0, element = PositiveSystem.RowStart(variableCount); a < remainder.Length; a++)
        {
            Lanes carried = default;
            for (int i = 0; i < velocity.Length; i++)
            {
                carried = carried.Plus(reduced[element++], velocity[i]);
            }

            remainder[a] = span[variableCount + a] - (weights * carried).Sum();
            for (int b = 0; b <= a; b++)
            {
                triangle[next++] = (weights * reduced[element++]).Sum();
            }
        }

        return compliance.Factor();
    }

    /// <summary>Sets m = (W_qq⁻¹·q_s − Gᵀ·π, π), and returns ∫ q_sᵀ·W_qq⁻¹·q_s ds.</summary>
    private double FindMomentum()
    {
        Lanes[] reduced = Metric.Reduced;
        Lanes density = default;
        for (int i = 0; i < velocity.Length; i++)
        {
            Lanes negated = default;
            for (int j = 0; j < velocity.Length; j++)
            {
                negated = negated.Plus(reduced[PolynomialMetric.At(i, j)], velocity[j]);
            }

            density = density.Plus(negated, velocity[i]);
            for (int a = 0; a < pi.Length; a++)
            {
                negated = negated.Plus(pi[a], reduced[PositiveSystem.RowStart(variableCount + a) + i]);
            }

            Momentum[i] = -negated;
        }

        for (int a = 0; a < pi.Length; a++)
        {
            Momentum[variableCount + a] = new Lanes(pi[a]);
        }

        return -Grid.Integrate(density);
    }

    /// <summary>y_s = G·q_s + (W_yy − G·W_qy)·π, for one of the states y.</summary>
    private Lanes EliminatedVelocity(int state)
    {
        Lanes sum = default;
        for (int j = 0; j < Momentum.Length; j++)
        {
            sum = sum.Plus(Metric.Reduced[PolynomialMetric.At(state, j)], j < variableCount ? velocity[j] : Momentum[j]);
        }

        return sum;
    }
}
