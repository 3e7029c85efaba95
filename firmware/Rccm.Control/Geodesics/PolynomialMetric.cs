namespace Rccm.Control;

/// <summary>
/// The dual metric W at the nodes of a path. States are taken in the order (q, y): first those that W depends on, then the rest.
/// Symmetric matrices are lower triangles, stored row by row.
/// </summary>
internal sealed class PolynomialMetric
{
    public readonly MetricData Data;
    public readonly MonomialBasis Basis;

    /// <summary>The plant's index of each state, in the order (q, y).</summary>
    public readonly int[] Order;

    /// <summary>The elements of W from the monomials.</summary>
    public readonly SparseMatrix Coefficients;

    /// <summary>After <see cref="TryEvaluate"/>: [−W_qq⁻¹, Gᵀ; G, W_yy − G·W_qy], with G = W_yq·W_qq⁻¹.</summary>
    public readonly Lanes[] Reduced;

    /// <summary>The coefficient of each monomial in mᵀ·W·m, from the products mᵢ·mⱼ.</summary>
    private readonly SparseMatrix formCoefficients;
    private readonly Lanes[] products, weights, column, scales;

    public PolynomialMetric(MetricData data)
    {
        Data = data;
        Basis = new MonomialBasis(data.Exponents, data.Variables.Length);
        Order = VariablesFirst(data.Variables, data.States.Length);

        int n = Order.Length;
        var byElement = new SparseEntry[PositiveSystem.RowStart(n)][];
        for (int i = 0, element = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++, element++)
            {
                byElement[element] = Basis.Coefficients(data.W, (Order[i] * n) + Order[j]);
            }
        }

        Coefficients = new SparseMatrix(byElement);
        formCoefficients = new SparseMatrix(ByMonomial(byElement, n, Basis.Count));
        Reduced = Lanes.NewArray(byElement.Length);
        products = Lanes.NewArray(byElement.Length);
        weights = Lanes.NewArray(Basis.Count);
        column = Lanes.NewArray(n);
        scales = Lanes.NewArray(data.Variables.Length);
    }

    /// <summary>Where element (i, j) of a symmetric matrix is kept.</summary>
    public static int At(int i, int j) => i >= j ? PositiveSystem.RowStart(i) + j : PositiveSystem.RowStart(j) + i;

    /// <summary>
    /// Fills <see cref="Reduced"/> at the points q, each moved into the envelope first, since W may be indefinite outside it.
    /// False if W_qq is not positive definite there.
    /// </summary>
    public bool TryEvaluate(Lanes[] q)
    {
        for (int i = 0; i < q.Length; i++)
        {
            Extent range = Data.States[Order[i]];
            double scale = 1 / Data.HalfWidth[i];
            Lanes inside = q[i].Clamp(range.Low, range.High);
            Basis.Variables[i] = scale * (inside - new Lanes(Data.Center[i]));
            scales[i] = scale * inside.Matches(q[i]);
        }

        Basis.Evaluate();
        Coefficients.Multiply(Basis.Values, Reduced);
        for (int pivot = 0; pivot < q.Length; pivot++)
        {
            if (!Reduced[At(pivot, pivot)].IsWithin(1 / Extent.Huge, Extent.Huge))
            {
                return false;
            }

            Sweep(pivot);
        }

        return true;
    }

    /// <summary>mᵀ·(∂W/∂qᵢ)·m for each variable, at the points last evaluated. It is zero where qᵢ was clamped.</summary>
    public void Differentiate(Lanes[] m, Lanes[] slopes)
    {
        Lanes[] pairs = products;
        for (int i = 0, element = 0; i < m.Length; i++)
        {
            Lanes left = m[i];
            for (int j = 0; j <= i; j++)
            {
                pairs[element++] = left * m[j];
            }
        }

        formCoefficients.Multiply(pairs, weights);
        Basis.Differentiate(weights, slopes);
        for (int i = 0; i < slopes.Length; i++)
        {
            slopes[i] *= scales[i];
        }
    }

    /// <summary>The transpose, with each element off the diagonal counted twice.</summary>
    private static SparseEntry[][] ByMonomial(SparseEntry[][] byElement, int n, int monomials)
    {
        var rows = new SparseEntry[monomials][];
        var row = new double[byElement.Length];

        // The constant monomial has no gradient, and is left out.
        rows[0] = new SparseEntry[0];
        for (int k = 1; k < monomials; k++)
        {
            Arrays.Clear(row);
            for (int i = 0, element = 0; i < n; i++)
            {
                for (int j = 0; j <= i; j++, element++)
                {
                    foreach (SparseEntry entry in byElement[element])
                    {
                        row[element] += entry.Column == k ? (i == j ? 1 : 2) * entry.Value : 0;
                    }
                }
            }

            rows[k] = SparseEntry.Of(row);
        }

        return rows;
    }

    private static int[] VariablesFirst(int[] variables, int stateCount)
    {
        var order = new int[stateCount];
        var taken = new bool[stateCount];
        int next = 0;
        foreach (int state in variables)
        {
            order[next++] = state;
            taken[state] = true;
        }

        for (int state = 0; state < stateCount; state++)
        {
            if (!taken[state])
            {
                order[next++] = state;
            }
        }

        return order;
    }

    /// <summary>One step of symmetric Gauss–Jordan elimination: Aᵢⱼ −= Aᵢₖ·Aₖⱼ/Aₖₖ, then Aᵢₖ /= Aₖₖ and Aₖₖ = −1/Aₖₖ.</summary>
    private void Sweep(int k)
    {
        Lanes[] a = Reduced, old = column;
        for (int i = 0; i < old.Length; i++)
        {
            old[i] = a[At(i, k)];
        }

        Lanes inverse = old[k].Reciprocal();
        for (int i = 0, element = 0; i < old.Length; i++)
        {
            Lanes factor = -(old[i] * inverse);
            for (int j = 0; j <= i; j++, element++)
            {
                a[element] = a[element].Plus(factor, old[j]);
            }
        }

        for (int i = 0; i < old.Length; i++)
        {
            a[At(i, k)] = i == k ? -inverse : old[i] * inverse;
        }
    }
}
